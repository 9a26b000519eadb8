import * as vscode from "vscode";

/** A byte order mark makes VS Code read a text as UTF-8, whatever the user's `files.encoding` is. */
const BOM = "\uFEFF";

/** The texts that are under review, as files in memory. Saving one writes nothing to the disk. */
export class ReviewFiles {
  private readonly files = new Map<string, { bytes: Uint8Array; revision: number }>();
  private revision = 0;

  constructor(
    private readonly changed: (uri: vscode.Uri) => void,
    /** Called for a file that VS Code kept open across a reload. */
    private readonly restore: (uri: vscode.Uri) => Promise<void>,
  ) {}

  has(uri: vscode.Uri): boolean {
    return this.files.has(uri.toString());
  }

  /** An open document with no unsaved changes reloads. */
  put(uri: vscode.Uri, text: string): void {
    const settings = vscode.workspace.getConfiguration("files", uri);
    const readsUtf8 = settings.get("encoding") === "utf8" && !settings.get("autoGuessEncoding");
    this.writeFile(uri, Buffer.from(readsUtf8 ? text : BOM + text));
    this.changed(uri);
  }

  /**
   * VS Code reloads a file whose size differs, and reports a conflict on saving one whose time is newer. So the size
   * counts revisions, and the time stands still.
   */
  async stat(uri: vscode.Uri): Promise<vscode.FileStat> {
    return { type: vscode.FileType.File, ctime: 1, mtime: 1, size: (await this.fileAt(uri)).revision };
  }

  async readFile(uri: vscode.Uri): Promise<Uint8Array> {
    return (await this.fileAt(uri)).bytes;
  }

  writeFile(uri: vscode.Uri, bytes: Uint8Array): void {
    this.files.set(uri.toString(), { bytes, revision: ++this.revision });
  }

  private async fileAt(uri: vscode.Uri): Promise<{ bytes: Uint8Array; revision: number }> {
    if (!this.has(uri)) await this.restore(uri);
    const file = this.files.get(uri.toString());
    if (!file) throw vscode.FileSystemError.FileNotFound(uri);
    return file;
  }
}
