export type Json = string | number | boolean | null | Json[] | JsonObject;
export type JsonObject = { [key: string]: Json };

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function parseJson(text: string): Json | undefined {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** As `parseJson`, but an integer too long for a double stays text, as it does in a data file. */
export function parseExactJson(text: string): Json | undefined {
  const value = parseJson(text);
  if (value === undefined || !/\d{16}/.test(text)) return value;
  const quoteLong = (token: string): string =>
    /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token)) ? `"${token}"` : token;
  return parseJson(text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|[-\d][-+.\deE]*/g, quoteLong));
}

/** The list or object that a text holds as JSON, as a table's cell may. Any other value is returned unchanged. */
export function parsedIfStructure(value: Json): Json {
  return typeof value === "string" && /^\s*[[{]/.test(value) ? (parseJson(value) ?? value) : value;
}

/** As `parsedIfStructure`, for a case's values and answers, whose long integers must keep their digits. */
export function exactIfStructure(value: Json): Json {
  return typeof value === "string" && /^\s*[[{]/.test(value) ? (parseExactJson(value) ?? value) : value;
}

/** A value as it goes into a prompt: text as typed, anything else as JSON. */
export function asText(value: Json): string {
  return typeof value === "string" ? value : JSON.stringify(value);
}

/** The JSON objects inside a text, in order. Models wrap their JSON in prose and code fences. */
export function objectsIn(text: string, parse: typeof parseJson = parseJson): JsonObject[] {
  const found: JsonObject[] = [];
  const opening = /\{\s*["}]/g;
  for (let match = opening.exec(text); match; match = opening.exec(text)) {
    const end = closingBrace(text, match.index);
    const value = end === undefined ? undefined : parse(text.slice(match.index, end + 1));
    if (end === undefined || !isObject(value)) continue;
    found.push(value);
    opening.lastIndex = end + 1;
  }
  return found;
}

function closingBrace(text: string, start: number): number | undefined {
  let depth = 0;
  let quoted = false;
  for (let at = start; at < text.length; at++) {
    const character = text[at];
    if (quoted && character === "\\") at++;
    else if (character === '"') quoted = !quoted;
    else if (!quoted && character === "{") depth++;
    else if (!quoted && character === "}" && --depth === 0) return at;
  }
  return undefined;
}

/** The items of the JSON list in a model's reply. If the list was cut off, the objects in it that are complete. */
export function itemsIn(text: string): Json[] {
  const bare = parseJson(text.slice(text.indexOf("["), text.lastIndexOf("]") + 1));
  const objects = objectsIn(text);
  if (Array.isArray(bare) && (objects.length <= 1 || bare.some(isObject))) return bare;
  return objects;
}

/** Sets a text at a key path. Does nothing if the parent object is missing. */
export function setAt(root: JsonObject, pointer: readonly (string | number)[], text: string): void {
  const step = (node: Json | undefined, key: string | number): Json | undefined =>
    Array.isArray(node) ? node[Number(key)] : isObject(node) ? node[key] : undefined;
  const holder = pointer.slice(0, -1).reduce(step, root);
  if (isObject(holder)) holder[String(pointer.at(-1))] = text;
}

/** Where the JSON string that opens at a place ends. */
export function closingQuote(text: string, opening: number): number {
  for (let at = text.indexOf('"', opening + 1); at >= 0; at = text.indexOf('"', at + 1)) {
    let slashes = 0;
    while (text[at - slashes - 1] === "\\") slashes++;
    if (slashes % 2 === 0) return at;
  }
  return text.length;
}
