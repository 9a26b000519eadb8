import * as z from "zod";
import { isObject, parseJson } from "../../../base/json";
import { readJsonSchema } from "../json-schema";
import { type Draft, notice } from "../reading";
import { packageVersion, type Version } from "../source-code/versions";
import { readZod } from "../zod/read";
import { optionalFieldError, StrictModeError } from "../zod/strict-mode";
import { zod3 } from "../zod/version3";
import { zod4 } from "../zod/vocabulary";
import type { Writing } from "../zod/write-version3";
import { isOpen, keysOf, mapAll, oneOfAsAnyOf, plainReference, someSchema, without } from "./drafts";
import type { Subject } from "./subject";

/** How an SDK writes a schema of each major version of zod. */
export interface ZodWriters {
  3: Writing;
  4(schema: z.ZodType): unknown;
}

/** `zodToJsonSchema` and `z.toJSONSchema`, with no options. */
const PLAIN_ZOD: ZodWriters = { 3: { reused: "pointer" }, 4: (schema) => z.toJSONSchema(schema) };

/** A zod schema as an SDK writes it, or a JSON Schema as it stands. */
export function scriptSchema(subject: Subject, writers: ZodWriters = PLAIN_ZOD): Draft {
  const { body, form, reading } = subject;
  if (form === "json" && body.kind === "map") return readJsonSchema(body, reading);
  const { 3: writing, 4: write } = form === "json" ? PLAIN_ZOD : writers;
  const [major, minor] = zodVersion(subject);
  if (major === 3) return readZod(body, reading, zod3(writing));
  const schema = readZod(body, reading, zod4(write));
  const shifting = (each: Draft): boolean =>
    Boolean(each.format && each.pattern) || Array.isArray(each.items) || "prefixItems" in each;
  if (
    minor < z.core.version.minor &&
    (someSchema(schema, shifting) || /\.(and|intersection)\(/.test(reading.outline.source))
  ) {
    const message = `String formats, tuples and intersections are sent as zod 4.${z.core.version.minor} writes them, and 4.${minor} may differ.`;
    notice(body, reading, message);
  }
  return mapAll(schema, (each) => asEarlierZod4(each, minor));
}

function zodVersion({ body, reading }: Subject): Version {
  const { file, source } = reading.outline.fileAt?.(body.start) ?? reading.outline;
  const stated = packageVersion(file, "zod");
  // Each major version also ships the other, under its own path.
  const named = /["']zod\/v([34])["']/.exec(source)?.[1];
  if (named && Number(named) !== stated?.[0]) return [Number(named), stated ? 0 : Infinity];
  if (!stated) notice(body, reading, "No package.json gives the version of zod, so the latest is assumed.");
  return stated ?? [4, Infinity];
}

/** Zod lists several types in one keyword since 4.5, and writes a discriminated union as `oneOf` since 4.1. */
function asEarlierZod4(schema: Draft, minor: number): Draft {
  const { type } = schema;
  if (minor < 5 && Array.isArray(type))
    return { ...without(schema, "type"), anyOf: type.map((each) => ({ type: each })) };
  return minor < 1 ? oneOfAsAnyOf(schema) : schema;
}

/** Zod 4's own JSON Schema, as plain data. */
export function writtenByZod(schema: z.ZodType, options: Parameters<typeof z.toJSONSchema>[1]): Draft {
  const json = parseJson(JSON.stringify(z.toJSONSchema(schema, options)));
  return isObject(json) ? json : {};
}

/** The helpers of OpenAI's SDK, which its Agents SDK and LangChain use too. */
export function openAiZod(name: string): ZodWriters {
  return {
    3: { reused: "definition", name },
    4: (schema) => mapAll(writtenByZod(schema, { target: "draft-7" }), requiringAll),
  };
}

function requiringAll(schema: Draft): Draft {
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
