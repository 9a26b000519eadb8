import path from "node:path";
import * as vscode from "vscode";
import { groupBy } from "../../base/lists";
import { count } from "../../base/text/wording";
import { PROMPT_GLOB } from "../../prompts/find";
import { FOREIGN_FOLDERS } from "../../prompts/listing/files";
import type { WorkerApi } from "../../worker/api";
import type { ListedPrompt } from "../../worker/inspect/list";
import type { PromptArgument } from "./argument";

/** A checkout changes many files at once, so changes are gathered for this long. */
const SETTLE_MS = 200;

/** The workspace's prompts, by file. Nothing is scanned or watched until somebody asks for them. */
export class PromptsView implements vscode.Disposable {
  private scanned: Promise<Map<string, ListedPrompt[]>> | undefined;
  private watchers: vscode.Disposable | undefined;
  private readonly stale = new Set<vscode.Uri>();
  private settling: NodeJS.Timeout | undefined;

  constructor(
    private readonly worker: WorkerApi,
    private readonly changed: () => void,
  ) {}

  async all(): Promise<[file: string, prompts: ListedPrompt[]][]> {
    this.watchers ??= this.watch();
    this.scanned ??= this.scan(new Map(), vscode.workspace.findFiles(PROMPT_GLOB, `**/{${FOREIGN_FOLDERS.join()}}/**`));
    return [...(await this.scanned)].sort(([a], [b]) => a.localeCompare(b));
  }

  async items(parent: vscode.TreeItem | undefined): Promise<vscode.TreeItem[]> {
    if (!parent) return (await this.all()).map(([file]) => fileItem(file));
    const file = parent.resourceUri?.fsPath ?? "";
    return (await this.scanned)?.get(file)?.map((listed) => promptItem(file, listed)) ?? [];
  }

  rescan(): void {
    this.scanned = undefined;
    this.changed();
  }

  private async scan(
    known: Map<string, ListedPrompt[]>,
    uris: Thenable<vscode.Uri[]>,
  ): Promise<Map<string, ListedPrompt[]>> {
    const files = (await uris).map(({ fsPath }) => fsPath);
    const roots = (vscode.workspace.workspaceFolders ?? []).map(({ uri }) => path.join(uri.fsPath, path.sep));
    for (const [root, inRoot] of groupBy(files, (file) => roots.find((each) => file.startsWith(each)))) {
      for (const [file, prompts] of root ? await this.worker.prompts.scan(root, inRoot) : []) {
        if (prompts.length > 0) known.set(file, prompts);
        else known.delete(file);
      }
    }
    return known;
  }

  private watch(): vscode.Disposable {
    const touched = (uri: vscode.Uri): void => {
      if (
        vscode.workspace
          .asRelativePath(uri, false)
          .split("/")
          .some((step) => FOREIGN_FOLDERS.includes(step))
      )
        return;
      this.stale.add(uri);
      clearTimeout(this.settling);
      this.settling = setTimeout(() => {
        const uris = Promise.resolve([...this.stale]);
        this.stale.clear();
        this.scanned = this.scanned?.then((known) => this.scan(known, uris));
        this.changed();
      }, SETTLE_MS);
    };
    const watcher = vscode.workspace.createFileSystemWatcher(PROMPT_GLOB);
    return vscode.Disposable.from(
      watcher,
      watcher.onDidCreate(touched),
      watcher.onDidChange(touched),
      watcher.onDidDelete(touched),
      // The watcher does not report the files of a folder that moves or goes.
      vscode.workspace.onDidRenameFiles(() => this.rescan()),
      vscode.workspace.onDidDeleteFiles(() => this.rescan()),
      vscode.workspace.onDidChangeWorkspaceFolders(() => this.rescan()),
      vscode.workspace.onDidSaveTextDocument((document) => {
        if (vscode.languages.match({ pattern: PROMPT_GLOB }, document)) touched(document.uri);
      }),
    );
  }

  dispose(): void {
    clearTimeout(this.settling);
    this.watchers?.dispose();
  }
}

function fileItem(file: string): vscode.TreeItem {
  const item = new vscode.TreeItem(vscode.Uri.file(file), vscode.TreeItemCollapsibleState.Expanded);
  return Object.assign(item, { id: file, iconPath: vscode.ThemeIcon.File, description: true });
}

function promptItem(file: string, { name, kind, tokens, excerpt }: ListedPrompt): vscode.TreeItem & PromptArgument {
  const named = { prompt: { file, name, kind } };
  return {
    ...named,
    label: name,
    description: `~${count(tokens, "token")}`,
    tooltip: excerpt,
    // A screen reader would otherwise be given the tooltip alone.
    accessibilityInformation: { label: `${name}: ${excerpt}` },
    iconPath: new vscode.ThemeIcon(kind === "schema" ? "symbol-structure" : "symbol-string"),
    contextValue: "prompt",
    command: { title: "Show Prompt", command: "burnish.showPrompt", arguments: [named] },
  };
}
