import { setTimeout } from "node:timers/promises";

const FIRST_WAIT_MS = 250;

/**
 * Doubles with each failure. The jitter spreads out calls that failed together, and needs no seed, since it changes no
 * result.
 */
export function backoffMs(failures: number, longestMs: number): number {
  return Math.min(longestMs, FIRST_WAIT_MS * 2 ** (failures - 1)) * (0.5 + Math.random() / 2);
}

/** Rejects with the signal's own reason. */
export async function sleep(ms: number, signal: AbortSignal): Promise<void> {
  await setTimeout(ms, undefined, { signal }).catch(() => signal.throwIfAborted());
}
