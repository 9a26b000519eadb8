import * as vscode from "vscode";
import { count } from "../../base/text/wording";
import type { CallCount } from "../../features/record/count-calls";
import { scoreText } from "../../runs/view/wording";
import type { WorkerApi } from "../../worker/api";
import type { PromptLocation } from "../../worker/inspect/list";
import { SUITE_NAME } from "../ids";
import type { RunStores } from "../runs/stores";
import { fileOf, openFile, rangeOf } from "../workbench/documents";
import type { NamedPrompt, PromptArgument } from "./argument";
import type { RecordedCalls } from "./recorded-calls";

/** The row above each prompt: Optimize, its recorded calls, Evaluate, its size and its last score. */
export class PromptLenses {
  constructor(
    private readonly worker: WorkerApi,
    private readonly stores: RunStores,
    private readonly recorded: RecordedCalls,
  ) {}

  async of(document: vscode.TextDocument): Promise<vscode.CodeLens[]> {
    const [file, uri] = [fileOf(document), document.uri.toString()];
    if (!file || SUITE_NAME.test(file)) return [];
    const [open, runs] = await Promise.all([openFile(file), this.stores.now()]);
    const locations = (await this.worker.prompts.list(open, runs)).filter(({ range }) => range.uri === uri);
    const lines = locations.map(({ range }) => document.positionAt(range.start).line);
    const counts = locations.length > 0 ? this.recorded.of(document, open) : undefined;
    return locations.flatMap((location, at) => {
      const crowded = lines[at] === lines[at - 1] || lines[at] === lines[at + 1];
      const range = rangeOf(document, { ...location.range, end: location.range.start });
      const calls = location.kind === "prompt" ? counts?.get(location.name) : undefined;
      return commandsFor(file, location, crowded)
        .toSpliced(1, 0, ...(calls ? [commandForCalls({ file, name: location.name, kind: "prompt" }, calls)] : []))
        .map((command) => new vscode.CodeLens(range, command));
    });
  }
}

function commandsFor(file: string, { name, kind, tokens, score }: PromptLocation, crowded: boolean): vscode.Command[] {
  const named: PromptArgument = { prompt: { file, name, kind } };
  const what = crowded || kind === "schema" ? ` ${name}` : "";
  const tooltip = kind === "schema" ? `The descriptions of ${name}, with the prompt that they are sent with` : name;
  const commands: vscode.Command[] = [
    { title: `Optimize${what}`, tooltip, command: "burnish.optimize", arguments: [named] },
    { title: "Evaluate", tooltip, command: "burnish.evaluate", arguments: [named] },
    { title: `~${count(tokens, "token")}`, command: "" },
  ];
  if (!score) return commands;
  const errors = score.errors ? `, with ${count(score.errors, "error")}` : "";
  const title = `${scoreText(score, score.value)} on ${count(score.cases, score.heldOut ? "held-out case" : "case")}${errors}`;
  return [...commands, { title, tooltip: "Show the run", command: "burnish.showRun", arguments: [score.folder] }];
}

function commandForCalls(
  prompt: NamedPrompt,
  { file, calls, ofOtherVersion }: CallCount & { file: string },
): vscode.Command {
  const older = ofOtherVersion > 0 ? `, which also has ${ofOtherVersion} of another version of this prompt` : "";
  return {
    title: `Optimize on ${count(calls, "recorded call")}`,
    tooltip: `In ${vscode.workspace.asRelativePath(file)}${older}`,
    command: "burnish.optimize",
    arguments: [{ prompt, calls: file }],
  };
}
