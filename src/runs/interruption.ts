import { Recoverable } from "../base/problem";
import type { Cause } from "./events";

/** The run cannot go on for now. Unlike a failed call, an interruption is never recorded as a case's error. */
export class RunInterrupted extends Recoverable {
  constructor(
    /** What interrupted the run. The journal stores it as the cause of the end. */
    readonly code: Cause["by"],
    reason: string,
    remedy?: string,
  ) {
    super(reason, remedy);
    this.name = "Halt";
  }
}

/**
 * The reason to abort a run's signal with when its window closes. Any other reason means that the user pressed Stop.
 */
export const WINDOW_CLOSED = "window closed";

export function interruptionFor({ reason }: AbortSignal): RunInterrupted {
  return reason === WINDOW_CLOSED
    ? new RunInterrupted("window", "The window closed during the run.")
    : new RunInterrupted("user", "You stopped the run.");
}

/** Gives `work` a signal that aborts when the user stops the run, or when its minutes are up. */
export type UntilStopped = <T>(work: (signal: AbortSignal) => Promise<T>) => Promise<T>;

/** Ends a run whose settings must change, which a resumed run's cannot. */
export class RunHopeless extends RunInterrupted {}
