import * as z from "zod";
import type { PageState } from "../src/worker/messages/page";
import { type FromPanel, type PanelState, panelStateSchema } from "../src/worker/messages/panel";

declare function acquireVsCodeApi(): {
  postMessage(message: { type: string }): void;
  getState(): unknown;
  setState(state: PanelState | PageState): void;
};

export const vscode = acquireVsCodeApi();
/** The run's folder, or the page's suite. */
export let subject = decodeURIComponent(document.body.dataset.subject ?? "");

// The content security policy forbids the code that zod would otherwise generate.
z.config({ jitless: true });

/** Makes the function that posts one page's messages to the extension host. */
export function sender<Message extends { type: string }>(): (message: Message) => void {
  return (message) => vscode.postMessage(message);
}

/** Posts a message of the run's panel. */
export const send = sender<FromPanel>();

/** Tells the host that the webview is ready, and passes on each of its messages that fits `schema`. */
export function listen<T>(schema: z.ZodType<T>, listener: (message: T) => void): void {
  window.addEventListener("message", ({ data }: MessageEvent<unknown>) => {
    const message = schema.safeParse(data).data;
    if (message) listener(message);
  });
  send({ type: "ready" });
}

export function savedSelection(): number | undefined {
  return panelStateSchema.safeParse(vscode.getState()).data?.selected;
}

/** What is saved here is all that the panel needs to come back after a reload. */
export function saveSelection(selected: number | undefined): void {
  vscode.setState({ folder: subject, selected });
}

/** A panel may be handed on to the next run of its suite. */
export function switchRun(folder: string): void {
  if (folder === subject) return;
  subject = folder;
  saveSelection(undefined);
}

/** The address of a file of the run's project. */
export function imageAt(file: string): string {
  return `${document.body.dataset.project}/${file.split("/").map(encodeURIComponent).join("/")}`;
}
