import * as z from "zod";
import { isObject, type Json, parseJson } from "../../../base/json";
import {
  codeOf,
  constant,
  descriptionKeyword,
  follow,
  itemsOf,
  type MarkedSchema,
  notStaticProblem,
  problemAt,
  type SchemaContext,
} from "../reading";
import type { SchemaExpr, SchemaExprOf } from "../syntax/tree";
import { type ZodAdapter, zod4 } from "./allowlist";
import { call, DEFINE_HERE, MARK, schemaOf, withZodErrorsLocated, type ZodContext } from "./calls";

/**
 * Each expression's value, with the steps that it took. Zod detects recursion by identity, so each is built only once.
 */
type Built = Map<SchemaExpr, { value: unknown; steps: number } | "unfinished">;

/** Rebuilds the user's schema with Burnish's own zod, from allowed calls only, and lets zod write the JSON Schema. */
export function readZod(
  expr: SchemaExpr,
  context: SchemaContext,
  zod: ZodAdapter = zod4((schema) => z.toJSONSchema(schema)),
): MarkedSchema {
  const built: Built = new Map();
  const zodContext: ZodContext = {
    ...context,
    zod,
    build: (part) => buildOnce(part, built, zodContext),
    descriptions: [],
  };
  const json = withZodErrorsLocated(expr, zodContext, () => {
    const value = zodContext.build(expr);
    const [object] = zod.factories.get("object") ?? [];
    const schema = follow(expr, zodContext).kind === "map" && typeof object === "function" ? object(value) : value;
    return parseJson(JSON.stringify(zod.write(schemaOf(schema, expr, zodContext))));
  });
  const unmark = (value: Json | undefined): void => {
    if (typeof value !== "object" || value === null) return;
    for (const child of Object.values(value)) unmark(child);
    if (!isObject(value) || typeof value.description !== "string" || !value.description.startsWith(MARK)) return;
    const own = descriptionKeyword(zodContext.descriptions[Number(value.description.slice(1))], zodContext);
    if (own.description === undefined) delete value.description;
    Object.assign(value, own);
  };
  unmark(json);
  return isObject(json) ? json : {};
}

function buildOnce(reference: SchemaExpr, built: Built, zodContext: ZodContext): unknown {
  const expr = follow(reference, zodContext);
  const known = built.get(expr);
  if (known === "unfinished") {
    const reason = `${codeOf(reference, zodContext)} is used in its own definition. Put it in a getter or in z.lazy.`;
    throw problemAt(reference, zodContext, reason);
  }
  if (known) {
    // Zod writes a shared schema out again at each use, so its steps count again.
    zodContext.steps += known.steps;
    return known.value;
  }
  const before = zodContext.steps;
  built.set(expr, "unfinished");
  try {
    const value = buildAnew(expr, zodContext);
    built.set(expr, { value, steps: zodContext.steps - before });
    return value;
  } catch (error) {
    built.delete(expr);
    throw error;
  }
}

function buildAnew(expr: SchemaExpr, zodContext: ZodContext): unknown {
  switch (expr.kind) {
    case "call":
      return withZodErrorsLocated(expr, zodContext, () => call(expr, zodContext));
    case "thunk":
      return () => zodContext.build(expr.value);
    case "pattern":
      return new RegExp(expr.value);
    case "list":
      return itemsOf(expr, zodContext).map((item) => zodContext.build(item));
    case "map":
      return buildMap(expr, zodContext);
    case "member": {
      const owner = zodContext.build(expr.of);
      const open = zodContext.zod.isSchema(owner)
        ? /^(shape|element|options|enum)$/.test(expr.name)
        : isObject(owner) && Object.hasOwn(owner, expr.name);
      if (open) return Reflect.get(Object(owner), expr.name);
      throw notStaticProblem(expr, zodContext, DEFINE_HERE);
    }
    case "text":
    case "scalar":
      return constant(expr, zodContext);
    default:
      throw notStaticProblem(expr, zodContext, DEFINE_HERE);
  }
}

function buildMap(expr: SchemaExprOf<"map">, zodContext: ZodContext): object {
  const map = {};
  for (const { key, value } of expr.entries) {
    if (key === undefined) {
      Object.defineProperties(map, Object.getOwnPropertyDescriptors(zodContext.build(value)));
      continue;
    }
    const content =
      value.kind === "thunk"
        ? { get: () => zodContext.build(value.value) }
        : { value: zodContext.build(value), writable: true };
    Object.defineProperty(map, key, { ...content, enumerable: true, configurable: true });
  }
  return map;
}
