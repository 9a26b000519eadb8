import { randomBytes } from "node:crypto";
import { existsSync } from "node:fs";
import { readdir, stat } from "node:fs/promises";
import path from "node:path";
import { Problem } from "../base/problem";
import type { Ended, Started } from "./events";
import { writerOf } from "./journal/lock";
import { JournalReader, readEvents } from "./journal/read";
import { journalIn, rootOf, runFolder, storesAround } from "./store";
import { isSearch } from "./view";

/** A run as a list shows it. Only the first and the last line of the journal are read. */
export interface RunSummary {
  folder: string;
  started: Started;
  ended: Ended | undefined;
  /** Whether a process is writing the run now. */
  live: boolean;
}

const TAIL_BYTES = 16_384;

/** An id that sorts by time, and is short enough to type. */
export function newRunId(now: Date): string {
  return `${now.toISOString().slice(0, 19).replace(/[-:]/g, "").replace("T", "-")}-${randomBytes(2).toString("hex")}`;
}

/** Newest first. A journal that cannot be read is reported and left out, so that it does not hide the others. */
export async function listRuns(
  stores: readonly string[],
  onUnreadable?: (problem: Problem) => void,
): Promise<RunSummary[]> {
  const runs: RunSummary[] = [];
  for (const store of new Set(stores)) {
    for (const run of await readdir(path.join(store, "runs")).catch(() => [])) {
      const folder = runFolder(store, run);
      try {
        const summary = existsSync(journalIn(folder)) ? await summaryOf(folder) : undefined;
        if (summary) runs.push(summary);
      } catch (error) {
        if (!(error instanceof Problem)) throw error;
        onUnreadable?.(error);
      }
    }
  }
  return runs.sort((a, b) => (a.started.at < b.started.at ? 1 : -1));
}

/** The runs that are doing this job on this suite now, in this process or in another. */
export function liveTwinsAmong(runs: readonly RunSummary[], job: Started["job"], suiteFile: string): RunSummary[] {
  return runs.filter(
    ({ live, folder, started }) =>
      live && started.job === job && path.resolve(rootOf(folder), started.suite) === suiteFile,
  );
}

export async function summaryOf(folder: string): Promise<RunSummary | undefined> {
  for await (const [started] of new JournalReader(journalIn(folder)).events()) {
    if (!started) continue;
    if (started.type !== "started") return undefined;
    return { folder, started, ended: await endOf(journalIn(folder)), live: writerOf(folder) !== undefined };
  }
  return undefined;
}

async function endOf(file: string): Promise<Ended | undefined> {
  const event = (await readEvents(file, Math.max(0, (await stat(file)).size - TAIL_BYTES))).at(-1);
  return event?.type === "ended" ? event : undefined;
}

/**
 * The folder of the run that a user names: `last`, an id or either end of one, or a run's folder. With `search`, `last`
 * is the newest search.
 */
export async function findRun(name: string, cwd: string, { search = false } = {}): Promise<string> {
  if (existsSync(journalIn(path.resolve(cwd, name)))) return path.resolve(cwd, name);
  const stores = await storesAround(cwd);
  const exact = stores.map((store) => runFolder(store, name)).find((folder) => existsSync(journalIn(folder)));
  if (exact) return exact;

  const runs = await listRuns(stores);
  const [match, another] =
    name === "last"
      ? runs.filter(({ started }) => !search || isSearch(started)).slice(0, 1)
      : runs.filter(({ started: { run } }) => run.startsWith(name) || run.endsWith(name));
  if (another) throw new Problem(`Several runs match "${name}". Give the whole id, which "burnish runs" shows.`);
  if (match) return match.folder;
  throw new Problem(
    runs.length === 0 || name === "last"
      ? `There are no ${search ? "optimize" : "saved"} runs in ${cwd}. Go to the suite's folder, or start one with "burnish optimize".`
      : `There is no run "${name}". "burnish runs" lists them, and "last" names the newest.`,
  );
}
