import { appendFileSync, closeSync, mkdirSync, openSync, rmSync, writeSync } from "node:fs";
import { codeOf, isDiskFull, Problem } from "../../base/problem";
import type { Emit, RunEvent, Started } from "../events";
import { RunInterrupted } from "../interruption";
import { standingPlans } from "../plans";
import { journalIn } from "../store";
import { fold, foldAll, type RunView, startView } from "../view";
import { lockRun } from "./lock";
import { saveOverview } from "./overview-file";
import { readEvents, requireView } from "./read";

/** A resumed run starts its job from the top, so it emits these events a second time. Each is written only once. */
const REPEATED = new Set<RunEvent["type"]>([
  "case",
  "result",
  "candidate",
  "proposal-failed",
  "rated",
  "contribution",
  "agreement",
  "findings",
  "searchable",
  "searched",
]);

/** The one record of a run: append-only JSON Lines, each event on disk before anyone is told of it. */
export class Journal {
  private readonly descriptor: number;
  private readonly written: Set<string>;
  /** A resumed run passes these stages again. A search that its cap stopped is planned afresh. */
  private readonly plannedStages: Set<string>;
  /** Bytes that could not be written. Every later event tries them again. */
  private unwritten = Buffer.alloc(0);
  private readonly failing = new AbortController();
  /** Aborts with a `RunInterrupted` once a write has failed. Nothing more should be paid for then. */
  readonly failed = this.failing.signal;

  private constructor(
    readonly folder: string,
    readonly view: RunView,
    /** What was in the journal when it was opened. */
    readonly earlier: readonly RunEvent[],
    private readonly listener: Emit,
    private readonly unlock: () => void,
  ) {
    this.descriptor = openSync(journalIn(folder), "a");
    this.written = new Set(earlier.filter(({ type }) => REPEATED.has(type)).map(identity));
    this.plannedStages = new Set(standingPlans(earlier).map(({ stage }) => stage));
  }

  static create(folder: string, started: Started, listener: Emit): Journal {
    try {
      mkdirSync(folder, { recursive: true });
      const unlock = lockRun(folder);
      appendFileSync(journalIn(folder), `${JSON.stringify(started)}\n`);
      listener(started);
      return new Journal(folder, startView(started), [], listener, unlock);
    } catch (error) {
      rmSync(folder, { recursive: true, force: true });
      throw asProblem(error, folder);
    }
  }

  /** Opens a run to go on with it. The listener first receives every earlier event. */
  static async reopen(folder: string, listener: Emit): Promise<Journal> {
    let unlock: (() => void) | undefined;
    try {
      unlock = lockRun(folder);
      // Ends a torn last line, so that the next event starts on its own.
      appendFileSync(journalIn(folder), "\n");
      const earlier = await readEvents(journalIn(folder));
      const view = requireView(foldAll(undefined, earlier), journalIn(folder));
      for (const event of earlier) listener(event);
      return new Journal(folder, view, earlier, listener, unlock);
    } catch (error) {
      unlock?.();
      throw asProblem(error, folder);
    }
  }

  readonly emit: Emit = (event) => {
    if (this.written.size > 0 && REPEATED.has(event.type) && this.written.has(identity(event))) return;
    if (event.type === "planned" && this.plannedStages.has(event.stage)) return;
    if (event.type === "notice" && this.view.notices.includes(event.message)) return;
    this.write(`${JSON.stringify(event)}\n`);
    fold(this.view, event);
    this.listener(event);
  };

  /** Whether the file has every event. */
  get saved(): boolean {
    return this.unwritten.length === 0;
  }

  private write(line: string): void {
    this.unwritten = this.saved ? Buffer.from(line) : Buffer.concat([this.unwritten, Buffer.from(line)]);
    try {
      while (!this.saved) this.unwritten = this.unwritten.subarray(writeSync(this.descriptor, this.unwritten));
    } catch (error) {
      const { cause, remedy } = diagnose(error);
      this.failing.abort(new RunInterrupted("disk", `Cannot write ${journalIn(this.folder)}: ${cause}.`, remedy));
    }
  }

  close(): void {
    closeSync(this.descriptor);
    if (this.view.ended && this.saved) saveOverview(this.folder, this.view);
    this.unlock();
  }
}

function diagnose(error: unknown): { cause: string; remedy: string } {
  const code = codeOf(error);
  return isDiskFull(code) || code === "EFBIG"
    ? { cause: `the disk is full (${code})`, remedy: 'Free some space ("burnish cache clear" may do)' }
    : { cause: `${code}`, remedy: "Make the folder writable" };
}

function asProblem(error: unknown, folder: string): unknown {
  if (codeOf(error) === undefined) return error;
  const { cause, remedy } = diagnose(error);
  return new Problem(`Cannot write the run: ${cause}. ${remedy}.`, { file: folder });
}

/** These keys hold sentences for people, which a later release may word differently. */
const PROSE = new Set(["reason", "dropped", "cause", "feedback", "error"]);

/** Equal for events that record the same thing, whatever their wording or the order of their keys. */
function identity(event: RunEvent): string {
  return JSON.stringify(
    Object.entries(event)
      .filter(([, value]) => value !== undefined)
      .map(([key, value]) => [key, PROSE.has(key) ? value !== null : value] as const)
      .sort(([a], [b]) => (a < b ? -1 : 1)),
  );
}
