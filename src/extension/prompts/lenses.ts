import * as vscode from "vscode";
import { count } from "../../base/wording";
import { scoreText } from "../../runs/narrate";
import type { Sighting } from "../../worker/protocol";
import { fileOf, openFile, rangeOf } from "../workbench/documents";
import { SUITE_NAME } from "../ids";
import type { Inspector } from "../workers/inspector";
import type { Stores } from "../runs/stores";
import type { NamesPrompt } from "./argument";

/** The row above each prompt: Optimize, Evaluate, its size and its last score. */
export class Lenses {
  private hidden: readonly string[] = [];

  constructor(
    private readonly inspector: Inspector,
    private readonly stores: Stores,
    private readonly changed: () => void,
  ) {}

  /** Makes room in these documents for the lenses of a review. */
  hideIn(uris: readonly string[]): void {
    if (uris.join() === this.hidden.join()) return;
    this.hidden = uris;
    this.changed();
  }

  async of(document: vscode.TextDocument): Promise<vscode.CodeLens[]> {
    const [file, uri] = [fileOf(document), document.uri.toString()];
    if (!file || SUITE_NAME.test(file) || this.hidden.includes(uri)) return [];
    const [open, runs] = await Promise.all([openFile(file), this.stores.now()]);
    const sightings = (await this.inspector.ask((api) => api.listPrompts(open, runs))).filter(
      ({ spot }) => spot.uri === uri,
    );
    const lines = sightings.map(({ spot }) => document.positionAt(spot.start).line);
    return sightings.flatMap((sighting, at) => {
      const crowded = lines[at] === lines[at - 1] || lines[at] === lines[at + 1];
      const range = rangeOf(document, { ...sighting.spot, end: sighting.spot.start });
      return commandsFor(file, sighting, crowded).map((command) => new vscode.CodeLens(range, command));
    });
  }
}

function commandsFor(file: string, { name, kind, tokens, score }: Sighting, crowded: boolean): vscode.Command[] {
  const named: NamesPrompt = { prompt: { file, name, kind } };
  const what = crowded || kind === "schema" ? ` ${name}` : "";
  const tooltip = kind === "schema" ? `The descriptions of ${name}, with the prompt that they are sent with` : name;
  const commands: vscode.Command[] = [
    { title: `Optimize${what}`, tooltip, command: "burnish.optimize", arguments: [named] },
    { title: "Evaluate", tooltip, command: "burnish.evaluate", arguments: [named] },
    { title: `~${count(tokens, "token")}`, command: "" },
  ];
  if (!score) return commands;
  const title = `${scoreText(score, score.value)} on ${count(score.cases, score.heldOut ? "held-out case" : "case")}`;
  return [...commands, { title, tooltip: "Show the run", command: "burnish.showRun", arguments: [score.folder] }];
}
