import { readFile, stat } from "node:fs/promises";
import path from "node:path";
import ignore, { type Ignore } from "ignore";
import { readTextFile } from "../../base/text-file";
import { findPrompts } from "../../prompts/find";
import type { Listed } from "../protocol";
import { entriesOf } from "./list";
import { skipProblem } from "./reading";

/** A larger file is data or was generated. It still gets its lenses when it is opened. */
const LARGEST_BYTES = 1_000_000;

/** The prompts of each of a folder's files, as they are on disk. A file that git ignores has none. */
export async function scan(root: string, files: readonly string[]): Promise<[string, Listed[]][]> {
  const rules = new Map<string, Ignore>();
  const scanned: [string, Listed[]][] = [];
  for (const file of files) {
    const size = (await stat(file).catch(() => undefined))?.size ?? Number.POSITIVE_INFINITY;
    const wanted = size <= LARGEST_BYTES && !(await isIgnored(root, file, rules));
    scanned.push([file, wanted ? ((await promptsOn(file).catch(skipProblem)) ?? []) : []]);
  }
  return scanned;
}

async function promptsOn(file: string): Promise<Listed[]> {
  const found = await findPrompts(file, (await readTextFile(file)).text);
  return entriesOf(found).map(({ name, kind, tokens, glimpse }) => ({ name, kind, tokens, glimpse }));
}

/** Reads the `.gitignore` files itself, since running git would run what an untrusted repository configures. */
async function isIgnored(root: string, file: string, rules: Map<string, Ignore>): Promise<boolean> {
  const steps = path.relative(root, file).split(path.sep);
  for (let depth = steps.length - 1; depth >= 0; depth--) {
    const list = path.join(root, ...steps.slice(0, depth), ".gitignore");
    const patterns =
      rules.get(list) ?? ignore({ allowRelativePaths: true }).add(await readFile(list, "utf8").catch(() => ""));
    rules.set(list, patterns);
    const { ignored, unignored } = patterns.test(steps.slice(depth).join("/"));
    if (ignored || unignored) return ignored;
  }
  return false;
}
