import path from "node:path";
import { readTextFile } from "../../../base/files/text-file";
import { Problem } from "../../../base/problem";
import { count } from "../../../base/text/wording";
import type { CallCount } from "../../../features/record/count-calls";
import { findAll } from "../../../prompts/find";
import { listFiles } from "../../../prompts/listing";
import { isForeign, isTest } from "../../../prompts/listing/files";
import { projectOf, SchemaIndex } from "../../../prompts/listing/schema-index";
import { isSourceCode } from "../../../prompts/selection";
import { EXIT } from "../../exit-codes";
import { colors, harmless, oneLine, print, printJson, tell, tellWarning } from "../../terminal";
import { type ListingRow, rowsOf } from "./rows";
import { searchFor } from "./search";
import { startSecondThread } from "./second-thread";

type Listed = { file: string } & ListingRow & Partial<CallCount>;

export async function find(
  paths: readonly string[],
  { json, calls }: { json?: boolean; calls?: string },
): Promise<number> {
  const byFile = new Map<string, Listed[]>();
  const tests = new Set<string>();
  const indexes = new Map<string, SchemaIndex>();
  for (const spelled of paths) {
    const search = await searchFor(spelled);
    if (!search) {
      byFile.set(path.resolve(spelled), await listFile(spelled));
      continue;
    }
    const folder = path.resolve(search.base);
    const wanted: string[] = [];
    for (const file of search.files) {
      if (byFile.has(file) || isForeign(folder, file)) continue;
      if (search.wantsTests || !isTest(folder, file)) wanted.push(file);
      else tests.add(file);
    }
    const root = projectOf(folder, folder.startsWith(path.join(process.cwd(), path.sep)) ? process.cwd() : folder);
    const index = indexes.get(root) ?? new SchemaIndex(root);
    indexes.set(root, index);
    const shown = (file: string): string => path.join(search.base, path.relative(folder, file));
    const rows = await listMany(wanted, index, shown);
    for (const file of wanted) byFile.set(file, rows.get(file)?.map((row) => ({ file: shown(file), ...row })) ?? []);
  }
  const listed = [...byFile.values()].flat();
  show(calls === undefined ? listed : await (await import("./calls")).withCalls(listed, calls), json);
  const passed = [...tests].filter((file) => !byFile.has(file)).length;
  if (passed > 0) tell(`Skipped ${count(passed, "test file")}. Name a test file or folder to list its prompts.`);
  return EXIT.done;
}

async function listMany(
  files: readonly string[],
  index: SchemaIndex,
  shown: (file: string) => string,
): Promise<Map<string, ListingRow[]>> {
  const rows = new Map<string, ListingRow[]>();
  const { done, stop } = startSecondThread(files);
  try {
    for await (const listing of listFiles(files, index, (file) => done.has(file))) {
      const { file } = listing;
      if ("problem" in listing) {
        const { reason, location } = listing.problem;
        tellWarning(new Problem(reason, location && { ...location, file: shown(location.file) }).message);
      } else rows.set(file, rowsOf(listing.source, listing.found));
    }
  } finally {
    await stop();
  }
  return new Map([...done, ...rows]);
}

/** Someone who names a file means it: a text file is listed whatever it looks like, and a schema whoever uses it. */
async function listFile(file: string): Promise<Listed[]> {
  const source = (await readTextFile(file)).text;
  const found = (await findAll(path.resolve(file), source)).filter(
    ({ kind, slot }) => kind !== "other" || (!isSourceCode(file) && slot.text.trim() !== ""),
  );
  return rowsOf(source, found).map((row) => ({ file, ...row }));
}

function show(listed: readonly Listed[], json: boolean | undefined): void {
  if (json) printJson(listed);
  else if (listed.length === 0) tell("No prompts were found. A suite can still name any string, as FILE#NAME.");
  else {
    for (const { file, name, line, text, variables, calls, ofOtherVersion } of listed) {
      const sent = `${calls ? `, in ${count(calls, "call")}` : ""}${ofOtherVersion ? `, another version in ${ofOtherVersion}` : ""}`;
      const uses = variables.length > 0 ? `, with ${variables.join(", ")}` : "";
      print(
        `${colors.bold(harmless(`${file}#${name}`))} ${colors.dim(oneLine(`line ${line}${sent}${uses}`, 100))}\n    ${oneLine(text, 100)}`,
      );
    }
  }
}
