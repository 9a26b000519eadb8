import { render } from "preact";
import { Drafts } from "./pages/drafts";
import { Playground } from "./pages/playground";
import { TwinPage } from "./pages/twin";
import { showRun } from "./run";
import "./main.css";
import "./overview.css";
import "./candidates.css";
import "./charts.css";
import "./tables.css";
import "./pages/pages.css";

const root = document.body.appendChild(document.createElement("main"));
const { page } = document.body.dataset;

if (page === "drafts") render(<Drafts />, root);
else if (page === "playground") render(<Playground />, root);
else if (page === "twin") render(<TwinPage />, root);
else showRun(root);
