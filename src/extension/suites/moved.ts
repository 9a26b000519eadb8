import { existsSync } from "node:fs";
import path from "node:path";
import * as vscode from "vscode";
import { Problem } from "../../base/problem";
import type { Place } from "../../prompts/place";
import { readView } from "../../runs/journal/read";
import { afterMoves, type PlaceMove, recordMoves } from "../../runs/moves";
import { journalIn, rootOf } from "../../runs/store";
import { bestOf } from "../../runs/view";
import type { WorkerApi } from "../../worker/api";
import type { PromptsView } from "../prompts/view";
import type { RunStores } from "../runs/stores";
import { openFile } from "../workbench/documents";
import { reportErrors } from "../workbench/report-errors";
import { showAndSave, write } from "../workbench/write";
import { allSuites } from "./files";

interface Dependencies {
  worker: WorkerApi;
  prompts: PromptsView;
  stores: RunStores;
  log: vscode.LogOutputChannel;
}

const MOST_NAMESAKES = 10;

/** Keeps suites and runs with their prompts. A rename in the Explorer is followed at once, and any other after a question. */
export class MovedPrompts implements vscode.Disposable {
  private readonly listener: vscode.Disposable;

  constructor(private readonly dependencies: Dependencies) {
    this.listener = vscode.workspace.onDidRenameFiles(({ files }) =>
      reportErrors(dependencies.log, () => this.follow(movesOf(files))),
    );
  }

  /** Resolves with whether all of a run's prompts are at hand, which may take a question for each that has moved. */
  async findPromptsOf(folder: string): Promise<boolean> {
    const view = await readView(journalIn(folder));
    const resolved = (file: string): string => path.resolve(rootOf(folder), file);
    const moves: PlaceMove[] = [];
    for (const { name, place: stored, text } of view.started.parts) {
      const lost = afterMoves({ ...stored, file: resolved(stored.file) }, moves);
      const exists = existsSync(lost.file);
      if (exists && (await this.dependencies.worker.moves.isThere(lost, await openFile(lost.file)))) continue;
      const suite = resolved(view.started.suite);
      const found = await this.search(lost, [text, bestOf(view)?.texts[name] ?? text], suite);
      // What is wrong in a file that is still there is told by the step that reads it.
      if (!found && exists) return true;
      if (!found)
        throw new Problem(
          `${spell(lost)} is no longer there, and no prompt in the workspace is like it. Put it back, or take the text from Share in the run's panel.`,
        );
      const question = `${spell(lost)} is no longer there. Is it now ${spell(found)}?`;
      const detail = "Its suites and runs will follow.";
      if (!(await vscode.window.showInformationMessage(question, { modal: true, detail }, "Yes"))) return false;
      const beside = path.join(path.dirname(found.file), path.basename(suite));
      const ofSuite = !existsSync(suite) && existsSync(beside) ? [{ from: { file: suite }, to: { file: beside } }] : [];
      moves.push(moveOf(lost, found));
      await this.follow(moves.slice(-1), ofSuite);
    }
    return true;
  }

  /** For a prompt with no suite: a suite that lost its prompt, if the user says that this is it. `undefined` if they back out. */
  async adoptSuite(place: Place, suites: readonly string[]): Promise<string | null | undefined> {
    for (const { suite, lost } of await this.dependencies.worker.moves.orphansFor(place, suites)) {
      const answer = await vscode.window.showInformationMessage(
        `${spell(lost)} is no longer there. Is it now ${spell(place)}?`,
        { modal: true, detail: `If so, ${vscode.workspace.asRelativePath(suite)} and its runs will follow.` },
        "Yes",
        "No",
      );
      if (answer === undefined) return undefined;
      if (answer === "No") continue;
      await this.follow([moveOf(lost, place)]);
      return suite;
    }
    return null;
  }

  private async search(lost: Place, texts: readonly string[], suite: string): Promise<Place | undefined> {
    const { worker, prompts } = this.dependencies;
    const glob = `**/${path.basename(lost.file).replace(/[[\]{}*?]/g, "?")}`;
    const namesakes = await vscode.workspace.findFiles(glob, "**/node_modules/**", MOST_NAMESAKES);
    const likely = await worker.moves.likelyFiles(await prompts.all(), texts);
    const files = [...new Set([lost.file, ...namesakes.map(({ fsPath }) => fsPath), ...likely])].filter(existsSync);
    return worker.moves.whereIs(lost, texts, await Promise.all(files.map(openFile)), {
      own: suite,
      all: await allSuites(),
    });
  }

  /** `ofRunsAlone` are moves that no suite's text needs to follow. */
  private async follow(moves: readonly PlaceMove[], ofRunsAlone: readonly PlaceMove[] = []): Promise<void> {
    const { worker, stores } = this.dependencies;
    for (const store of new Set((await stores.now()).stores))
      if (existsSync(store)) recordMoves(store, [...moves, ...ofRunsAlone]);
    for (const file of await allSuites()) {
      const document = await vscode.workspace.openTextDocument(vscode.Uri.file(file));
      const source = document.getText();
      const splices = await worker.moves.suiteEdits(file, source, moves);
      const edits = splices.length > 0 ? [{ file, uri: document.uri.toString(), source, splices }] : [];
      for (const unsaved of await write(edits, { quietly: true })) await showAndSave(unsaved);
    }
    stores.changed();
  }

  dispose(): void {
    this.listener.dispose();
  }
}

export function movesOf(files: vscode.FileRenameEvent["files"]): PlaceMove[] {
  return files.map(({ oldUri, newUri }) => ({ from: { file: oldUri.fsPath }, to: { file: newUri.fsPath } }));
}

/** Where the old file is gone and the name is the same, the whole file has moved. */
function moveOf(from: Place, to: Place): PlaceMove {
  return from.name === to.name && !existsSync(from.file)
    ? { from: { file: from.file }, to: { file: to.file } }
    : { from, to };
}

function spell({ file, name }: Place): string {
  return `${vscode.workspace.asRelativePath(file)}${name === undefined ? "" : `#${name}`}`;
}
