import { isObject } from "../../../base/json";
import { dedent } from "../../source-code/python-builtins";
import { pythonVersion } from "../../source-code/versions";
import { readJsonSchema } from "../json-schema";
import { readPydantic } from "../pydantic/models";
import type { AnnotationStyle } from "../pydantic/types";
import { addNotice, type MarkedSchema, ORIGIN, type SchemaContext } from "../reading";
import type { SchemaExpr } from "../syntax/tree";
import { sorted, without } from "./transforms";
import type { UserSchema } from "./user-schema";

/** The JSON Schema that Pydantic gives for the user's schema. A schema that is JSON Schema already is read as it is. */
export function pythonSchema(userSchema: UserSchema, style?: AnnotationStyle): MarkedSchema {
  const { body, context } = userSchema;
  if (body.kind === "class" || body.kind === "function") return sorted(readPydantic(body, context, style));
  return body.kind === "map" ? readJsonSchema(body, context) : inResponseKey(userSchema);
}

/** Wraps the user's type in an object with the key `response`, as agent libraries do for a type that is not a model. */
export function inResponseKey({ body, context }: UserSchema): MarkedSchema {
  const fields = [{ name: "response", type: body }];
  const { start, end } = body;
  const holder: SchemaExpr = { start, end, kind: "function", name: "OutputType", decorators: [], items: [], fields };
  return sorted(readPydantic(holder, context));
}

export function docOf(expr: SchemaExpr | undefined): SchemaExpr | undefined {
  return expr?.kind === "function" || expr?.kind === "class" ? expr.doc : undefined;
}

/** A description that an SDK makes from a docstring. */
export function fromDocstring(description: string, doc: SchemaExpr | undefined): MarkedSchema {
  return doc?.kind === "text" && description ? { description, [ORIGIN]: doc } : { description };
}

/**
 * Gives parameters their descriptions from a docstring. A parameter's own description stays, unless `overrule` is set.
 */
export function withParameterTexts(
  schema: MarkedSchema,
  texts: ReadonlyMap<string, string>,
  { doc, overrule }: { doc: SchemaExpr | undefined; overrule?: boolean },
): MarkedSchema {
  const properties = Object.entries(isObject(schema.properties) ? schema.properties : {}).map(([name, own]) => {
    const text = texts.get(name);
    const kept = !text || !isObject(own) || (own.description !== undefined && !overrule);
    return [name, kept ? own : { ...without(own, "description"), ...fromDocstring(text, doc) }];
  });
  return sorted({ ...schema, properties: Object.fromEntries(properties) });
}

/** A docstring as `__doc__` has it. Before Python 3.13, its lines keep their indentation. */
export function rawDocstring(doc: SchemaExpr | undefined, context: SchemaContext): string | undefined {
  if (doc?.kind !== "text") return undefined;
  const { file, source } = context.tree;
  const [, , written] = /^[rR]?("""|'''|"|')([^\\]*)\1$/.exec(source.slice(doc.start, doc.end)) ?? [];
  if (written === undefined) {
    if (doc.value.includes("\n"))
      addNotice(doc, context, "This docstring has escapes, and is sent without its indentation.");
    return doc.value;
  }
  const [first = "", ...rest] = written.split(/\r?\n/);
  const [major = 3, minor = 0] = pythonVersion(file) ?? [];
  if (rest.length === 0) return first;
  if (major > 3 || minor >= 13) return `${first}\n${dedent(rest.join("\n"))}`;
  if (first.trim() && rest.some((line) => line.trim()))
    addNotice(
      doc,
      context,
      "This docstring is sent with its indentation, as before Python 3.13. A .python-version file of 3.13 or later removes it.",
    );
  return [first, ...rest].join("\n");
}
