import path from "node:path";
import * as vscode from "vscode";
import type { PreviewPiece } from "../../../runner/preview/layout";
import { REQUEST_SCHEME } from "../../ids";

/** A preview as a read-only document: its URI, and how its pieces are drawn. */

export type PreviewForm = "text" | "json";

/** Shown above the text form while a run waits for the user. */
export const PENDING: PreviewPiece = {
  text: "A run is waiting, and nothing has been spent. Close this tab to return to its estimate.\n\n",
  style: "label",
};

/** The text form is Markdown only so that its long lines wrap. The query names the suite. */
export function uriFor(suite: string, form: PreviewForm): vscode.Uri {
  const name = path.basename(suite).replace(/(?:\.burnish)?\.\w+$/, "");
  const file = `/${name}.request.${form === "json" ? "json" : "md"}`;
  return vscode.Uri.from({ scheme: REQUEST_SCHEME, path: file, query: suite });
}

export function formOf(uri: vscode.Uri): PreviewForm {
  return uri.path.endsWith(".json") ? "json" : "text";
}

/** The open tabs that show a suite's request, in either form. */
export function tabsOf(suite: string): vscode.Tab[] {
  const shows = ({ input }: vscode.Tab): boolean =>
    input instanceof vscode.TabInputText && input.uri.scheme === REQUEST_SCHEME && input.uri.query === suite;
  return vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs.filter(shows));
}

/** VS Code gives a document one kind of line end, which would shift every offset after a CR. */
export function withPlainLineEnds(pieces: readonly PreviewPiece[]): PreviewPiece[] {
  return pieces.map((piece) => ({ ...piece, text: piece.text.replace(/\r\n?/g, "\n") }));
}

function withRanges(
  document: vscode.TextDocument,
  pieces: readonly PreviewPiece[],
): (PreviewPiece & { range: vscode.Range })[] {
  let offset = 0;
  return pieces.map((piece) => {
    const start = document.positionAt(offset);
    offset += piece.text.length;
    return { ...piece, range: new vscode.Range(start, document.positionAt(offset)) };
  });
}

export function linksIn(document: vscode.TextDocument, pieces: readonly PreviewPiece[]): vscode.DocumentLink[] {
  return withRanges(document, pieces).flatMap(({ range, location }) =>
    location
      ? new vscode.DocumentLink(range, vscode.Uri.file(location.file).with({ fragment: `L${location.line ?? 1}` }))
      : [],
  );
}

export class PreviewStyles implements vscode.Disposable {
  private readonly types = Object.entries({
    heading: { fontWeight: "bold" },
    label: { color: new vscode.ThemeColor("descriptionForeground") },
    mark: { color: new vscode.ThemeColor("textLink.foreground") },
    part: { backgroundColor: new vscode.ThemeColor("editor.wordHighlightTextBackground") },
    warning: { color: new vscode.ThemeColor("editorWarning.foreground") },
  }).map(([style, options]) => ({ style, type: vscode.window.createTextEditorDecorationType(options) }));

  draw(editor: vscode.TextEditor, pieces: readonly PreviewPiece[]): void {
    const placed = withRanges(editor.document, pieces);
    for (const { style, type } of this.types)
      editor.setDecorations(
        type,
        placed.flatMap((piece) => (piece.style === style ? piece.range : [])),
      );
  }

  dispose(): void {
    for (const { type } of this.types) type.dispose();
  }
}
