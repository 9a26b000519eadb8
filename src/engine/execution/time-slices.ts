import { setImmediate } from "node:timers/promises";

/** Starts work that may block the thread, such as a check on a long output. */
export type InTurn = <T>(work: () => T) => Promise<Awaited<T>>;

const SLICE_MS = 100;

/**
 * Lets the event loop turn whenever work has blocked it for a while, so that Ctrl+C and timers are heard even when every
 * reply is cached. `throwIfStopped` is called after each such turn.
 */
export function timeSlices(throwIfStopped: () => void): InTurn {
  let blockedMs = 0;
  let turn: Promise<void> | undefined;
  return async <T>(work: () => T): Promise<Awaited<T>> => {
    while (blockedMs > SLICE_MS) {
      // The first may come before the loop has polled for signals.
      turn ??= setImmediate()
        .then(() => setImmediate())
        .then(() => {
          turn = undefined;
          throwIfStopped();
          blockedMs = 0;
        });
      await turn;
    }
    const begun = performance.now();
    let result: T;
    try {
      result = work();
    } finally {
      blockedMs += performance.now() - begun;
    }
    return await result;
  };
}
