import path from "node:path";
import { readTextFile } from "../../../base/files/text-file";
import { asText, isObject, type Json, type JsonObject } from "../../../base/json";
import { Problem } from "../../../base/problem";
import { count } from "../../../base/text/wording";
import { child, type ImportNode, itemsOf, locationOf, readNode, valueAt } from "../entry";
import { filled } from "../values";
import { functionAt, isScript } from "./code";
import { followed, type ImportContext, isReference, requiredFiles, whyUnread } from "./files";

/** Each variable of a test, by name. */
export type Vars = ReadonlyMap<string, ImportNode>;

interface VarContext extends ImportContext {
  /** What a variable's function is told of the prompt. */
  promptText: string;
}

/** How deep variables may refer to each other. */
const MOST_LEVELS = 5;
const MOST_COMBINATIONS = 100_000;
const TAG_START = /\{(?:\{|%-?\s*(?:if|for\s.+?\sin))\s*(\w+)/g;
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
export async function combinationsOf(vars: Vars, expand: boolean, context: VarContext): Promise<JsonObject[]> {
  let combinations: JsonObject[] = [{}];
  for (const [name, node] of vars) {
    const { value } = node;
    // Only a list of texts is expanded. Any other list is one value, for a template to loop over.
    const expands = expand && Array.isArray(value) && typeof value[0] === "string";
    const choices: Json[] = [];
    for (const choice of expands ? itemsOf(node) : [node]) choices.push(...(await valuesOf(choice, context)));
    if (combinations.length * choices.length > MOST_COMBINATIONS) {
      throw new Problem(
        `The lists of this test make over ${count(MOST_COMBINATIONS, "case")}. Shorten them, or set "disableVarExpansion" in its options.`,
        locationOf(node),
      );
    }
    combinations = combinations.flatMap((values) => choices.map((choice) => ({ ...values, [name]: choice })));
  }
  const made: JsonObject[] = [];
  for (const values of combinations)
    made.push(withReferences(await withComputed(values, vars, context), vars, context));
  return made;
}

/** Replaces each variable that names a script with what its function returns. */
async function withComputed(values: JsonObject, vars: Vars, { code, promptText }: VarContext): Promise<JsonObject> {
  const computed = { ...values };
  for (const [name, node] of vars) {
    const source = values[name];
    // Only what is written as a script is one, and never the text of a file.
    if (!isReference(source) || !isScript(source) || ![node.value].flat().includes(source)) continue;
    computed[name] =
      (await code.run(source, locationOf(node), async (runner) => {
        const returned = await runner.call(functionAt(source, "get_var"), [name, promptText, computed]);
        const [output, error] = [valueAt(returned, ["output"]), valueAt(returned, ["error"])];
        if (error || !output) throw new Error(asText(error ?? 'it must return { "output": TEXT }'));
        return typeof output === "string" && source.includes(".py") ? output.trim() : output;
      })) ?? "";
  }
  return computed;
}

/** Fills `{{name}}` in the values that the config itself spells out. A value from any other file stays data. */
function withReferences(values: JsonObject, vars: Vars, { file, notices }: ImportContext): JsonObject {
  const resolved = { ...values };
  const own = [...vars].filter(([, node]) => locationOf(node).file === file && ![node.value].flat().some(isReference));
  for (let level = 0; level < MOST_LEVELS; level++) {
    for (const [name] of own) {
      const [value, { [name]: _, ...others }] = [resolved[name], resolved];
      if (typeof value === "string" && value.includes("{{")) resolved[name] = filled(value, others);
    }
  }
  for (const [name, node] of vars) {
    const value = resolved[name];
    const refers = (word: string): boolean => word === "env" || vars.has(word);
    if (typeof value === "string" && [...value.matchAll(TAG_START)].some(([, word = ""]) => refers(word)))
      notices.add(locationOf(node), "A template inside this value is sent as it stands, though promptfoo fills it.");
  }
  return resolved;
}

async function valuesOf(node: ImportNode, { folder, notices }: ImportContext): Promise<Json[]> {
  const { value = null } = node;
  if (typeof value !== "string") return [value];
  // As promptfoo does, so that a YAML block does not end in a line break.
  if (!isReference(value) && !value.startsWith("package:")) return [value.replace(/\n$/, "")];
  if (isScript(value)) return [value];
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
