import { isObject, type Json, type JsonObject } from "../../base/json";
import { exactText } from "../../base/large-integers";

/** What a recorded request and its reply say, in any of the four protocols. This is for reading, and is never sent. */

export type RequestPath = (string | number)[];

export interface RecordedTurn {
  role: "system" | "user" | "assistant" | "tool";
  /** Its texts, with a line for each tool call. */
  content: string;
  /** Where its texts are in the request. */
  texts: { path: RequestPath; text: string }[];
}

const SYSTEM_KEYS = ["instructions", "system", "systemInstruction", "system_instruction"];
const LIST_KEYS = ["messages", "input", "contents"];
const TEXT_KEYS = ["text", "content", "parts", "output"];

export function turnsIn(request: JsonObject): RecordedTurn[] {
  const turn = (role: RecordedTurn["role"], node: Json, path: RequestPath): RecordedTurn => {
    const texts = textsIn(node, path);
    return {
      role,
      texts,
      content: [texts.map(({ text }) => text).join(""), ...toolLinesIn(node)].filter(Boolean).join("\n"),
    };
  };
  return [
    ...SYSTEM_KEYS.flatMap((key) => (request[key] ? turn("system", request[key], [key]) : [])),
    ...LIST_KEYS.flatMap((key) => {
      const list = request[key];
      if (typeof list === "string") return turn("user", list, [key]);
      return Array.isArray(list) ? list.map((item, at) => turn(roleOf(item), item, [key, at])) : [];
    }),
  ].filter(({ role, content }) => content !== "" || role === "user");
}

export function replyTextOf({ choices, candidates, output, content }: JsonObject): string {
  const [first] = [choices, candidates].filter(Array.isArray).flat();
  const said = isObject(first) ? (first.message ?? first.content) : (output ?? content);
  return textsIn(said, [])
    .map(({ text }) => text)
    .join("");
}

function roleOf(item: Json): RecordedTurn["role"] {
  if (!isObject(item)) return "user";
  const { role, type } = item;
  if (role === "system" || role === "developer") return "system";
  const isResult = (block: JsonObject): boolean => block.type === "tool_result" || "functionResponse" in block;
  const blocks = blocksIn(item);
  if (role === "tool" || String(type).endsWith("_output") || (blocks.length > 0 && blocks.every(isResult)))
    return "tool";
  return role === "user" || (role === undefined && type === undefined) ? "user" : "assistant";
}

function blocksIn({ content, parts, tool_calls }: JsonObject): JsonObject[] {
  return [content, parts, tool_calls].flat().filter(isObject);
}

function textsIn(node: Json | undefined, path: RequestPath): RecordedTurn["texts"] {
  if (typeof node === "string") return [{ path, text: node }];
  if (Array.isArray(node)) return node.flatMap((item, at) => textsIn(item, [...path, at]));
  if (!isObject(node) || node.thought === true || node.type === "reasoning") return [];
  return TEXT_KEYS.flatMap((key) => textsIn(node[key], [...path, key]));
}

function toolLinesIn(node: Json): string[] {
  return (isObject(node) ? [node, ...blocksIn(node)] : []).flatMap((block) => {
    if (isObject(block.functionResponse)) return exactText(block.functionResponse.response ?? "");
    const call = [block.function, block.functionCall, block].filter(isObject).find(({ name }) => name !== undefined);
    const args = call && (call.arguments ?? call.args ?? call.input);
    return call && args !== undefined ? `${call.name}(${exactText(args)})` : [];
  });
}

/** Every text of a request, with its place: those of its messages, and of its tools and its schema. */
export function allTextsIn(request: Json): RecordedTurn["texts"] {
  const texts: RecordedTurn["texts"] = [];
  const visit = (node: Json | undefined, path: RequestPath): void => {
    if (typeof node === "string") texts.push({ path, text: node });
    else if (Array.isArray(node)) for (const [at, item] of node.entries()) visit(item, [...path, at]);
    else if (isObject(node)) for (const key of Object.keys(node)) visit(node[key], [...path, key]);
  };
  visit(request, []);
  return texts;
}

/** The tool calls of a reply, each as `name(arguments)`. */
export function replyCallsOf({ choices, candidates, output, content }: JsonObject): string[] {
  const [first] = [choices, candidates].filter(Array.isArray).flat();
  const said = isObject(first) ? (first.message ?? first.content) : (output ?? { content: content ?? null });
  return [said ?? null].flat().flatMap(toolLinesIn);
}
