import { isObject, type Json, type JsonObject } from "../../base/json";
import { closeMatch, NameNotFound, Problem, suggest } from "../../base/problem";
import type { Found } from "../found";
import { definitionsIn, type SchemaDefinition, usedByOthers } from "./definitions";
import { descriptionsOf } from "./descriptions/find";
import { readJsonSchema } from "./json-schema";
import { readPydantic } from "./pydantic/models";
import {
  addNotice,
  assertUnchanged,
  descriptionKeyword,
  follow,
  type MarkedSchema,
  notStaticProblem,
  type Pointer,
  type SchemaContext,
  schemaContext,
  stripMarks,
} from "./reading";
import { someSchema } from "./sdks/transforms";
import { type SchemaExpr, type SchemaTree, textOf } from "./syntax/tree";
import { unconverted } from "./tools";
import { isZod, isZodShape } from "./zod/descriptions";
import { readZod } from "./zod/read";

export interface Schema {
  name: string;
  /**
   * The JSON Schema that the schema's own library would give. For a tool: its parameters, with its description at the
   * root.
   */
  json: JsonObject;
  /** It is a Pydantic model or a zod schema, which an SDK's `parse` would make strict. */
  fromCode: boolean;
  /** Each pointer is a key path in `json` that ends in `"description"`. */
  descriptions: { found: Found; pointers: Pointer[] }[];
  /** What `json` lacks because only running the file would give it. Each notice names a file and a line. */
  notices: string[];
}

export function schemaIn(file: string, tree: SchemaTree | undefined, name: string | undefined): Schema {
  const definitions = tree ? definitionsIn(tree) : [];
  if (!tree || definitions.every(({ role }) => role === "helper")) {
    throw new Problem(
      "No schema or tool is defined here. Name a file with a zod schema, a Pydantic model, a JSON Schema or a tool, and check its syntax.",
      { file },
    );
  }
  const definition = choose(definitions, name, tree);
  const context = schemaContext(tree);
  assertUnchanged(definition.name, definition.expr, context);
  const { body, description, role } = definition;
  const marked = body ? readBody(body, context) : noParameters();
  const own = role === "tool" ? descriptionKeyword(description, context) : {};

  const named = new Map(descriptionsOf(definitions, tree).map((found) => [found.slot, found]));
  const pointers = new Map<Found, Pointer[]>();
  const json = stripMarks({ ...marked, ...own }, (origin, pointer) => {
    const found = origin.slot && named.get(origin.slot);
    if (found) pointers.set(found, [...(pointers.get(found) ?? []), pointer]);
    else
      addNotice(origin, context, "This description is sent as it is, and not optimized. Write it inside its schema.");
  });
  const descriptions = Array.from(pointers, ([found, places]) => ({ found, pointers: places }));
  descriptions.sort((a, b) => a.found.slot.start - b.found.slot.start);
  return {
    name: definition.name,
    json,
    fromCode: body !== undefined && isParsed(body, json, context),
    descriptions,
    notices: [...context.notices],
  };
}

function choose(
  definitions: readonly SchemaDefinition[],
  name: string | undefined,
  tree: SchemaTree,
): SchemaDefinition {
  const whole = definitions.filter(({ role }) => role !== "helper");
  const used = name === undefined && whole.length > 1 ? usedByOthers(definitions, tree) : undefined;
  const [only, other] = whole.filter((definition) =>
    name === undefined ? !used?.has(definition) : definition.name === name,
  );
  if (only && !other) return only;
  const names = whole.map((definition) => definition.name);
  const location = { file: tree.file };
  if (name === undefined)
    throw new Problem(
      `This file has several schemas. Add # and one of these names to its path: ${names.join(", ")}.`,
      location,
    );
  throw new NameNotFound(
    `No schema or tool is named "${name}". ${suggest(name, names)}`,
    closeMatch(name, names),
    location,
  );
}

function readBody(body: SchemaExpr, context: SchemaContext): MarkedSchema {
  const { tree } = context;
  const expr = follow(unconverted(follow(body, context)), context);
  if (expr.kind === "function" && expr.doc && /^\s*(Args:|Parameters\s*$|:param )/m.test(textOf(expr.doc) ?? "")) {
    const message = "The whole docstring is the tool's description. Its lines on parameters are not moved to them.";
    addNotice(expr.doc, context, message);
  }
  if (expr.kind === "class" || expr.kind === "function") return readPydantic(expr, context, { bareTexts: true });
  if (isZod(expr, tree) || isZodShape(expr, tree)) return readZod(expr, context);
  if (expr.kind !== "map")
    throw notStaticProblem(expr, context, "Define the schema in this file, or name the file that does.");
  return expr.entries.length > 0 ? readJsonSchema(expr, context) : noParameters();
}

/** OpenAI's helper for zod refuses a field that is optional and not nullable, so an application sends that in another way. */
function isParsed(body: SchemaExpr, json: JsonObject, context: SchemaContext): boolean {
  const expr = follow(unconverted(follow(body, context)), context);
  const isNullable = (field: Json | undefined): boolean =>
    isObject(field) &&
    [field, ...[field.anyOf].flat()].some((each) => isObject(each) && [each.type].flat().includes("null"));
  const hasOptional = ({ properties, required }: MarkedSchema): boolean =>
    isObject(properties) &&
    Object.entries(properties).some(([key, field]) => ![required].flat().includes(key) && !isNullable(field));
  return expr.kind === "class" || (isZod(expr, context.tree) && !someSchema(json, hasOptional));
}

function noParameters(): MarkedSchema {
  return { type: "object", properties: {} };
}
