import { render } from "preact";
import { Drafts } from "./drafting";
import { Playground } from "./playground";
import { TwinPage } from "./twin";
import { showRun } from "./run";
import "./main.css";
import "./overview.css";
import "./candidates.css";
import "./charts.css";
import "./tables.css";
import "./components/page.css";

const root = document.body.appendChild(document.createElement("main"));
const { page } = document.body.dataset;

if (page === "drafts") render(<Drafts />, root);
else if (page === "playground") render(<Playground />, root);
else if (page === "twin") render(<TwinPage />, root);
else showRun(root);
