import { setTimeout as sleep } from "node:timers/promises";
import type { Locator } from "playwright-core";

export async function timed(work: () => Promise<unknown>): Promise<number> {
  const begun = performance.now();
  await work();
  return performance.now() - begun;
}

/** Playwright's own waits back off to half a second. */
export async function shown(what: Locator): Promise<void> {
  for (let tries = 0; !(await what.isVisible().catch(() => false)); tries++) {
    if (tries > 3000) throw new Error(`The panel never showed ${what}.`);
    await sleep(20);
  }
}
