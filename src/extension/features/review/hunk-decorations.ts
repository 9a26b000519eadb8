import * as vscode from "vscode";
import type { ShownPart } from "../../../worker/inspect/inline-review";
import { CELL_SCHEME } from "../../ids";
import { rangeOf } from "../../workbench/documents";
import { hoverFor, inlineText, lensCommands } from "./hunk-wording";

const color = (id: string): vscode.ThemeColor => new vscode.ThemeColor(id);
const style = (options: vscode.DecorationRenderOptions): vscode.TextEditorDecorationType =>
  vscode.window.createTextEditorDecorationType({
    ...options,
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
  });

/** Draws a review's hunks: removed text is struck through, inserted text follows it, and lenses accept or reject. */
export class HunkDecorations implements vscode.Disposable {
  private parts: readonly ShownPart[] = [];
  private readonly changed = new vscode.EventEmitter<void>();
  private readonly styles = {
    removed: style({ textDecoration: "line-through", backgroundColor: color("diffEditor.removedTextBackground") }),
    added: style({
      after: {
        color: color("editor.foreground"),
        backgroundColor: color("diffEditor.insertedTextBackground"),
        fontStyle: "italic",
      },
      overviewRulerColor: color("editorOverviewRuler.modifiedForeground"),
      overviewRulerLane: vscode.OverviewRulerLane.Center,
    }),
    clashing: style({ outline: "1px dashed", outlineColor: color("editorWarning.foreground") }),
    hovered: style({}),
  };
  private readonly registrations = vscode.Disposable.from(
    this.changed,
    ...Object.values(this.styles),
    vscode.window.onDidChangeVisibleTextEditors(() => this.decorate()),
    vscode.languages.registerCodeLensProvider([{ scheme: "file" }, { scheme: CELL_SCHEME }], {
      onDidChangeCodeLenses: this.changed.event,
      provideCodeLenses: (document) => this.lensesIn(document),
    }),
  );

  show(parts: readonly ShownPart[]): void {
    this.parts = parts;
    this.decorate();
    this.changed.fire();
  }

  private partsIn({ uri }: vscode.TextDocument): ShownPart[] {
    return this.parts.filter((part) => part.uri === uri.toString());
  }

  private decorate(): void {
    for (const editor of vscode.window.visibleTextEditors) {
      const { document } = editor;
      const hunks = this.partsIn(document).flatMap((part) => part.hunks);
      const marks = hunks.flatMap((hunk) =>
        hunk.marks.map((mark) => ({ ...mark, hunk, range: rangeOf(document, mark) })),
      );
      const { removed, added, clashing, hovered } = this.styles;
      editor.setDecorations(
        removed,
        marks.filter(({ range }) => !range.isEmpty),
      );
      editor.setDecorations(
        clashing,
        marks.filter(({ hunk }) => hunk.clashes),
      );
      editor.setDecorations(
        added,
        marks.map(({ range, insert }) => ({
          range: new vscode.Range(range.end, range.end),
          renderOptions: { after: { contentText: inlineText(insert) } },
        })),
      );
      editor.setDecorations(
        hovered,
        hunks.map((hunk) => ({
          // An empty range has no hover, so an insertion needs a character on each side.
          range: rangeOf(document, { start: (hunk.marks[0]?.start ?? 0) - 1, end: (hunk.marks.at(-1)?.end ?? 0) + 1 }),
          hoverMessage: hoverFor(hunk),
        })),
      );
    }
  }

  private lensesIn(document: vscode.TextDocument): vscode.CodeLens[] {
    const lensAt = (start: number) => (command: vscode.Command) =>
      new vscode.CodeLens(rangeOf(document, { start, end: start }), command);
    const parts = this.partsIn(document);
    const hunks = parts.flatMap((part) => part.hunks).map((hunk) => ({ hunk, start: hunk.marks[0]?.start ?? 0 }));
    const lines = hunks.map(({ start }) => document.positionAt(start).line);
    const forAll = [
      { title: "Accept All", command: "burnish.acceptAll" },
      { title: "Reject All", command: "burnish.rejectAll" },
    ];
    const several = this.parts.flatMap((part) => part.hunks).length > 1;
    return [
      ...(several ? parts.slice(0, 1).flatMap(({ start }) => forAll.map(lensAt(start))) : []),
      ...hunks.flatMap(({ hunk, start }, at) =>
        lensCommands(hunk, lines.indexOf(lines[at] ?? 0) !== lines.lastIndexOf(lines[at] ?? 0)).map(lensAt(start)),
      ),
    ];
  }

  dispose(): void {
    this.registrations.dispose();
  }
}
