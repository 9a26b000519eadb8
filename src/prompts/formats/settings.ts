import { asText, isObject, type Json, type JsonObject } from "../../base/json";
import { parseYaml } from "../../base/yaml";
import { frontMatterOf } from "./body";

/** What a prompt file's front matter sets. */
export function settingsOf(file: string, source: string): JsonObject {
  const { value } = parseYaml(frontMatterOf(source), file);
  return isObject(value) ? value : {};
}

export function objectAt(value: Json | undefined): JsonObject {
  return isObject(value) ? value : {};
}

/** Prompty writes named things as a map, or as a list of objects that each have a `name`. */
export function namedEntries(declared: Json | undefined): [string, Json][] {
  return Array.isArray(declared)
    ? declared.map((each) => [asText(objectAt(each).name ?? ""), each])
    : Object.entries(objectAt(declared));
}
