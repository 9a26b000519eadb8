import * as vscode from "vscode";
import { Problem } from "../../../base/problem";
import type { ChatTurn } from "../../../features/playground";
import type { WorkerApi } from "../../../worker/api";
import type { FromPlayground, ToPlayground } from "../../../worker/messages/playground";
import { speechSettings } from "../../settings";
import type { Page } from "../../webviews/page";
import type { PageHandler } from "../../webviews/pages";
import { saveFiles, unsavedFiles } from "../../workbench/documents";
import { record } from "./recorder";

const PAUSE_MS = 300;

/** A chat with the prompt as the editor has it. The conversation lives in the webview. */
export function connectPlayground(page: Page<ToPlayground>, worker: WorkerApi): PageHandler<FromPlayground> {
  const { suite } = page;
  let files = [suite];
  let pause: NodeJS.Timeout | undefined;
  let recording: AbortController | undefined;

  const load = async (): Promise<void> => {
    files = [suite, ...(await worker.suite.files(suite))];
    page.post({ type: "setup", setup: await worker.playground.setup(suite, unsavedFiles()) });
  };
  const loadSoon = ({ fileName }: vscode.TextDocument): void => {
    if (!files.includes(fileName)) return;
    clearTimeout(pause);
    pause = setTimeout(() => page.guarded(load), PAUSE_MS);
  };
  page.own(
    vscode.workspace.onDidChangeTextDocument(({ document }) => loadSoon(document)),
    vscode.workspace.onDidSaveTextDocument(loadSoon),
    { dispose: () => clearTimeout(pause) },
  );

  const recordComment = async (stop: AbortSignal): Promise<void> => {
    const { recorder, transcriber } = speechSettings();
    let audio: Uint8Array<ArrayBuffer>;
    try {
      if (!transcriber)
        throw new Problem(
          "Name a speech model in the setting burnish.transcriber, such as whisper-1 or a profile of your own server.",
        );
      page.post({ type: "recording", on: true });
      audio = await record(recorder, AbortSignal.any([stop, page.closed]));
    } finally {
      recording = undefined;
      page.post({ type: "recording", on: false });
    }
    const text = await page.runTask("Transcribing", (api) => api.playground.transcribe(audio, transcriber));
    if (text !== undefined) page.post({ type: "transcript", text });
  };

  return async (message) => {
    if (message.type === "ready") await load();
    if (message.type === "chat") {
      const messages: ChatTurn[] = message.columns;
      const replies = await page.runTask(
        "Replying",
        (api) => api.playground.chat(suite, messages, unsavedFiles()),
        (event) => event.kind === "text" && page.post({ type: "partial-reply", column: event.side, text: event.text }),
      );
      if (replies) page.post({ type: "replies", replies });
    }
    if (message.type === "rate") {
      await saveFiles(files.filter((file) => file === suite || file.endsWith(".feedback.jsonl")));
      const file = await worker.playground.rate(suite, message.feedback);
      page.post({ type: "rated", key: message.key, file: vscode.workspace.asRelativePath(file) });
      await load();
    }
    if (message.type === "pick-version") {
      const versions = await worker.playground.promptVersions(suite);
      if (versions.length === 0)
        throw new Problem("There is no candidate yet. Optimize the prompt, or commit a version of it.");
      const items = versions.map(({ about, ...rest }) => ({ ...rest, description: about }));
      const version = await vscode.window.showQuickPick(items, { title: "Burnish: Which version to compare with?" });
      if (version) page.post({ type: "version", version });
    }
    if (message.type === "record") {
      if (recording) return recording.abort();
      recording = new AbortController();
      const { signal } = recording;
      page.guarded(() => recordComment(signal));
    }
    if (message.type === "optimize") vscode.commands.executeCommand("burnish.optimize", vscode.Uri.file(suite));
  };
}
