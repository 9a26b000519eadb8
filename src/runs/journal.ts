import { appendFileSync, closeSync, mkdirSync, openSync } from "node:fs";
import type { Emit, RunEvent, Started } from "./events";
import { lockRun, unlockRun } from "./lock";
import { readEvents, requireView } from "./read-journal";
import { journalIn } from "./store";
import { fold, foldAll, type RunView, startView } from "./view";

/** Resuming runs the job again from the top, so these come a second time and are written once. */
const REPEATED = new Set<RunEvent["type"]>([
  "notice",
  "case",
  "result",
  "candidate",
  "proposal-failed",
  "rated",
  "contribution",
  "searched",
]);

/** The one record of a run: append-only JSON Lines, each event on disk before anyone is told of it. */
export class Journal {
  private readonly descriptor: number;
  private readonly written: Set<string>;

  private constructor(
    readonly folder: string,
    readonly view: RunView,
    /** What was in the journal when it was opened. */
    readonly earlier: readonly RunEvent[],
    private readonly listener: Emit,
  ) {
    this.descriptor = openSync(journalIn(folder), "a");
    this.written = new Set(earlier.filter(({ type }) => REPEATED.has(type)).map(identity));
  }

  static create(folder: string, started: Started, listener: Emit): Journal {
    mkdirSync(folder, { recursive: true });
    lockRun(folder);
    const journal = new Journal(folder, startView(started), [], listener);
    journal.append(started);
    return journal;
  }

  /** The listener hears the run from its start. */
  static async reopen(folder: string, listener: Emit): Promise<Journal> {
    lockRun(folder);
    try {
      // Ends a torn last line, so that the next event starts on its own.
      appendFileSync(journalIn(folder), "\n");
      const earlier = await readEvents(journalIn(folder));
      const view = requireView(foldAll(undefined, earlier), journalIn(folder));
      for (const event of earlier) listener(event);
      return new Journal(folder, view, earlier, listener);
    } catch (error) {
      unlockRun(folder);
      throw error;
    }
  }

  readonly emit: Emit = (event) => {
    if (this.written.size > 0 && REPEATED.has(event.type) && this.written.has(identity(event))) return;
    this.append(event);
  };

  private append(event: RunEvent): void {
    appendFileSync(this.descriptor, `${JSON.stringify(event)}\n`);
    fold(this.view, event);
    this.listener(event);
  }

  close(): void {
    closeSync(this.descriptor);
    unlockRun(this.folder);
  }
}

/** The same for equal events, whatever the order of their keys. */
function identity(event: RunEvent): string {
  return JSON.stringify(
    Object.entries(event)
      .filter(([, value]) => value !== undefined)
      .sort(([a], [b]) => (a < b ? -1 : 1)),
  );
}
