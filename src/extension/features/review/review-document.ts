import { setTimeout as sleep } from "node:timers/promises";
import * as vscode from "vscode";
import type { Span } from "../../../prompts/literals/literal";
import { spliced } from "../../../prompts/splice";
import { InterleavedText } from "../../../prompts/write-back/interleaved";
import type { ReviewLayout, ShownChange } from "../../../worker/inspect/review";
import { rangeOf } from "../../workbench/documents";
import { columnOf } from "../../workbench/show";
import type { ReviewFiles } from "./review-files";

/** A change, with where its old and new words are in the review's document. */
export interface PlacedChange extends Span {
  change: ShownChange;
  removed: Span[];
  added: Span[];
}

const RELOAD = { pollMs: 10, pollsPerTry: 25, polls: 500 };
/** A line that is longer than this is hard to read without wrapping. */
const LONG_LINE = 60;
/** The documents that have been shown, and so wrap already, or were unwrapped by the user. */
const shown = new WeakSet<vscode.TextDocument>();

/** A copy of one file, or cell, with its pending changes as real text. The user's own file is only written by Accept. */
export class ReviewDocument {
  private readonly model: InterleavedText;
  private readonly laidOut: string[];

  constructor(
    readonly uri: vscode.Uri,
    readonly source: ReviewLayout["documents"][number],
  ) {
    const { text, changes } = source;
    this.laidOut = changes.map(({ marks }) => JSON.stringify(marks));
    this.model = new InterleavedText(
      text,
      changes.flatMap(({ marks }) => marks),
    );
  }

  get text(): string {
    return this.model.text;
  }

  get document(): vscode.TextDocument | undefined {
    return vscode.workspace.textDocuments.find(({ uri }) => uri.toString() === this.uri.toString());
  }

  changes(): PlacedChange[] {
    const spans = [...this.model.spans];
    return this.source.changes.map((change) => {
      const own = spans.splice(0, change.marks.length);
      const [from = 0, end = 0] = [own[0]?.removed.start, own.at(-1)?.added.end];
      // A change that begins with a line break is seen on the next line.
      const start = from + Math.max(0, this.text.slice(from, end).search(/\S/));
      return { change, start, end, removed: own.map(({ removed }) => removed), added: own.map(({ added }) => added) };
    });
  }

  editedChanges(): ShownChange[] {
    return this.source.changes.filter(({ marks }, at) => JSON.stringify(marks) !== this.laidOut[at]);
  }

  /** Takes in what the user typed. Returns `false` if they changed more than the added text. */
  follow({ document, contentChanges }: vscode.TextDocumentChangeEvent): boolean {
    const edits = contentChanges.map(({ rangeOffset: start, rangeLength, text }) => ({
      start,
      end: start + rangeLength,
      insert: text,
    }));
    const text = document.getText();
    const sorted = edits.toSorted((a, b) => a.start - b.start);
    return text === this.text || (spliced(this.text, sorted) === text && this.model.edit(edits));
  }

  /** Makes the editor's document hold this text. VS Code reloads none that is dirty or being saved, so it may take a few tries. */
  async sync(files: ReviewFiles): Promise<void> {
    const { document } = this;
    if (!document || !files.has(this.uri)) files.put(this.uri, this.text);
    for (let poll = 0; poll < RELOAD.polls && document && document.getText() !== this.text; poll++) {
      if (poll % RELOAD.pollsPerTry === 0) {
        if (document.isDirty) await document.save();
        files.put(this.uri, this.text);
      }
      await sleep(RELOAD.pollMs);
    }
  }

  /** With `keepFocus`, an editor that is active already is not focused again, which would close an open palette. */
  async reveal(change: Span, { keepFocus = false } = {}): Promise<void> {
    const document = await vscode.workspace.openTextDocument(this.uri);
    const { start, end } = rangeOf(document, change);
    const viewColumn = tabsOf(this.uri)[0]?.group.viewColumn ?? columnOf(this.source.file);
    const active = vscode.window.activeTextEditor;
    const editor =
      keepFocus && active?.document === document
        ? active
        : await vscode.window.showTextDocument(document, { viewColumn, preview: false });
    if (!shown.has(document) && this.needsWrapping(document))
      await vscode.commands.executeCommand("editor.action.toggleWordWrap");
    shown.add(document);
    editor.selection = new vscode.Selection(start, start);
    // The line above keeps the change's lenses in view.
    const above = start.with({ line: Math.max(0, start.line - 1), character: 0 });
    editor.revealRange(new vscode.Range(above, end), vscode.TextEditorRevealType.InCenterIfOutsideViewport);
  }

  private needsWrapping(document: vscode.TextDocument): boolean {
    return (
      vscode.workspace.getConfiguration("editor", document).get("wordWrap") === "off" &&
      this.text.split("\n").some((line) => line.length > LONG_LINE)
    );
  }
}

export function tabsOf(uri: vscode.Uri): vscode.Tab[] {
  return vscode.window.tabGroups.all
    .flatMap(({ tabs }) => tabs)
    .filter(({ input }) => input instanceof vscode.TabInputText && input.uri.toString() === uri.toString());
}

/** Closes a review's tabs, with no question about saving. */
export async function closeTabsOf(uri: vscode.Uri): Promise<void> {
  if (tabsOf(uri).some(({ isDirty }) => isDirty)) await (await vscode.workspace.openTextDocument(uri)).save();
  await vscode.window.tabGroups.close(tabsOf(uri), true);
}
