import * as vscode from "vscode";
import { storeOf, storesAround } from "../../runs/store";
import type { StoreSnapshot } from "../../worker/inspect/scores";

const KNOWN_STORES = "stores";

/** Where the workspace's runs are kept, and when they change. */
export class RunStores implements vscode.Disposable {
  // A run takes its lock when it starts and drops it when it ends. Those are the moments when the views must change.
  private readonly watcher = vscode.workspace.createFileSystemWatcher("**/.burnish/runs/*/lock*");
  private version = 0;
  private found: Promise<StoreSnapshot> | undefined;

  constructor(
    private readonly memory: vscode.Memento,
    private readonly onChange: () => void,
  ) {
    this.watcher.onDidCreate(() => this.changed());
    this.watcher.onDidDelete(() => this.changed());
  }

  changed(): void {
    this.version++;
    this.found = undefined;
    this.onChange();
  }

  /** A suite may lie outside the workspace's folders, and its runs should be listed all the same. */
  async remember(folder: string): Promise<void> {
    await this.memory.update(KNOWN_STORES, [...new Set([...this.remembered(), storeOf(folder)])]);
    this.changed();
  }

  now(): Promise<StoreSnapshot> {
    const { version } = this;
    this.found ??= Promise.all(
      (vscode.workspace.workspaceFolders ?? []).map(({ uri }) => storesAround(uri.fsPath)),
    ).then((around) => ({ stores: [...around.flat(), ...this.remembered()], version }));
    return this.found;
  }

  async hasAny(): Promise<boolean> {
    return (await this.now()).stores.length > 0;
  }

  private remembered(): string[] {
    return this.memory.get<string[]>(KNOWN_STORES, []);
  }

  dispose(): void {
    this.watcher.dispose();
  }
}
