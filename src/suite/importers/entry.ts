import * as z from "zod";
import { readTextFile } from "../../base/files/text-file";
import { isObject, type Json } from "../../base/json";
import { type Location, Problem } from "../../base/problem";
import { parseYaml, type YamlOptions } from "../../base/yaml";
import { faultsOf } from "../schema/errors";
import type { ImportNotices } from "./notices";

/** A value in another tool's file, with what is needed to locate it and its children in that file. */
export interface ImportNode {
  /** A key with nothing after it counts as absent. */
  value: Exclude<Json, null> | undefined;
  path: (string | number)[];
  root: Json;
  at(...path: PropertyKey[]): Location;
}

/** The schema of a key that needs no notice: the importer reads it through `child`, or it is only a label. */
export const anyValue = z.unknown().optional();

export function nodeOf(root: Json, at: ImportNode["at"]): ImportNode {
  return { value: root ?? undefined, path: [], root, at };
}

/** YAML, or JSON, which is YAML too. */
export async function readNode(file: string, options?: YamlOptions): Promise<ImportNode> {
  const { value, at } = parseYaml((await readTextFile(file)).text, file, options);
  return nodeOf(value, at);
}

export function locationOf({ at, path }: ImportNode): Location {
  return at(...path);
}

export function child(node: ImportNode, ...steps: (string | number)[]): ImportNode {
  return { ...node, value: valueAt(node.value, steps) ?? undefined, path: [...node.path, ...steps] };
}

export function valueAt(value: Json | undefined, [step, ...rest]: readonly (string | number)[]): Json | undefined {
  if (step === undefined) return value;
  if (Array.isArray(value)) return valueAt(value[Number(step)], rest);
  return isObject(value) && Object.hasOwn(value, step) ? valueAt(value[step], rest) : undefined;
}

/** The items of a list. A single value stands for a list of one. */
export function itemsOf(node: ImportNode): ImportNode[] {
  const items = Array.isArray(node.value) ? node.value.map((_, at) => child(node, at)) : [node];
  return items.filter(({ value }) => value !== undefined);
}

export function parsed<T>({ value, path, at }: ImportNode, schema: z.ZodType<T>): T {
  const given = isObject(value) ? Object.fromEntries(Object.entries(value).filter(([, each]) => each !== null)) : value;
  const result = schema.safeParse(given, { reportInput: true });
  if (result.success) return result.data;
  const [fault] = faultsOf(result.error.issues, path);
  throw new Problem(fault?.message ?? "This is not valid. Correct it.", at(...(fault?.path ?? path)));
}

/** Parses a map, and adds a notice for every key that the schema lacks, so that no key is ignored silently. */
export function fieldsOf<T>(node: ImportNode, schema: z.ZodType<T> & { shape: object }, notices: ImportNotices): T {
  const fields = parsed({ ...node, value: node.value ?? {} }, schema);
  for (const key of Object.keys(node.value ?? {})) {
    if (Object.hasOwn(schema.shape, key)) continue;
    notices.add(locationOf(child(node, key)), `"${key}" is not used: Burnish has nothing like it.`);
  }
  return fields;
}
