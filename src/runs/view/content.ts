import { asText, isObject, type Json, parsedIfStructure, parseJson } from "../../base/json";

/** Finds the conversations and tool calls in a journal's texts, so that they can be drawn as such. */

export type ContentPiece =
  | { kind: "text"; text: string }
  | { kind: "message"; role: string; pieces: ContentPiece[] }
  | { kind: "call"; name: string; fields: Field[] };

export type Field = [name: string, value: string];

/** A longer text is shown as it is. */
const MOST_CHARACTERS = 20_000;
const ARGUMENT_KEYS = ["args", "arguments", "input", "parameters"];

export function contentOf(text: string): ContentPiece[] {
  if (text.length > MOST_CHARACTERS || !/[[{]/.test(text)) return [{ kind: "text", text }];
  const whole = structureOf(parseJson(text));
  if (whole) return whole;
  const pieces: ContentPiece[] = [];
  // A case's input has a line for each column, and a column may hold JSON that runs over several lines.
  for (const chunk of text.split(/\n(?=[\w.-]+(?:: |\())|(?<=\}\))\n/)) {
    const last = pieces.at(-1);
    const found = inChunk(chunk);
    if (found) pieces.push(...found);
    else if (last?.kind === "text") last.text += `\n${chunk}`;
    else pieces.push({ kind: "text", text: chunk });
  }
  return withLastTurn(pieces);
}

/** Beside a history, a single other column is what the user says next. */
function withLastTurn(pieces: ContentPiece[]): ContentPiece[] {
  const [column, another] = pieces.filter((piece) => piece.kind === "text");
  const [, said] = /^[\w.-]+: (.*)$/s.exec(column?.text ?? "") ?? [];
  if (said === undefined || another || /\n[\w.-]+: /.test(said) || pieces.every(({ kind }) => kind !== "message"))
    return pieces;
  const turn: ContentPiece = { kind: "message", role: "user", pieces: [{ kind: "text", text: said }] };
  return [...pieces.filter((piece) => piece !== column), turn];
}

function inChunk(chunk: string): ContentPiece[] | undefined {
  const [, name, args = ""] = /^([\w.-]+)\((\{.*\})\)$/s.exec(chunk.trimEnd()) ?? [];
  const given = name === undefined ? undefined : parseJson(args);
  if (name !== undefined && given !== undefined) return [{ kind: "call", name, fields: fieldsOf(given) }];
  const [, value] = /^[\w.-]+: ([[{].*)$/s.exec(chunk) ?? [];
  return value === undefined ? undefined : structureOf(parseJson(value));
}

function structureOf(value: Json | undefined): ContentPiece[] | undefined {
  const items = Array.isArray(value)
    ? value
    : isObject(value) && Array.isArray(value.messages)
      ? value.messages
      : [value];
  const pieces = items.flatMap((item) => messageOf(item) ?? callOf(item) ?? []);
  return pieces.length > 0 && pieces.length === items.length ? pieces : undefined;
}

function messageOf(item: Json | undefined): ContentPiece | undefined {
  if (!isObject(item) || typeof item.role !== "string") return undefined;
  const { role, content, tool_calls = item.calls } = item;
  if (content === undefined && tool_calls === undefined) return undefined;
  const pieces = [content ?? [], tool_calls ?? []].flat().map((block): ContentPiece => {
    const inner = isObject(block) ? (block.text ?? block.content ?? `[${asText(block.type ?? "attachment")}]`) : block;
    return callOf(block) ?? { kind: "text", text: role === "tool" ? readable(asText(inner)) : asText(inner) };
  });
  return { kind: "message", role, pieces };
}

/** An object with other keys too, such as an answer that has a "name", is no call. */
function callOf(item: Json | undefined): ContentPiece | undefined {
  const call = isObject(item) && isObject(item.function) ? item.function : item;
  if (!isObject(call)) return undefined;
  const { name, id, type, echo, ...rest } = call;
  const [key = "", other] = Object.keys(rest);
  if (typeof name !== "string" || !ARGUMENT_KEYS.includes(key) || other !== undefined) return undefined;
  return { kind: "call", name, fields: fieldsOf(parsedIfStructure(rest[key] ?? {})) };
}

/** A value's leaves, each under its dotted path. A list of plain values is one leaf. */
export function fieldsOf(value: Json, path = ""): Field[] {
  if (Array.isArray(value) && value.every((item) => typeof item !== "object")) return [[path, value.join(", ")]];
  if (typeof value !== "object" || value === null) return [[path, asText(value)]];
  return Object.entries(value).flatMap(([key, inner]) => fieldsOf(inner, path === "" ? key : `${path}.${key}`));
}

/** A tool's result, with a line for each field if it is JSON. */
export function readable(text: string): string {
  return fieldsOf(parsedIfStructure(text))
    .map(([name, value]) => (name === "" ? value : `${name}: ${value}`))
    .join("\n");
}
