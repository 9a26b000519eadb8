import { expect } from "vitest";
import { isObject, type Json } from "../../../src/base/json";
import type { Found } from "../../../src/prompts/found";
import { visitStrings } from "../../../src/prompts/literals/syntaxes";
import { descriptionsInCode, descriptionsInData, readSchema, type Schema } from "../../../src/prompts/schemas";

export async function find(file: string, source: string): Promise<Found[]> {
  const inCode = await visitStrings(file, source, (strings, root) => descriptionsInCode(file, source, strings, root));
  return inCode ?? descriptionsInData(file, source);
}

/** Each description's text, by its name. */
export async function texts(file: string, source: string): Promise<Record<string, string>> {
  return Object.fromEntries((await find(file, source)).map(({ name, slot }) => [name, slot.text]));
}

/** Reads a schema, and checks that a new text for each description changes exactly the places that its pointers name. */
export async function readChecked(file: string, source: string, name?: string): Promise<Schema> {
  const schema = await readSchema(file, source, name);
  const expected = structuredClone(schema.json);
  let edited = source;
  for (const { found, pointers } of schema.descriptions.toReversed()) {
    const text = `Say "${found.name}" \\\n{well}`;
    edited = edited.slice(0, found.slot.start) + found.slot.spell(text) + edited.slice(found.slot.end);
    for (const pointer of pointers) {
      const holder = pointer.slice(0, -1).reduce<Json>((value, step) => Object(value)[step], expected);
      expect(holder).toHaveProperty("description", found.slot.text);
      if (isObject(holder)) holder.description = text;
    }
  }
  const after = await readSchema(file, edited, name);
  expect(after.json).toEqual(expected);
  expect(after.descriptions.map(({ found }) => found.name)).toEqual(schema.descriptions.map(({ found }) => found.name));
  return schema;
}
