import * as vscode from "vscode";
import type { WorkerApi } from "../../worker/api";
import type { OpenFile } from "../../worker/inspect/open-file";

type Counts = Awaited<ReturnType<WorkerApi["record"]["callsFor"]>>;

const LOGS = "**/*.{jsonl,ndjson,json,csv}";
const ELSEWHERE = "**/{node_modules,.burnish,.git,.venv,venv,site-packages,dist,build}/**";
/** A project has many JSON and CSV files, so those count only with such a name. */
const LOG_NAME = /\.(?:jsonl|ndjson)$|(?:trace|span|call|log|run|export|observation|request|generation)[^/\\]*$/i;
/** These are made from a log, and a suite names them. */
const MADE = /\.(?:labelled|feedback|rulings)(?:-\d+)?\.jsonl$/;
const [MOST_FILES, MOST_LOGS] = [2000, 40];
/** A recording grows with every call, and is counted again only once it rests. */
const REST_MS = 1500;

/** Counts in the background how many recorded calls send each prompt of the open files. */
export class RecordedCalls implements vscode.Disposable {
  private readonly watcher = vscode.workspace.createFileSystemWatcher(LOGS);
  private logs: Thenable<string[]> | undefined;
  private readonly known = new Map<string, { stamp: string; counts: Counts }>();
  private generation = 0;
  private resting: NodeJS.Timeout | undefined;

  constructor(
    private readonly worker: WorkerApi,
    private readonly changed: () => void,
  ) {
    const note = (uri: vscode.Uri): void => {
      if (!isLog(uri) || /[/\\](?:\.burnish|node_modules)[/\\]/.test(uri.fsPath)) return;
      clearTimeout(this.resting);
      this.resting = setTimeout(() => {
        this.logs = undefined;
        this.generation++;
        changed();
      }, REST_MS);
    };
    for (const listen of [this.watcher.onDidCreate, this.watcher.onDidChange, this.watcher.onDidDelete]) listen(note);
  }

  /** The counts so far. A file is counted when it is saved, since a large log takes seconds to read. */
  of(document: vscode.TextDocument, open: OpenFile): Counts {
    const stamp = `${this.generation}/${document.version}`;
    const { stamp: old, counts = new Map() } = this.known.get(open.file) ?? {};
    if (old === stamp || document.isDirty) return counts;
    this.known.set(open.file, { stamp, counts });
    // A lens that cannot be counted is left out, and picking the file says what is wrong with it.
    this.count(open, stamp).catch(() => undefined);
    return counts;
  }

  private async count(open: OpenFile, stamp: string): Promise<void> {
    this.logs ??= vscode.workspace.findFiles(LOGS, ELSEWHERE, MOST_FILES).then((found) =>
      found
        .filter(isLog)
        .map(({ fsPath }) => fsPath)
        .sort()
        .slice(0, MOST_LOGS),
    );
    const logs = await this.logs;
    const counts: Counts = logs.length > 0 ? await this.worker.record.callsFor(open, logs) : new Map();
    const before = this.known.get(open.file);
    if (before?.stamp !== stamp) return;
    this.known.set(open.file, { stamp, counts });
    if (JSON.stringify([...counts]) !== JSON.stringify([...before.counts])) this.changed();
  }

  dispose(): void {
    clearTimeout(this.resting);
    this.watcher.dispose();
  }
}

const isLog = ({ fsPath }: vscode.Uri): boolean => LOG_NAME.test(fsPath) && !MADE.test(fsPath);
