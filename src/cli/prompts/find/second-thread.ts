import { availableParallelism } from "node:os";
import { parentPort, Worker, workerData } from "node:worker_threads";
import * as z from "zod";
import { findAll } from "../../../prompts/find";
import { listedAmong } from "../../../prompts/listing/listed";
import { scanFile } from "../../../prompts/listing/scan";
import { type ListingRow, rowsOf } from "./rows";

/** Fewer files than this are listed before a second thread could load its grammars. */
const FEWEST_FILES = 500;

const taskSchema = z.object({ listFromEnd: z.array(z.string()) });

export interface SecondThread {
  /** The rows of the files that the thread has finished so far. */
  done: ReadonlyMap<string, ListingRow[]>;
  stop(): Promise<unknown>;
}

/** Lists files from the last one back, to meet the main thread, which starts at the first and does whatever is left. */
export function startSecondThread(files: readonly string[]): SecondThread {
  const done = new Map<string, ListingRow[]>();
  if (files.length < FEWEST_FILES || availableParallelism() < 2) return { done, stop: async () => {} };
  const worker = new Worker(__filename, { workerData: { listFromEnd: files } });
  worker.on("message", ([file, rows]: [string, ListingRow[]]) => done.set(file, rows));
  // The main thread lists every file that is not done, so a failure here costs only time.
  worker.on("error", () => {});
  return { done, stop: () => worker.terminate() };
}

/** A file that is broken, or whose schemas other files may send, is left to the main thread. */
async function listFromEnd(files: readonly string[]): Promise<void> {
  for (const file of files.toReversed()) {
    const { source, sign, plain } = scanFile(file);
    const found = sign === "prompt" && plain ? await findAll(file, source).catch(() => undefined) : undefined;
    if (!found) continue;
    let needsOthers = false;
    const listed = await listedAmong(file, source, found, () => {
      needsOthers = true;
      return [];
    });
    if (!needsOthers) parentPort?.postMessage([file, rowsOf(source, listed)]);
  }
}

const task = taskSchema.safeParse(workerData).data;
if (task) void listFromEnd(task.listFromEnd);
