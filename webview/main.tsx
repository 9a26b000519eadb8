import "./main.css";
import "./run/overview.css";
import "./run/optimize/candidates.css";
import "./run/cases/cases.css";
import "./components/charts.css";
import "./components/content.css";
import "./components/diff.css";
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

// A double click on a button must do its work once: a second click would pay for a run twice, or delete the next row.
document.addEventListener(
  "click",
  (event) => {
    const isButton = event.target instanceof Element && event.target.closest("button, vscode-button");
    if (isButton && event.detail > 1) event.stopPropagation();
  },
  { capture: true },
);

const { page = "" } = document.body.dataset;
const show = PAGES[page];
if (!show) throw new Error(`The webview has no page named "${page}".`);
show(document.body.appendChild(document.createElement("main")));
