import * as z from "zod";
import { type FromPanel, type PanelState, panelStateSchema, type ToPanel, toPanelSchema } from "../src/worker/protocol";

declare function acquireVsCodeApi(): {
  postMessage(message: FromPanel): void;
  getState(): unknown;
  setState(state: PanelState): void;
};

const vscode = acquireVsCodeApi();
const folder = decodeURIComponent(document.body.dataset.folder ?? "");

// The content security policy forbids the code that zod would otherwise generate.
z.config({ jitless: true });

export function send(message: FromPanel): void {
  vscode.postMessage(message);
}

export function listen(listener: (message: ToPanel) => void): void {
  window.addEventListener("message", ({ data }: MessageEvent<unknown>) => {
    const message = toPanelSchema.safeParse(data).data;
    if (message) listener(message);
  });
  send({ type: "ready" });
}

export function savedSelection(): number | undefined {
  return panelStateSchema.safeParse(vscode.getState()).data?.selected;
}

/** What is saved here is all that the panel needs to come back after a reload. */
export function saveSelection(selected: number | undefined): void {
  vscode.setState({ folder, selected });
}
