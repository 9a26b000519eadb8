import * as z from "zod";
import { openAiZod, scriptSchema, type ZodWriters } from "./script-schemas";
import { forcing, JSON_MODE, type SchemaSerializer } from "./serializer";
import { descriptionOf } from "./transforms";
import { givenDescription, nameOf } from "./user-schema";

const AS_TOOL: ZodWriters = { 3: { reused: "pointer" }, 4: (schema) => z.toJSONSchema(closed(schema)) };

/** `withStructuredOutput` and `bindTools` of `ChatOpenAI`. */
export const langChainScript: SchemaSerializer = {
  format: (userSchema, { name = "extract", method = "jsonSchema", strict }) => {
    if (method === "jsonMode") return JSON_MODE;
    const asTool = method === "functionCalling";
    const schema = scriptSchema(userSchema, asTool ? AS_TOOL : asFormat(name));
    const sent = { name, about: givenDescription(userSchema) ?? descriptionOf(schema), schema };
    return asTool
      ? { ...sent, strict: strict ?? null, sentAs: "tool", extra: forcing(name) }
      : { ...sent, strict: userSchema.form === "zod" || (strict ?? null), sentAs: "response_format" };
  },
  tool: (userSchema, { name: given, strict }) => {
    const [name, schema] = [nameOf(userSchema, given), scriptSchema(userSchema, AS_TOOL)];
    const about = givenDescription(userSchema) ?? descriptionOf(schema) ?? { description: `${name} tool` };
    return { name, about, schema, strict: strict ?? null, sentAs: "tool" };
  },
};

function asFormat(name: string): ZodWriters {
  return {
    3: openAiZod(name)[3],
    4: (schema) =>
      z.toJSONSchema(closed(schema), {
        reused: "ref",
        override: ({ jsonSchema }) => {
          jsonSchema.title = name;
        },
      }),
  };
}

/**
 * LangChain copies objects and their wrappers, and forbids extra keys in those reached through objects and arrays
 * alone.
 */
function closed(schema: z.core.$ZodType, closes = true, open: readonly unknown[] = []): z.core.$ZodType {
  const inner = (part: z.core.$ZodType, still = closes): z.core.$ZodType => closed(part, still, [...open, schema]);
  const copy = (changes: object): z.core.$ZodType => {
    const made = z.clone(schema, { ...schema._zod.def, ...changes });
    const meta = z.globalRegistry.get(schema);
    if (meta) z.globalRegistry.add(made, meta);
    return made;
  };
  if (open.includes(schema)) return schema;
  if (schema instanceof z.ZodObject) {
    const shape = Object.fromEntries(
      Object.entries<z.ZodType>(schema.shape).map(([key, field]) => [key, inner(field)]),
    );
    return copy(closes ? { shape, catchall: z.never() } : { shape });
  }
  if (schema instanceof z.ZodArray) return copy({ element: inner(schema.element) });
  const wraps = schema instanceof z.ZodOptional || schema instanceof z.ZodNullable;
  return wraps ? copy({ innerType: inner(schema.unwrap(), false) }) : schema;
}
