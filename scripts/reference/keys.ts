import * as z from "zod";
import { modelSchema } from "../../src/providers/settings/schema";
import { checkSchema } from "../../src/suite/schema/checks";
import { code, prose, table } from "./markdown";

type Schema = z.core.JSONSchema.JSONSchema;

/** Schemas that have a table of their own. A key that takes one links to that table, and does not repeat its keys. */
const LINKED = new Map<unknown, string>([
  [modelSchema, "[model](#model-keys)"],
  [checkSchema, "[check](checks.md)"],
]);

const JSON_TYPES = ["string", "number", "boolean", "null", "array", "object"];
const TYPE_NAMES: Record<string, string> = { string: "text", object: "map", array: "list" };

/** A row for each key that a user can write in `schema`, in alphabetical order. Nested keys follow their parent. */
export function keyTable(schema: z.ZodType): string {
  const root = z.toJSONSchema(schema, {
    io: "input",
    override({ zodSchema, jsonSchema }) {
      if (LINKED.has(zodSchema)) jsonSchema.title = LINKED.get(zodSchema);
    },
  });
  return table(["Key", "Type", "Meaning"], rowsOf(root, "", root.$defs ?? {}));
}

/** `definitions` holds the schemas that contain themselves, which JSON Schema can only refer to. */
function rowsOf(schema: Schema, prefix: string, definitions: Record<string, Schema>): string[][] {
  return formsOf(schema).flatMap((form) => {
    const item = itemOf(form);
    if (item) return item.title ? [] : rowsOf(item, prefix.replace(/\.$/, "[]."), definitions);
    const entry = form.additionalProperties;
    if (typeof entry === "object") return entry.title ? [] : rowsOf(entry, `${prefix}NAME.`, definitions);
    return Object.entries(form.properties ?? {})
      .sort(([a], [b]) => a.localeCompare(b, "en"))
      .flatMap(([name, property]) => {
        if (typeof property === "boolean") return [];
        const value = { ...definitions[property.$ref?.replace("#/$defs/", "") ?? ""], ...property };
        const key = prefix + name;
        const row = [code(key), typeOf(value), meaningOf(key, value, form.required?.includes(name) ?? false)];
        return value.title || repeatsKeys(value, form) ? [row] : [row, ...rowsOf(value, `${key}.`, definitions)];
      });
  });
}

/** Whether `child` takes only keys that its parent takes too, as a model's fallback does. */
function repeatsKeys(child: Schema, parent: Schema): boolean {
  const names = formsOf(child).flatMap((form) => Object.keys(form.properties ?? {}));
  return names.length > 0 && names.every((name) => parent.properties?.[name] !== undefined);
}

/** The options of a union, or else the schema itself. */
function formsOf(schema: Schema): Schema[] {
  return schema.anyOf?.flatMap(formsOf) ?? [schema];
}

function itemOf({ items }: Schema): Schema | undefined {
  return typeof items === "object" && !Array.isArray(items) ? items : undefined;
}

function typeOf(schema: Schema): string {
  if (schema.title) return schema.title;
  if (schema.anyOf) {
    const types = [...new Set(schema.anyOf.map(typeOf))];
    return JSON_TYPES.every((type) => types.includes(typeName(type))) ? "any" : types.join(" or ");
  }
  const values = schema.enum ?? (schema.const === undefined ? undefined : [schema.const]);
  if (values) return values.map((value) => code(String(value))).join(", ");
  const linkedItem = itemOf(schema)?.title;
  if (linkedItem) return `list of ${linkedItem}`;
  return [schema.type ?? "any"].flat().map(typeName).join(" or ");
}

export function typeName(jsonType: string): string {
  return TYPE_NAMES[jsonType] ?? jsonType;
}

function meaningOf(key: string, schema: Schema, required: boolean): string {
  if (!schema.description) throw new Error(`The key "${key}" has no description. Give its schema a .describe().`);
  return prose(schema.description) + (required ? " Required." : defaultNote(schema.default));
}

/** The sentence that states a default. An empty text, list or map needs none. */
export function defaultNote(value: unknown): string {
  const spelled = typeof value === "string" ? value : JSON.stringify(value);
  return value === undefined || ["", "[]", "{}"].includes(spelled) ? "" : ` Default: ${code(spelled)}.`;
}
