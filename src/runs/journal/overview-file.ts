import { createHash } from "node:crypto";
import { statSync, writeFileSync } from "node:fs";
import { readFile, stat } from "node:fs/promises";
import path from "node:path";
import { journalIn } from "../store";
import type { RunView } from "../view";
import { overviewOf } from "../view/overview";

/**
 * A long run's overview lies beside its journal, so that the panel opens at once. The overview may be deleted, since
 * the journal has it all.
 */

/** Any change to the shape of a view needs a new format number. An overview of another format is ignored. */
const FORMAT = 1;
const LONG_JOURNAL_BYTES = 1_000_000;

const overviewIn = (folder: string): string => path.join(folder, "overview.jsonl");

function headerFor(journalBytes: number, overview: string | Buffer): string {
  return JSON.stringify({ format: FORMAT, journalBytes, sha1: createHash("sha1").update(overview).digest("hex") });
}

export function saveOverview(folder: string, view: RunView, fromBytes = LONG_JOURNAL_BYTES): void {
  try {
    const { size } = statSync(journalIn(folder));
    if (size < fromBytes) return;
    const overview = overviewOf(view);
    writeFileSync(overviewIn(folder), `${headerFor(size, overview)}\n`);
    writeFileSync(overviewIn(folder), overview, { flag: "a" });
  } catch {
    // The panel then reads the journal.
  }
}

/** `undefined` unless the overview is complete and matches the journal's current size. */
export async function readOverview(folder: string): Promise<{ overview: string; journalBytes: number } | undefined> {
  const [bytes, journal] = await Promise.all([readFile(overviewIn(folder)), stat(journalIn(folder))]).catch(() => []);
  if (!bytes || !journal) return undefined;
  const end = bytes.indexOf("\n");
  const body = bytes.subarray(end + 1);
  if (bytes.toString("utf8", 0, end) !== headerFor(journal.size, body)) return undefined;
  return { overview: body.toString(), journalBytes: journal.size };
}
