import path from "node:path";
import { type Document, isScalar } from "yaml";
import { isObject, type Json } from "../../base/json";
import { closeMatch, NameNotFound, Problem, suggest } from "../../base/problem";
import { entriesAlong, inspectYaml } from "../../base/yaml";
import { callNamesIn } from "../../calls";
import { expand, type Place, parsePlace, resolvePath } from "../../prompts/place";
import { listSchemas, readSchema } from "../../prompts/schemas";
import { existingFile } from "../cases/data";
import { suiteSchema } from "../schema";
import type { SettingFault } from "../schema/errors";
import { checkSettings, keepsSpelling } from "../schema/parse";
import { fileKindAt, type OpenSuite, takesName } from "./files";
import { loadFaults } from "./load-faults";
import { type Range, rangeOf, type Word, wordsIn } from "./nodes";
import { keysAt } from "./outline";

export interface Diagnostic {
  message: string;
  range: Range;
  /** The word that was probably meant, to put in the range's place. */
  fix: string | undefined;
}

/** All that is wrong with a suite: its YAML, its keys, the files that it names, and what a run would refuse. */
export async function diagnose(suite: OpenSuite): Promise<Diagnostic[]> {
  const { document, value, faults } = inspectYaml(suite.text, { spelled: keepsSpelling });
  // The parser can only guess at broken YAML, and errors about that guess would mislead.
  if (faults.length > 0) return faults.map(({ reason, ...range }) => ({ message: reason, range, fix: undefined }));

  const ofSettings = checkSettings(value).faults;
  const diagnostics = ofSettings.map((fault) => located(fault, document));
  const known = ofSettings.map((fault) => fault.path);
  for (const word of wordsIn(document.contents)) {
    const diagnostic = await fileDiagnostic(suite, word, value);
    if (!diagnostic) continue;
    diagnostics.push(diagnostic);
    known.push(word.path);
  }
  for (const fault of isObject(value) ? await loadFaults(suite, value, known) : [])
    diagnostics.push(located(fault, document));
  return diagnostics.sort((a, b) => a.range.start - b.range.start);
}

function located({ path: at, on, message, meant }: SettingFault, document: Document): Diagnostic {
  const entries = entriesAlong(document, at);
  const { key, value } = entries.at(-1) ?? {};
  const there = entries.length === at.length;
  const onWord = there && (on === "key" ? key : isScalar(value) && value.source !== "" ? value : undefined);
  // An error about a whole list or map is marked on its key, so that the lines below stay readable.
  const marked = onWord || key || value || wordsIn(document.contents).next().value?.node;
  const keyNames = (): string[] => keysAt(at.slice(0, -1)).map(({ name }) => name);
  const fix = on === "key" ? closeMatch(String(at.at(-1)), keyNames()) : meant;
  return { message, range: rangeOf(marked), fix: onWord ? fix : undefined };
}

async function fileDiagnostic(suite: OpenSuite, word: Word, settings: Json): Promise<Diagnostic | undefined> {
  const { node, path: at, isKey } = word;
  const kind = isKey ? undefined : fileKindAt(at);
  if (!kind || typeof node.value !== "string" || node.value === "") return undefined;
  const folder = path.dirname(suite.file);
  const place = takesName(kind) ? parsePlace(node.value, folder) : { file: resolvePath(folder, node.value) };
  const whole = rangeOf(node);
  const hash = place.name === undefined ? whole.end : suite.text.lastIndexOf("#", whole.end - 1);

  let range = { ...whole, end: hash };
  try {
    existingFile({ at: () => ({ file: suite.file }) }, place.file, []);
    const source = takesName(kind) ? await suite.sourceOf(place.file) : undefined;
    if (source === undefined) return undefined;
    if (place.name) range = { ...whole, start: hash + 1 };
    if (kind === "call") await findCall(place, source);
    else await (kind === "schema" ? readSchema(place.file, source, place.name) : findPart(place, source, settings));
    return undefined;
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    return { message: error.reason, range, fix: error instanceof NameNotFound ? error.meant : undefined };
  }
}

async function findCall({ file, name }: Place, source: string): Promise<void> {
  const names = await callNamesIn(file, source);
  if (name !== undefined && !names.includes(name))
    throw new NameNotFound(
      `No function or variable at the top of this file is named "${name}". ${suggest(name, names.slice(0, 50))}`,
      closeMatch(name, names.slice(0, 50)),
    );
}

/** Looks for a part as a run would, and throws the same problem if it is not there. */
async function findPart(place: Place, source: string, settings: Json): Promise<void> {
  if (isObject(settings) && settings.evaluator && place.name === undefined) return;
  const selections = suiteSchema.shape.selections.safeParse(isObject(settings) ? settings.selections : undefined);
  if (!selections.success) return;
  const anchor = new Map(Object.entries(selections.data ?? {})).get(place.name ?? "");
  if (!anchor && (await listSchemas(place.file, source)).some(({ name }) => name === place.name)) return;
  await expand({ ...place, anchor }, source).catch(async (error: unknown) => {
    // A variable or a function may have no string of its own, and only join other strings.
    if (anchor || !(await callNamesIn(place.file, source)).includes(place.name ?? "")) throw error;
  });
}
