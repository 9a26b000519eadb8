import { render } from "preact";
import { foldAll, type RunView } from "../../src/runs/view";
import { viewFrom } from "../../src/runs/view/overview";
import { toPanelSchema } from "../../src/worker/messages/panel";
import { listen, savedSelection, saveSelection } from "../host";
import { Panel } from "./panel";
import type { Runner } from "./status";

/** Folds a run's events as they come, and draws its panel. */
export function showRun(root: HTMLElement): void {
  let view: RunView | undefined;
  let runner: Runner = "none";
  let scheduled = false;

  /** However many batches arrive, the panel is drawn once a frame. */
  function draw(): void {
    if (scheduled) return;
    scheduled = true;
    requestAnimationFrame(() => {
      scheduled = false;
      if (view) render(<Panel view={view} runner={runner} />, root);
    });
  }

  saveSelection(savedSelection());
  listen(toPanelSchema, (message) => {
    if (message.type === "unreadable") {
      view = undefined;
      render(<p role="alert">{message.message}</p>, root);
      return;
    }
    view = message.type === "overview" ? viewFrom(message.overview) : foldAll(view, message.events);
    if (message.type === "events") runner = message.runner;
    draw();
  });
}
