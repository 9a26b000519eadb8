import path from "node:path";
import { readTextFile } from "../../../base/files/text-file";
import { isObject, type Json, type JsonObject } from "../../../base/json";
import { Problem } from "../../../base/problem";
import { count } from "../../../base/text/wording";
import { placeholdersIn } from "../../../prompts/templates/template";
import { child, type ImportNode, itemsOf, locationOf, readNode } from "../entry";
import { followed, type ImportContext, isReference, requiredFiles, whyUnread } from "./files";

/** Each variable of a test, by name. */
export type Vars = ReadonlyMap<string, ImportNode>;

const MOST_COMBINATIONS = 100_000;
const MEDIA = /\.(?:pdf|png|jpe?g|gif|webp|bmp|tiff?|svg|avif|heic|ico|mp[34]|m4a|wav|ogg|flac|aac|webm|mov|avi|mkv)$/i;

/** `vars` is a map, or names files of maps, relative to the file that it stands in. */
export async function varsIn(node: ImportNode): Promise<Vars> {
  const vars = new Map<string, ImportNode>();
  const folder = path.dirname(locationOf(node).file);
  for (const item of itemsOf(node)) {
    const sources =
      typeof item.value === "string"
        ? await Promise.all((await requiredFiles(item.value, item, folder)).map((file) => readNode(file)))
        : [await followed(item, folder)];
    for (const source of sources) {
      if (!isObject(source.value)) throw new Problem('"vars" must be a map of names and values.', locationOf(source));
      for (const name of Object.keys(source.value)) vars.set(name, child(source, name));
    }
  }
  return vars;
}

/** The values of each case that a test expands to. There are no cases if a variable cannot be read. */
export async function combinationsOf(vars: Vars, expand: boolean, context: ImportContext): Promise<JsonObject[]> {
  let combinations: JsonObject[] = [{}];
  for (const [name, node] of vars) {
    const { value } = node;
    // Only a list of texts is expanded. Any other list is one value, for a template to loop over.
    const expands = expand && Array.isArray(value) && typeof value[0] === "string";
    const choices: Json[] = [];
    for (const choice of expands ? itemsOf(node) : [node]) choices.push(...(await valuesOf(choice, vars, context)));
    if (combinations.length * choices.length > MOST_COMBINATIONS) {
      throw new Problem(
        `The lists of this test make over ${count(MOST_COMBINATIONS, "case")}. Shorten them, or set "disableVarExpansion" in its options.`,
        locationOf(node),
      );
    }
    combinations = combinations.flatMap((values) => choices.map((choice) => ({ ...values, [name]: choice })));
  }
  return combinations;
}

async function valuesOf(node: ImportNode, vars: Vars, { folder, notices }: ImportContext): Promise<Json[]> {
  const { value = null } = node;
  if (typeof value !== "string") return [value];
  if (!isReference(value) && !value.startsWith("package:")) {
    if (placeholdersIn(value).some(({ name, double }) => double && (vars.has(name) || name.startsWith("env.")))) {
      notices.add(
        locationOf(node),
        "A variable inside this value is sent as it stands: Burnish never reads a value as a template.",
      );
    }
    // As promptfoo does, so that a YAML block does not end in a line break.
    return [value.replace(/\n$/, "")];
  }
  const why = whyUnread(value) ?? (MEDIA.test(value) ? "it is not text" : undefined);
  if (why) {
    notices.add(locationOf(node), `Cases that need ${value} are left out: ${why}.`);
    return [];
  }
  return Promise.all((await requiredFiles(value, node, folder)).map(contentOf));
}

async function contentOf(file: string): Promise<string> {
  return /\.ya?ml$/i.test(file) ? JSON.stringify((await readNode(file)).root) : (await readTextFile(file)).text.trim();
}
