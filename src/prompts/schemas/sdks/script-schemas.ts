import * as z from "zod";
import { isObject, parseJson } from "../../../base/json";
import { packageVersion, type Version } from "../../source-code/versions";
import { readJsonSchema } from "../json-schema";
import { addNotice, type MarkedSchema } from "../reading";
import { zod4 } from "../zod/allowlist";
import { readZod } from "../zod/read";
import { optionalFieldError, StrictModeError } from "../zod/strict-mode";
import { zod3 } from "../zod/version3";
import type { Zod3Options } from "../zod/write-version3";
import { isOpen, keysOf, mapAll, oneOfAsAnyOf, plainReference, someSchema, without } from "./transforms";
import type { UserSchema } from "./user-schema";

/** How an SDK writes a schema of each major version of zod. */
export interface ZodWriters {
  3: Zod3Options;
  4(schema: z.ZodType): unknown;
}

/** `zodToJsonSchema` and `z.toJSONSchema`, with no options. */
const PLAIN_ZOD: ZodWriters = { 3: { reused: "pointer" }, 4: (schema) => z.toJSONSchema(schema) };

/** A zod schema as an SDK writes it, or a JSON Schema as it stands. */
export function scriptSchema(userSchema: UserSchema, writers: ZodWriters = PLAIN_ZOD): MarkedSchema {
  const { body, form, context } = userSchema;
  if (form === "json" && body.kind === "map") return readJsonSchema(body, context);
  const { 3: options, 4: write } = form === "json" ? PLAIN_ZOD : writers;
  const [major, minor] = zodVersion(userSchema);
  if (major === 3) return readZod(body, context, zod3(options));
  const schema = readZod(body, context, zod4(write));
  const shifting = (each: MarkedSchema): boolean =>
    Boolean(each.format && each.pattern) || Array.isArray(each.items) || "prefixItems" in each;
  if (
    minor < z.core.version.minor &&
    (someSchema(schema, shifting) || /\.(and|intersection)\(/.test(context.tree.source))
  ) {
    const message = `String formats, tuples and intersections are sent as zod 4.${z.core.version.minor} writes them, and 4.${minor} may differ.`;
    addNotice(body, context, message);
  }
  return mapAll(schema, (each) => asEarlierZod4(each, minor));
}

function zodVersion({ body, context }: UserSchema): Version {
  const { file, source } = context.tree.fileAt?.(body.start) ?? context.tree;
  const stated = packageVersion(file, "zod");
  // Each major version also ships the other, under its own path.
  const named = /["']zod\/v([34])["']/.exec(source)?.[1];
  if (named && Number(named) !== stated?.[0]) return [Number(named), stated ? 0 : Infinity];
  if (!stated) addNotice(body, context, "No package.json gives the version of zod, so the latest is assumed.");
  return stated ?? [4, Infinity];
}

/** Zod lists several types in one keyword since 4.5, and writes a discriminated union as `oneOf` since 4.1. */
function asEarlierZod4(schema: MarkedSchema, minor: number): MarkedSchema {
  const { type } = schema;
  if (minor < 5 && Array.isArray(type))
    return { ...without(schema, "type"), anyOf: type.map((each) => ({ type: each })) };
  return minor < 1 ? oneOfAsAnyOf(schema) : schema;
}

/** Zod 4's own JSON Schema, as plain data. */
export function writtenByZod(schema: z.ZodType, options: Parameters<typeof z.toJSONSchema>[1]): MarkedSchema {
  const json = parseJson(JSON.stringify(z.toJSONSchema(schema, options)));
  return isObject(json) ? json : {};
}

/** How the zod helpers of OpenAI's SDK write a schema. Its Agents SDK and LangChain use those helpers too. */
export function openAiZod(name: string): ZodWriters {
  return {
    3: { reused: "definition", name },
    4: (schema) => mapAll(writtenByZod(schema, { target: "draft-7" }), requiringAll),
  };
}

function requiringAll(schema: MarkedSchema): MarkedSchema {
  const { type, properties, required } = schema;
  if (type !== "object") return oneOfAsAnyOf(plainReference(schema));
  if (isOpen(schema)) throw new StrictModeError("OpenAI's SDK refuses an object whose keys are not all named");
  for (const [key, field] of Object.entries(isObject(properties) ? properties : {})) {
    const nullable =
      isObject(field) &&
      [field, ...[field.anyOf].flat()].some((each) => isObject(each) && [each.type].flat().includes("null"));
    if (!nullable && ![required].flat().includes(key)) throw optionalFieldError(key);
  }
  return { ...schema, required: keysOf(properties) };
}
