import { render } from "preact";
import { foldAll, type RunView } from "../../src/runs/view";
import { viewFrom } from "../../src/runs/view/overview";
import { toPanelSchema } from "../../src/worker/messages/panel";
import { listen, savedSelection, saveSelection, switchRun } from "../host";
import { Panel } from "./panel";
import type { Runner } from "./status";

/** Folds a run's events as they come, and draws its panel. */
export function showRun(root: HTMLElement): void {
  let view: RunView | undefined;
  let runner: Runner = "none";
  /** Part of a journal must not be drawn as if it were all. */
  let isLoading = true;
  let scheduled = false;

  /** However many batches arrive, the panel is drawn once a frame. */
  function draw(): void {
    if (scheduled) return;
    scheduled = true;
    requestAnimationFrame(() => {
      scheduled = false;
      if (view && !isLoading) render(<Panel view={view} runner={runner} />, root);
    });
  }

  render(<p class="faint">Reading the run…</p>, root);
  saveSelection(savedSelection());
  listen(toPanelSchema, (message) => {
    if (message.type === "unreadable") {
      view = undefined;
      render(<p role="alert">{message.message}</p>, root);
      return;
    }
    if (message.type === "run") return switchRun(message.folder);
    view = message.type === "overview" ? viewFrom(message.overview) : foldAll(view, message.events);
    if (message.type === "events") [runner, isLoading] = [message.runner, message.isPartial];
    if (message.type === "overview") [runner, isLoading] = ["none", false];
    draw();
  });
}
