import * as vscode from "vscode";
import { Problem } from "../../../base/problem";
import { resultOf } from "../../../worker/client";
import { saveFiles, unsavedFiles } from "../../workbench/documents";
import { defaults, speechSettings } from "../../settings";
import type { Behaviour } from "../../webviews/page";
import { record } from "./recorder";

const PAUSE_MS = 300;

/** A chat with the prompt as the editor has it. The conversation lives in the webview. */
export const playground: Behaviour = ({ inspector }, page) => {
  const { suite } = page;
  let files = [suite];
  let pause: NodeJS.Timeout | undefined;
  let recording: AbortController | undefined;

  const load = async (): Promise<void> => {
    files = [suite, ...resultOf(await inspector.ask((api) => api.filesOf(suite)))];
    page.post({
      type: "stage",
      stage: resultOf(await inspector.ask((api) => api.stageOf(suite, unsavedFiles(), defaults()))),
    });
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

  const listen = async (enough: AbortSignal): Promise<void> => {
    const { recorder, transcriber } = speechSettings();
    let audio: Uint8Array<ArrayBuffer>;
    try {
      if (!transcriber)
        throw new Problem(
          "Name a speech model in the setting burnish.transcriber, such as whisper-1 or a profile of your own server.",
        );
      page.post({ type: "recording", on: true });
      audio = await record(recorder, AbortSignal.any([enough, page.closed]));
    } finally {
      recording = undefined;
      page.post({ type: "recording", on: false });
    }
    const text = await page.work("Transcribing", (api) => api.transcribe(audio, transcriber, defaults()));
    if (text !== undefined) page.post({ type: "heard", text });
  };

  return async (message) => {
    if (message.type === "ready") await load();
    if (message.type === "say") {
      const sides = await page.work("Replying", (api) => api.chat(suite, message.sides, unsavedFiles(), defaults()));
      if (sides) page.post({ type: "said", sides });
    }
    if (message.type === "rate") {
      await saveFiles(files.filter((file) => file === suite || file.endsWith(".feedback.jsonl")));
      const file = resultOf(await inspector.ask((api) => api.rate(suite, message.feedback)));
      page.post({ type: "rated", key: message.key, file: vscode.workspace.asRelativePath(file) });
      await load();
    }
    if (message.type === "pick-rival") {
      const rivals = resultOf(await inspector.ask((api) => api.rivalsOf(suite, defaults().trusted)));
      if (rivals.length === 0)
        throw new Problem("There is no candidate yet. Optimize the prompt, or commit a version of it.");
      const items = rivals.map(({ about, ...rest }) => ({ ...rest, description: about }));
      const rival = await vscode.window.showQuickPick(items, { title: "Burnish: Beside the prompt" });
      if (rival) page.post({ type: "rival", rival });
    }
    if (message.type === "record") {
      if (recording) return recording.abort();
      recording = new AbortController();
      const { signal } = recording;
      page.guarded(() => listen(signal));
    }
    if (message.type === "optimize") vscode.commands.executeCommand("burnish.optimize", vscode.Uri.file(suite));
  };
};
