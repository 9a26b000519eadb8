import { parseDocument } from "yaml";
import { isObject, type Json } from "../../base/json";
import { frontMatterOf } from "../../prompts/formats/body";
import type { Found } from "../../prompts/found";

/** Something that provides values for a prompt's variables: front matter, a call in code, or a suite's columns. */
export interface VariableSource {
  /** The source's name in messages, such as "the front matter". */
  by: string;
  /** The name that fills a variable, if any does. */
  fills(variable: string): string | undefined;
  names: readonly string[];
  /** The names that exist only to fill the prompt, each with its offset if it is in this file. */
  meant: readonly { name: string; at?: number }[];
}

function variableSource(by: string, names: readonly string[], source: string, from: number): VariableSource {
  const fills = (variable: string): string | undefined => names.find((name) => name === variable.split(/[.[]/)[0]);
  const at = (name: string): number =>
    from + source.slice(from).search(new RegExp(`\\b${name.replace(/\W/g, ".")}\\b`));
  return { by, names, fills, meant: names.map((name) => ({ name, at: at(name) })) };
}

/** Prompty's `inputs`, and Dotprompt's `input.schema`. */
export function inFrontMatter(file: string, source: string): VariableSource | undefined {
  if (!/\.prompty?$/i.test(file)) return undefined;
  const head = frontMatterOf(source);
  const document = parseDocument(head);
  const matter: Json = document.errors.length > 0 ? null : document.toJS();
  const { inputs, input } = isObject(matter) ? matter : {};
  const schema = inputs ?? (isObject(input) ? input.schema : undefined);
  const fields = isObject(schema) && schema.properties ? schema.properties : schema;
  const names = Array.isArray(fields)
    ? fields.flatMap((field) => (isObject(field) && typeof field.name === "string" ? field.name : []))
    : Object.keys(isObject(fields) ? fields : {}).map((key) => key.replace(/[?(].*/, ""));
  if (names.length === 0 || names.includes("")) return undefined;
  return variableSource("the front matter", names, source, Math.max(0, head.search(/^inputs?:/m) + "input:".length));
}

/** The text inside the brackets that open at `start`, with the contents of nested brackets blanked out. */
function argumentsAt(code: string, start: number): string {
  let [depth, text] = [0, ""];
  for (let at = start; at < code.length; at++) {
    const character = code.charAt(at);
    if (")]}".includes(character) && --depth === 0) break;
    text += depth === 1 ? character : " ";
    if ("([{".includes(character)) depth++;
  }
  return text;
}

/** A cache of each file's code with its strings blanked out, since every prompt in the file needs that. */
const masked = new WeakMap<readonly Found[], string>();

function withoutStrings(source: string, all: readonly Found[]): string {
  const letters = source.split("");
  for (const each of all) letters.fill(" ", each.slot.start, each.slot.end);
  return letters.join("").replace(/"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/g, (text) => " ".repeat(text.length));
}

/** Python's `.format(name=…)`, and LangChain's `input_variables`. */
export function inCode(
  file: string,
  source: string,
  { name, slot }: Found,
  all: readonly Found[],
): VariableSource | undefined {
  if (!/\.(?:py|[cm]?[jt]sx?)$/.test(file) || slot.interpolations.length > 0) return undefined;
  if (!/\.format\(|PromptTemplate\(/.test(source)) return undefined;
  const code = masked.get(all) ?? withoutStrings(source, all);
  masked.set(all, code);
  const own = /^\w+$/.test(name) ? `\\b${name}\\b` : "(?!)";

  for (const { 0: opening, index } of code.matchAll(/\bPromptTemplate\((?:\s*\{)?/g)) {
    const start = index + opening.length - 1;
    const call = argumentsAt(code, start);
    const holds = (start < slot.start && slot.end <= start + call.length + 1) || new RegExp(own).test(call);
    const listed = /input_?variables\s*[=:]\s*\[([^\]]*)\]/i.exec(source.slice(start, start + call.length));
    if (!holds || !listed || /partial/i.test(call)) continue;
    return variableSource(
      "its list of input variables",
      listed[1]?.match(/\w+(?=["'])/g) ?? [],
      source,
      start + listed.index,
    );
  }

  const direct = /^[\s)]*\.format\(/.exec(code.slice(slot.end));
  const [named, another] = code.matchAll(new RegExp(`(?<!\\.)${own}\\.format\\(`, "g"));
  const end = direct ? slot.end + direct[0].length : named && !another && named.index + named[0].length;
  if (!end || !file.endsWith(".py")) return undefined;
  const given = argumentsAt(code, end - 1)
    .split(",")
    .filter((each) => each.trim() !== "");
  const names = given.flatMap((each) => /^\s*(\w+)\s*=(?!=)/.exec(each)?.[1] ?? []);
  return names.length > 0 && names.length === given.length
    ? variableSource("the call of format", names, source, end)
    : undefined;
}
