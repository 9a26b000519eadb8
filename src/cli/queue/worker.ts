import { once } from "node:events";
import path from "node:path";
import glob from "fast-glob";
import { Problem } from "../../base/problem";
import { shownAddress } from "../../integrations/redis/address";
import { work } from "../../integrations/redis/worker";
import { readSuiteFile } from "../../suite/schema/parse";
import { EXIT } from "../exit-codes";
import { inTerminal } from "../shell";
import { harmless, tell } from "../terminal";

interface WorkerFlags {
  concurrency: number;
  yes?: boolean;
}

/** Serves suites until it is interrupted, and then finishes the work in hand. */
export async function worker(given: string[], { concurrency, yes = false }: WorkerFlags): Promise<number> {
  const files = given.length > 0 ? given : await suitesWithQueue();
  const failing = new AbortController();
  const say = (message: string): void => tell(harmless(message));
  const serveOne = (file: string): Promise<void> =>
    inTerminal(path.dirname(file), yes, async (shell) => {
      const served = await work(path.resolve(file), { concurrency, tell: say }, shell);
      say(`Serving ${served.suite} from ${shownAddress(served.url)}, ${concurrency} at a time.`);
      const ending = AbortSignal.any([shell.platform.signal, failing.signal]);
      if (!ending.aborted) await once(ending, "abort");
      say("Finishing the current work. Interrupt again to leave it to other workers.");
      await served.close();
    });
  await Promise.all(files.map(serveOne)).finally(() => failing.abort());
  return EXIT.done;
}

async function suitesWithQueue(): Promise<string[]> {
  const all = await glob("**/*.burnish.{yaml,yml}", { ignore: ["**/node_modules/**"], suppressErrors: true });
  const queued: string[] = [];
  for (const file of all.sort()) {
    const suite = await readSuiteFile(file).catch((error: unknown) => {
      if (!(error instanceof Problem)) throw error;
      tell(harmless(`Skipped: ${error.message}`));
    });
    if (suite?.settings.queue) queued.push(file);
  }
  if (queued.length > 0) return queued;
  throw new Problem(
    'No suite in this folder has a queue. Add one, such as "queue: redis://127.0.0.1:6379", or name a suite.',
  );
}
