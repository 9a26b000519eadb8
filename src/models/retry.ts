import { setTimeout as sleep } from "node:timers/promises";
import { CallError } from "./provider";

const FIRST_WAIT_MS = 250;
const LONGEST_WAIT_MS = 30_000;
const TRIES = 5;
/** An endpoint that asks us to wait is alive, and a rate limit's window is about a minute. */
const TRIES_WHEN_ASKED_TO_WAIT = 10;

export async function withRetries<T>(attempt: () => Promise<T>, signal: AbortSignal): Promise<T> {
  for (let tries = 1; ; tries++) {
    try {
      return await attempt();
    } catch (error) {
      if (!(error instanceof CallError) || (error.fault !== "transient" && error.fault !== "unreachable")) throw error;
      if (tries >= (error.waitMs === undefined ? TRIES : TRIES_WHEN_ASKED_TO_WAIT)) throw error;
      // The jitter spreads out calls that failed together. It changes no result, so it needs no seed.
      const backoff = Math.min(LONGEST_WAIT_MS, FIRST_WAIT_MS * 2 ** (tries - 1)) * (0.5 + Math.random() / 2);
      await sleep(Math.max(backoff, error.waitMs ?? 0), undefined, { signal });
    }
  }
}
