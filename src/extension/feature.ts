import type * as vscode from "vscode";

/** The headings of the "More…" menu, in order. */
export const MORE_GROUPS = ["Cases", "Check", "Search", "Runs", "Set-up"] as const;

export interface EditorCommand {
  /** `argument` comes from a lens, a menu, a view or another extension. What is thrown is shown to the user. */
  run(argument: unknown): unknown;
  /** Lists the command in the "More…" menu, for a command that package.json keeps out of the palette. */
  more?: [group: (typeof MORE_GROUPS)[number], description: string];
}

/** The documents that activate.ts registers, so that VS Code can reopen them before the features are loaded. */
export interface VirtualDocuments {
  candidateText(uri: vscode.Uri): Promise<string>;
  reviewFiles: Pick<vscode.FileSystemProvider, "stat" | "readFile" | "writeFile">;
}

/** What a feature adds to the editor. Each key is an id or a name that package.json contributes. */
export interface EditorFeature {
  commands?: Record<string, EditorCommand>;
  tools?: Record<string, Required<vscode.LanguageModelTool<unknown>>>;
  documents?: VirtualDocuments;
  /** Disposed of when the extension is deactivated. */
  disposables?: vscode.Disposable[];
}
