import { statSync } from "node:fs";
import path from "node:path";
import glob from "fast-glob";
import { Problem } from "../base/problem";
import { leftOutOf, projectFiles } from "../base/project-files";
import { lineAt, readTextFile } from "../base/text-file";
import { count } from "../base/wording";
import { findAll } from "../prompts/find";
import type { Found } from "../prompts/found";
import { listFiles } from "../prompts/listing";
import { FOREIGN_FOLDERS, isForeign, isInTests, isSearched, isTest } from "../prompts/listing/files";
import { projectOf, SchemaIndex } from "../prompts/listing/schema-index";
import { isSourceCode } from "../prompts/selection";
import { variablesIn } from "../prompts/variables";
import { EXIT } from "./exit-codes";
import { colors, harmless, oneLine, print, printJson, tell, tellWarning } from "./terminal";

interface Listed {
  file: string;
  name: string;
  line: number;
  text: string;
  variables: string[];
  kind: string;
  role?: string;
}

/** The files that a folder or a glob stands for. */
interface Search {
  /** The folder, or the part of the glob before its first wildcard, as the user spelled it. */
  base: string;
  /** Absolute paths. */
  files: string[];
  wantsTests: boolean;
}

export async function find(paths: readonly string[], { json }: { json?: boolean }): Promise<number> {
  const byFile = new Map<string, Listed[]>();
  const passedOver = new Set<string>();
  const indexes = new Map<string, SchemaIndex>();
  for (const spelled of paths) {
    const search = await searchFor(spelled);
    if (!search) {
      byFile.set(path.resolve(spelled), await promptsIn(spelled));
      continue;
    }
    const folder = path.resolve(search.base);
    const files = search.files.filter((file) => !isForeign(folder, file));
    for (const file of files) if (!search.wantsTests && isTest(folder, file)) passedOver.add(file);
    const here = path.join(process.cwd(), path.sep);
    const root = projectOf(folder, folder.startsWith(here) ? process.cwd() : folder);
    const index = indexes.get(root) ?? new SchemaIndex(root);
    indexes.set(root, index);
    const wanted = files.filter((file) => !byFile.has(file) && (search.wantsTests || !isTest(folder, file)));
    for await (const listing of listFiles(wanted, index)) {
      const shown = path.join(search.base, path.relative(folder, listing.file));
      if ("problem" in listing) tellWarning(listing.problem.message.replace(listing.file, shown));
      byFile.set(listing.file, "problem" in listing ? [] : rowsOf(shown, listing.source, listing.found));
    }
    for (const file of wanted) passedOver.delete(file);
  }
  show([...byFile.values()].flat(), json);
  const tests = [...passedOver].filter((file) => !byFile.has(file)).length;
  if (tests > 0) tell(`Passed over ${count(tests, "test file")}. Name a test file or folder to list its prompts.`);
  return EXIT.done;
}

/** `undefined` for what can only be a file. A path that exists is never a glob, so `app/[id]/page.tsx` is a file. */
async function searchFor(spelled: string): Promise<Search | undefined> {
  const kind = kindOf(spelled);
  if (kind === "folder") {
    return {
      base: spelled,
      files: [...projectFiles(path.resolve(spelled), isSearched)],
      wantsTests: isInTests(spelled),
    };
  }
  const pattern = spelled.replaceAll(path.sep, "/");
  if (kind === "file" || !glob.isDynamicPattern(pattern)) return undefined;
  const steps = pattern.split("/");
  const fixed = steps.slice(
    0,
    steps.findIndex((step) => /[*?[{(]/.test(step)),
  );
  const base = fixed.length > 0 ? path.normalize(`${fixed.join("/")}/`) : ".";
  const matches = await glob(steps.slice(fixed.length).join("/"), {
    cwd: base,
    dot: true,
    followSymbolicLinks: false,
    suppressErrors: true,
    ignore: FOREIGN_FOLDERS.map((folder) => `**/${folder}/**`),
  });
  if (matches.length === 0) throw new Problem("No file matches this pattern. Check the path.", { file: spelled });
  const isLeftOut = leftOutOf(path.resolve(base));
  const files = matches.sort().map((match) => path.resolve(base, match));
  return {
    base,
    files: files.filter((file) => isSearched(path.basename(file)) && !isLeftOut(file)),
    wantsTests: isTest("", path.normalize(spelled)),
  };
}

function kindOf(spelled: string): "folder" | "file" | undefined {
  try {
    return statSync(spelled).isDirectory() ? "folder" : "file";
  } catch {
    return undefined;
  }
}

/** Someone who names a file means it: a text file is listed whatever it looks like, and a schema whoever uses it. */
async function promptsIn(file: string): Promise<Listed[]> {
  const source = (await readTextFile(file)).text;
  const found = (await findAll(path.resolve(file), source)).filter(
    ({ kind, slot }) => kind !== "other" || (!isSourceCode(file) && slot.text.trim() !== ""),
  );
  return rowsOf(file, source, found);
}

function rowsOf(file: string, source: string, found: readonly Found[]): Listed[] {
  return found.map(({ name, slot, kind, role }) => ({
    file,
    name,
    line: lineAt(source, slot.start),
    text: slot.text,
    variables: variablesIn(slot),
    kind: kind === "other" ? "prompt" : kind,
    role,
  }));
}

function show(listed: readonly Listed[], json: boolean | undefined): void {
  if (json) printJson(listed);
  else if (listed.length === 0) tell("No prompts were found. A suite can still name any string, as FILE#NAME.");
  else {
    for (const { file, name, line, text, variables } of listed) {
      const uses = variables.length > 0 ? `, with ${variables.join(", ")}` : "";
      print(
        `${colors.bold(harmless(`${file}#${name}`))} ${colors.dim(oneLine(`line ${line}${uses}`, 100))}\n    ${oneLine(text, 100)}`,
      );
    }
  }
}
