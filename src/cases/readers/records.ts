import { isObject, type Json, type JsonObject } from "../../base/json";
import { type Location, Problem } from "../../base/problem";
import type { Row } from "../case";
import { chatRow, isConversation } from "./chat";

const EXAMPLE = '{"input": "…", "expected": "…"}';

/** The cases of a JSON or YAML file, and the key path to them. The file is a list, or an object that holds one list. */
export function listOfCases(value: Json, file: string): { items: Json[]; path: string[] } {
  if (isConversation(isObject(value) ? value.messages : value)) return { items: [value], path: [] };
  if (Array.isArray(value)) return { items: value, path: [] };
  const lists = Object.entries(isObject(value) ? value : {}).flatMap(([key, items]) =>
    Array.isArray(items) ? { items, path: [key] } : [],
  );
  // A list that holds no objects, such as tags beside the cases, does not count.
  const [only, ...others] = lists.length > 1 ? lists.filter(({ items }) => items.some(isObject)) : lists;
  if (only && others.length === 0) return only;
  throw new Problem(
    only
      ? `The file has several lists: ${[only, ...others].map(({ path }) => `"${path}"`).join(", ")}. Give each a file of its own.`
      : `The file has no list of cases. Write one, as in [${EXAMPLE}].`,
    { file },
  );
}

/**
 * Returns a converter from one file's items to rows. Keys that differ only in case or outer spaces name the same
 * column.
 */
export function recordReader(): (item: Json, location: Location, index: number) => Row {
  const firstSpellings = new Map<string, string>();
  const columns = new Map<string, string>();
  const columnOf = (key: string): string => {
    const known = columns.get(key);
    if (known !== undefined) return known;
    const folded = key.trim().toLowerCase();
    const column = firstSpellings.get(folded) ?? key.trim();
    firstSpellings.set(folded, column);
    columns.set(key, column);
    return column;
  };
  const aligned = (values: JsonObject): JsonObject => {
    if (Object.keys(values).every((key) => columnOf(key) === key)) return values;
    const nameOf = (key: string): string => (Object.hasOwn(values, columnOf(key)) ? key : columnOf(key));
    return Object.fromEntries(Object.entries(values).map(([key, value]) => [nameOf(key), value]));
  };
  return (item, location, index) => {
    const values = isConversation(item) ? { messages: item } : item;
    if (!isObject(values)) {
      throw new Problem(`Case ${index + 1} is not an object. Give its values names, as in ${EXAMPLE}.`, location);
    }
    return chatRow(aligned(values), location);
  };
}
