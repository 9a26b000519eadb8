import { mkdir } from "node:fs/promises";
import { homedir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { codeOf, isDiskFull, messageOf, Problem } from "../../base/problem";
import type { Environment } from "../settings/environment";

const LOCK_POLL_MS = 250;

/** Where models and the runtime are kept, for all of a user's projects. */
export function cacheFolder(env: Environment, platform: NodeJS.Platform = process.platform): string {
  if (env.BURNISH_HOME) return resolve(env.BURNISH_HOME);
  if (platform === "win32") return join(env.LOCALAPPDATA || join(homedir(), "AppData", "Local"), "burnish");
  const home = env.HOME || homedir();
  if (platform === "darwin") return join(home, "Library", "Caches", "burnish");
  return join(env.XDG_CACHE_HOME || join(home, ".cache"), "burnish");
}

/** Lets one process at a time make `target`. `make` must stop when its signal aborts: the lock may be lost. */
export async function makeAlone(
  target: string,
  signal: AbortSignal,
  make: (signal: AbortSignal) => Promise<void>,
): Promise<void> {
  const lost = new AbortController();
  const onLost = (): void =>
    lost.abort(new Problem("Another run took over this download. Run again.", { file: target }));
  try {
    await mkdir(dirname(target), { recursive: true });
    const release = await waitForLock(target, signal, onLost);
    try {
      await make(AbortSignal.any([signal, lost.signal]));
    } finally {
      if (!lost.signal.aborted) await release();
    }
  } catch (error) {
    signal.throwIfAborted();
    throw error instanceof Problem ? error : diskProblem(error, dirname(target));
  }
}

async function waitForLock(target: string, signal: AbortSignal, onLost: () => void): Promise<() => Promise<void>> {
  // Imported late, because importing it hooks the process's signals.
  const { default: lockfile } = await import("proper-lockfile");
  for (;;) {
    try {
      return await lockfile.lock(target, { realpath: false, onCompromised: onLost });
    } catch (error) {
      if (codeOf(error) !== "ELOCKED") throw error;
      await sleep(LOCK_POLL_MS, undefined, { signal });
    }
  }
}

function diskProblem(error: unknown, folder: string): Problem {
  const code = codeOf(error);
  const reason = isDiskFull(code)
    ? "The disk is full. Free some space and run again, or set BURNISH_HOME to a folder on another disk."
    : `Cannot write here (${messageOf(error)}). Set BURNISH_HOME to a folder that you can write to.`;
  return new Problem(reason, { file: folder });
}
