import "./main.css";
import "./run/overview.css";
import "./run/optimize/candidates.css";
import "./components/charts.css";
import "./components/tables.css";
import "./components/page.css";
import { render } from "preact";
import { DraftingPage } from "./drafting";
import { PlaygroundPage } from "./playground";
import { showRun } from "./run";
import { TwinPage } from "./twin";

// The shared styles are imported first, so that a page's own styles override them.

/** What draws each page, by the `kind` that the extension registers the page under. */
const PAGES: Record<string, (root: HTMLElement) => void> = {
  run: showRun,
  drafts: (root) => render(<DraftingPage />, root),
  playground: (root) => render(<PlaygroundPage />, root),
  twin: (root) => render(<TwinPage />, root),
};

const { page = "" } = document.body.dataset;
const show = PAGES[page];
if (!show) throw new Error(`The webview has no page named "${page}".`);
show(document.body.appendChild(document.createElement("main")));
