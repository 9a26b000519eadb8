import { isObject, type Json, type JsonObject } from "../../base/json";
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
