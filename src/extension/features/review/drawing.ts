import * as vscode from "vscode";
import { groupBy } from "../../../base/lists";
import type { Span } from "../../../prompts/literals/literal";
import type { RunView } from "../../../runs/view";
import { REVIEW_SCHEME } from "../../ids";
import { rangeOf } from "../../workbench/documents";
import type { PlacedChange, ReviewDocument } from "./review-document";
import { hoverFor, lensCommands } from "./wording";

export interface DrawnReview {
  view: RunView;
  documents: readonly ReviewDocument[];
  /** Counts the times that the review was laid out. */
  layout: number;
}

const color = (id: string): vscode.ThemeColor => new vscode.ThemeColor(id);
const style = (options: vscode.DecorationRenderOptions): vscode.TextEditorDecorationType =>
  vscode.window.createTextEditorDecorationType(options);

/** High-contrast themes have no backgrounds for a diff, and other themes have no borders. */
function stylesFor(kind: "inserted" | "removed", gutter: "added" | "deleted") {
  return {
    words: style({
      backgroundColor: color(`diffEditor.${kind}TextBackground`),
      outline: "1px dashed transparent",
      outlineColor: color(`diffEditor.${kind}TextBorder`),
      textDecoration: kind === "removed" ? "line-through" : undefined,
      overviewRulerColor: color(`editorOverviewRuler.${gutter}Foreground`),
      overviewRulerLane: vscode.OverviewRulerLane.Left,
    }),
    lines: style({ isWholeLine: true, backgroundColor: color(`diffEditor.${kind}LineBackground`) }),
  };
}

/** The change that holds an offset, or else the nearest one. */
export function changeNear<T extends Span>(changes: readonly T[], offset: number): T | undefined {
  const distance = ({ start, end }: Span): number => Math.max(0, start - offset, offset - end);
  return changes.toReversed().sort((a, b) => distance(a) - distance(b))[0];
}

/** Draws a review: highlights, each change's lenses and hover, and the keys in the status bar. */
export class ReviewDrawing implements vscode.Disposable {
  private review: DrawnReview | undefined;
  private readonly changed = new vscode.EventEmitter<void>();
  private readonly styles = { removed: stylesFor("removed", "deleted"), added: stylesFor("inserted", "added") };
  private readonly status = vscode.window.createStatusBarItem("burnish.review", vscode.StatusBarAlignment.Left);
  private readonly registrations = vscode.Disposable.from(
    this.changed,
    this.status,
    ...Object.values(this.styles).flatMap(({ words, lines }) => [words, lines]),
    vscode.window.onDidChangeVisibleTextEditors(() => this.draw()),
    vscode.window.onDidChangeActiveTextEditor(() => this.draw()),
    vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => this.shownIn(textEditor.document) && this.draw()),
    vscode.languages.registerCodeLensProvider(
      { scheme: REVIEW_SCHEME },
      { onDidChangeCodeLenses: this.changed.event, provideCodeLenses: (document) => this.lensesIn(document) },
    ),
    vscode.languages.registerHoverProvider(
      { scheme: REVIEW_SCHEME },
      { provideHover: (document, position) => this.hoverAt(document, document.offsetAt(position)) },
    ),
  );

  show(review: DrawnReview | undefined): void {
    this.review = review;
    this.draw();
  }

  /** `undefined` also while the document is reloading, and its text is not yet the one that was laid out. */
  private shownIn(document: vscode.TextDocument): PlacedChange[] | undefined {
    const shown = this.review?.documents.find(({ uri }) => uri.toString() === document.uri.toString());
    return shown && shown.text === document.getText() ? shown.changes() : undefined;
  }

  private draw(): void {
    for (const editor of vscode.window.visibleTextEditors) {
      const { document } = editor;
      if (document.uri.scheme !== REVIEW_SCHEME) continue;
      for (const side of ["removed", "added"] as const) {
        const spans = (this.shownIn(document) ?? []).flatMap((change) => change[side]);
        const ranges = spans.map((span) => rangeOf(document, span)).filter(({ isEmpty }) => !isEmpty);
        editor.setDecorations(this.styles[side].words, ranges);
        editor.setDecorations(
          this.styles[side].lines,
          ranges.flatMap((range) => wholeLinesIn(document, range)),
        );
      }
    }
    this.drawStatus();
    this.changed.fire();
  }

  private drawStatus(): void {
    const editor = vscode.window.activeTextEditor;
    const here = editor && this.shownIn(editor.document);
    const current = editor && here && changeNear(here, editor.document.offsetAt(editor.selection.active));
    if (!current) return void this.status.hide();
    const all = this.review?.documents.flatMap(({ source }) => source.changes) ?? [];
    this.status.name = "Burnish Review";
    const control = process.platform === "darwin" ? "Cmd" : "Ctrl";
    this.status.text = `$(checklist) Change ${all.indexOf(current.change) + 1} of ${all.length}: accept ${control}+Enter, reject ${control}+Shift+Backspace, next Alt+F5`;
    this.status.command = "burnish.nextChange";
    this.status.show();
  }

  /** Of several changes in one line, the one nearest to the cursor gets the lenses. */
  private lensesIn(document: vscode.TextDocument): vscode.CodeLens[] {
    const cursor = vscode.window.visibleTextEditors.find((editor) => editor.document === document)?.selection.active;
    const byLine = groupBy(this.shownIn(document) ?? [], ({ start }) => document.positionAt(start).line);
    return [...byLine].flatMap(([line, changes]) => {
      const { change } = changeNear(changes, cursor ? document.offsetAt(cursor) : 0) ?? {};
      const commands = change && this.review ? lensCommands(change, this.review.layout, changes.length > 1) : [];
      return commands.map((command) => new vscode.CodeLens(document.lineAt(line).range, command));
    });
  }

  private hoverAt(document: vscode.TextDocument, offset: number): vscode.Hover | undefined {
    const near = changeNear(this.shownIn(document) ?? [], offset);
    if (!near || !this.review || offset < near.start || offset > near.end) return undefined;
    return new vscode.Hover(hoverFor(near.change, this.review.view));
  }

  dispose(): void {
    this.registrations.dispose();
  }
}

/** The lines whose words are all inside a range. */
function wholeLinesIn(document: vscode.TextDocument, range: vscode.Range): vscode.Range[] {
  const numbers = Array.from({ length: range.end.line - range.start.line + 1 }, (_, at) => range.start.line + at);
  return numbers
    .map((number) => document.lineAt(number))
    .filter((line) =>
      line.isEmptyOrWhitespace
        ? range.contains(line.rangeIncludingLineBreak)
        : range.contains(line.range.with(line.range.start.translate(0, line.firstNonWhitespaceCharacterIndex))),
    )
    .map((line) => line.range);
}
