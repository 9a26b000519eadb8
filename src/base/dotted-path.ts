import { isObject, type Json, type JsonObject, parsedIfStructure } from "./json";

/** Paths such as `outputs.choices.0.text` or `choices[-1].text`. A key may hold dots, and a cell may hold JSON. */

const stepsOf = (path: string): string[] =>
  (path.includes("[") ? path.replace(/\[(-?\d+)\]/g, ".$1") : path).split(".");

export function valueAtPath(
  root: Json | undefined,
  path: string,
  parse: typeof parsedIfStructure = parsedIfStructure,
): Json | undefined {
  if (isObject(root) && Object.hasOwn(root, path)) return root[path];
  return isObject(root) && !/[.[]/.test(path) ? undefined : follow(root, stepsOf(path), parse);
}

function follow(from: Json | undefined, steps: readonly string[], parse: typeof parsedIfStructure): Json | undefined {
  if (from === undefined || steps.length === 0) return from;
  const node = parse(from);
  if (Array.isArray(node))
    return /^-?\d+$/.test(steps[0] ?? "") ? follow(node.at(Number(steps[0])), steps.slice(1), parse) : undefined;
  for (let taken = 1; isObject(node) && taken <= steps.length; taken++) {
    const key = steps.slice(0, taken).join(".");
    const found = Object.hasOwn(node, key) ? follow(node[key], steps.slice(taken), parse) : undefined;
    if (found !== undefined) return found;
  }
  return undefined;
}

/** The path of each plain value, and of each list. */
export function pathsIn(root: JsonObject): string[] {
  return Object.entries(root).flatMap(([key, cell]) => {
    const value = parsedIfStructure(cell);
    return isObject(value) ? pathsIn(value).map((path) => `${key}.${path}`) : key;
  });
}

/** A copy that has `null` in place of the value at a path. */
export function blankedAtPath(root: JsonObject, path: string): JsonObject {
  const blanked = (from: Json, steps: readonly string[]): Json => {
    if (steps.length === 0) return null;
    if (follow(from, steps, parsedIfStructure) === undefined) return from;
    const node = parsedIfStructure(from);
    if (Array.isArray(node))
      return node.with(Number(steps[0]), blanked(node.at(Number(steps[0])) ?? null, steps.slice(1)));
    const entries = Object.entries(isObject(node) ? node : {}).map(([key, value]) => {
      const taken = key.split(".").length;
      return [key, key === steps.slice(0, taken).join(".") ? blanked(value, steps.slice(taken)) : value];
    });
    return Object.fromEntries(entries);
  };
  const copy = blanked(root, stepsOf(path));
  return isObject(copy) ? copy : root;
}

/** Gathers the keys under a prefix, such as `llm.tools.0.name`, into the object or list that was flattened. */
export function unflattened(flat: JsonObject, prefix: string): Json | undefined {
  if (Object.hasOwn(flat, prefix)) return parsedIfStructure(flat[prefix] ?? null);
  const start = `${prefix}.`;
  const inner = Object.keys(flat)
    .filter((key) => key.startsWith(start))
    .map((key): [string, Json] => [key.slice(start.length), flat[key] ?? null]);
  return inner.length === 0 ? undefined : nested(inner);
}

function nested(entries: readonly [string, Json][]): Json {
  const groups = new Map<string, [string, Json][]>();
  for (const [key, value] of entries) {
    const [first = "", ...rest] = key.split(".");
    groups.set(first, [...(groups.get(first) ?? []), [rest.join("."), value]]);
  }
  const children = [...groups].map(([key, inner]): [string, Json] => [
    key,
    inner[0]?.[0] === "" ? inner[0][1] : nested(inner),
  ]);
  return children.every(([key]) => /^\d+$/.test(key))
    ? children.sort(([a], [b]) => Number(a) - Number(b)).map(([, value]) => value)
    : Object.fromEntries(children);
}
