import path from "node:path";
import { isObject, type Json, type JsonObject } from "../../../base/json";
import { Problem } from "../../../base/problem";
import { readTextFile } from "../../../base/text-file";
import { count } from "../../../base/wording";
import { placeholdersIn } from "../../../prompts/template";
import { child, type Entry, itemsOf, locationOf, readEntry } from "../entry";
import { followed, isReference, type Reading, requiredFiles, whyUnread } from "./files";

/** Each variable of a test, by name. */
export type Vars = ReadonlyMap<string, Entry>;

const MOST_COMBINATIONS = 100_000;
const MEDIA = /\.(?:pdf|png|jpe?g|gif|webp|bmp|tiff?|svg|avif|heic|ico|mp[34]|m4a|wav|ogg|flac|aac|webm|mov|avi|mkv)$/i;

/** `vars` is a map, or names files of maps, relative to the file that it stands in. */
export async function varsIn(entry: Entry): Promise<Vars> {
  const vars = new Map<string, Entry>();
  const folder = path.dirname(locationOf(entry).file);
  for (const item of itemsOf(entry)) {
    const sources =
      typeof item.value === "string"
        ? await Promise.all((await requiredFiles(item.value, item, folder)).map((file) => readEntry(file)))
        : [await followed(item, folder)];
    for (const source of sources) {
      if (!isObject(source.value)) throw new Problem('"vars" must be a map of names and values.', locationOf(source));
      for (const name of Object.keys(source.value)) vars.set(name, child(source, name));
    }
  }
  return vars;
}

/** The values of each case that a test expands to. There are no cases if a variable cannot be read. */
export async function combinationsOf(vars: Vars, expand: boolean, reading: Reading): Promise<JsonObject[]> {
  let combinations: JsonObject[] = [{}];
  for (const [name, entry] of vars) {
    const { value } = entry;
    // Only a list of texts is expanded. Any other list is one value, for a template to loop over.
    const expands = expand && Array.isArray(value) && typeof value[0] === "string";
    const choices: Json[] = [];
    for (const choice of expands ? itemsOf(entry) : [entry]) choices.push(...(await valuesOf(choice, vars, reading)));
    if (combinations.length * choices.length > MOST_COMBINATIONS) {
      throw new Problem(
        `The lists of this test make over ${count(MOST_COMBINATIONS, "case")}. Shorten them, or set "disableVarExpansion" in its options.`,
        locationOf(entry),
      );
    }
    combinations = combinations.flatMap((values) => choices.map((choice) => ({ ...values, [name]: choice })));
  }
  return combinations;
}

async function valuesOf(entry: Entry, vars: Vars, { folder, notices }: Reading): Promise<Json[]> {
  const { value = null } = entry;
  if (typeof value !== "string") return [value];
  if (!isReference(value) && !value.startsWith("package:")) {
    if (placeholdersIn(value).some(({ name, double }) => double && (vars.has(name) || name.startsWith("env.")))) {
      notices.add(
        locationOf(entry),
        "A variable inside this value is sent as it stands: Burnish never reads a value as a template.",
      );
    }
    // As promptfoo does, so that a YAML block does not end in a line break.
    return [value.replace(/\n$/, "")];
  }
  const why = whyUnread(value) ?? (MEDIA.test(value) ? "it is not text" : undefined);
  if (why) {
    notices.add(locationOf(entry), `Cases that need ${value} are left out: ${why}.`);
    return [];
  }
  return Promise.all((await requiredFiles(value, entry, folder)).map(contentOf));
}

async function contentOf(file: string): Promise<string> {
  return /\.ya?ml$/i.test(file) ? JSON.stringify((await readEntry(file)).root) : (await readTextFile(file)).text.trim();
}
