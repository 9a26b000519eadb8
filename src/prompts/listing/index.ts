import { readFileSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import { readTextFile } from "../../base/files/text-file";
import { messageOf, Problem } from "../../base/problem";
import { findAll } from "../find";
import type { Found } from "../found";
import { listedAmong } from "./listed";
import { scanFile } from "./scan";
import type { SchemaIndex } from "./schema-index";

/**
 * Lists the prompts of a whole project quickly. Parsing every file would take minutes, so each is first scanned with
 * regular expressions, and only those with a sign of a prompt are parsed. A schema's descriptions are listed only if
 * some file sends that schema to a model, which `SchemaIndex` tracks.
 */

export type FileListing = { file: string; source: string; found: Found[] } | { file: string; problem: Problem };

/** Files are read synchronously, which is several times faster. Other work on the thread gets a turn this often. */
const PAUSE_EVERY_MS = 50;

/** What is listed for each of a project's files, in their order. A file that shows no sign of a prompt is not parsed. */
export async function* listFiles(
  files: readonly string[],
  index: SchemaIndex,
  isDoneElsewhere?: (file: string) => boolean,
): AsyncGenerator<FileListing> {
  const candidates = [];
  for await (const file of withPauses(files)) {
    const scan = scanFile(file);
    index.note(file, scan);
    if (scan.sign || !scan.plain) candidates.push({ file, sign: scan.sign, plain: scan.plain });
  }
  let refreshed = false;
  const sentIn = (file: string): string[] => {
    if (!refreshed) index.refresh(new Set(files));
    refreshed = true;
    return index.sentIn(file);
  };
  for await (const { file, sign, plain } of withPauses(candidates)) {
    if (isDoneElsewhere?.(file) || (plain && sign === "schema" && sentIn(file).length === 0)) continue;
    try {
      const source = plain ? readFileSync(file, "utf8") : (await readTextFile(file)).text;
      yield { file, source, found: await listedAmong(file, source, await findAll(file, source), () => sentIn(file)) };
    } catch (error) {
      const reason = `Cannot read the file's strings: ${messageOf(error)}`;
      yield { file, problem: error instanceof Problem ? error : new Problem(reason, { file }) };
    }
  }
}

async function* withPauses<T>(items: readonly T[]): AsyncGenerator<T> {
  let since = performance.now();
  for (const item of items) {
    yield item;
    if (performance.now() - since < PAUSE_EVERY_MS) continue;
    await setImmediate();
    since = performance.now();
  }
}
