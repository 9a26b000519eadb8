import { writeFile } from "node:fs/promises";
import path from "node:path";
import { isMap, isNode, isScalar, isSeq, parseDocument, stringify, type YAMLMap } from "yaml";
import { encodeText, readTextFile } from "../../base/files/text-file";
import type { Json } from "../../base/json";
import { Problem } from "../../base/problem";
import { type Splice, spliced } from "../../prompts/splice";
import { parseSuite } from "../schema/parse";
import { type Described, settingFor } from "./write";

/**
 * Small text edits of a user's suite file. Serializing the YAML again would reformat its numbers and move its comments.
 */

/** The edits that add a passage to the suite's `keep`. */
export function addingKept(file: string, source: string, text: string): Splice[] {
  if (parseSuite(source, file).settings.keep?.includes(text)) return [];
  const [top, item] = [topOf(source), JSON.stringify(text)];
  const list = top.get("keep", true);
  if (!isSeq(list) || !list.range) return checked(file, source, addingKey(source, top, "keep", [item]));
  const [start] = list.range;
  const indent = source.slice(source.lastIndexOf("\n", start) + 1, start);
  const insertion = list.flow
    ? { start: start + 1, end: start + 1, insert: list.items.length > 0 ? `${item}, ` : item }
    : { start, end: start, insert: `- ${item}\n${indent}` };
  return checked(file, source, insertion);
}

/** The edits that make the suite send a schema or a tool with its prompt. */
export function settingSchema(file: string, source: string, schema: Described): Splice[] {
  parseSuite(source, file);
  const setting = settingFor(schema, path.dirname(file));
  if ("tools" in setting) return checked(file, source, settingKey(source, "tools", setting.tools));
  const [top, value] = [topOf(source), JSON.stringify(setting.schema)];
  const old: unknown = top.get("schema", true);
  const range = isNode(old) ? old.range : undefined;
  return checked(
    file,
    source,
    range ? { start: range[0], end: range[1], insert: value } : addingKey(source, top, "schema", value),
  );
}

/** The suite's text with these keys set, and every other line as it was. */
export function withKeys(file: string, source: string, values: Record<string, Json | undefined>): string {
  parseSuite(source, file);
  const amended = Object.entries(values).reduce(
    (text, [key, value]) =>
      value === undefined ? text : spliced(text, checked(file, text, settingKey(text, key, value))),
    source,
  );
  parseSuite(amended, file);
  return amended;
}

function settingKey(source: string, key: string, value: Json): Splice {
  const top = topOf(source);
  const pair = top.items.find((item) => isScalar(item.key) && item.key.value === key);
  const [start] = (isNode(pair?.key) && pair.key.range) || [];
  const [, end] = (isNode(pair?.value) && pair.value.range) || [];
  const isNew = start === undefined || end === undefined;
  if (top.flow)
    return isNew
      ? addingKey(source, top, key, JSON.stringify(value))
      : { start, end, insert: `"${key}": ${JSON.stringify(value)}` };
  const block = stringify({ [key]: value }, { lineWidth: 0 }).replaceAll("\n", /\r?\n/.exec(source)?.[0] ?? "\n");
  if (isNew)
    return { start: source.length, end: source.length, insert: `${source.endsWith("\n") ? "" : "\n"}${block}` };
  return { start, end, insert: source[end - 1] === "\n" ? block : block.trimEnd() };
}

/** Sets keys in the file itself. */
export async function amendFile(file: string, values: Record<string, Json | undefined>): Promise<void> {
  const old = await readTextFile(file);
  const text = withKeys(file, old.text, values);
  if (text !== old.text) await writeFile(file, encodeText({ ...old, text }) ?? text);
}

function topOf(source: string): YAMLMap {
  const { contents } = parseDocument(source);
  if (!isMap(contents)) throw new Error("A suite that parsed is not a map.");
  return contents;
}

function addingKey(source: string, top: YAMLMap, key: string, value: string | [item: string]): Splice {
  if (top.flow) {
    const start = (top.range?.[0] ?? 0) + 1;
    return { start, end: start, insert: `"${key}": ${Array.isArray(value) ? `[${value}]` : value}, ` };
  }
  const insert = `${source.endsWith("\n") ? "" : "\n"}${key}:${Array.isArray(value) ? "\n  -" : ""} ${value}\n`;
  return { start: source.length, end: source.length, insert };
}

function checked(file: string, source: string, splice: Splice): Splice[] {
  if (parseDocument(spliced(source, [splice])).errors.length === 0) return [splice];
  throw new Problem(`Burnish cannot edit a suite that is laid out like this. Add by hand: ${splice.insert.trim()}`, {
    file,
  });
}
