import { messageOf, Problem } from "../../../base/problem";
import {
  addNotice,
  codeOf,
  constant,
  membersOf,
  noticeOmitted,
  notStaticProblem,
  optionalKeyword,
  problemAt,
  type SchemaContext,
} from "../reading";
import { entriesOf, entryOf, lastNameOf, type SchemaExpr, type SchemaExprOf } from "../syntax/tree";
import { INVISIBLE, METHODS, OPTIONS, type ZodAdapter, type ZodSchema } from "./allowlist";
import { isZodItself } from "./descriptions";

export interface ZodContext extends SchemaContext {
  zod: ZodAdapter;
  /** Evaluates an expression to a zod schema, or to plain data that is an argument for one. */
  build(expr: SchemaExpr): unknown;
  /**
   * Zod gets `MARK` and an index into this list in place of each description, so its output shows where each one went.
   */
  descriptions: SchemaExpr[];
}

export const MARK: string = "\0";
export const DEFINE_HERE: string = "Define it in this file, with zod's own functions and values that are written out.";

export function withZodErrorsLocated<T>(expr: SchemaExpr, zodContext: ZodContext, act: () => T): T {
  try {
    return act();
  } catch (error) {
    if (error instanceof Problem) throw error;
    const reason = `Zod makes no JSON Schema of ${codeOf(expr, zodContext)}: ${messageOf(error)}. Correct or simplify it.`;
    throw Object.assign(problemAt(expr, zodContext, reason), { cause: error });
  }
}

export function schemaOf(value: unknown, expr: SchemaExpr, zodContext: ZodContext): ZodSchema {
  if (zodContext.zod.isSchema(value)) return value;
  throw notStaticProblem(expr, zodContext, DEFINE_HERE);
}

/** Performs the call of a zod function, or of a schema's method, that an expression describes. */
export function call(expr: SchemaExprOf<"call">, zodContext: ZodContext): ZodSchema {
  const { of: callee, items } = expr;
  if (callee.kind !== "member") throw notStaticProblem(expr, zodContext, DEFINE_HERE);
  if (!isZodItself(callee.of))
    return method(schemaOf(zodContext.build(callee.of), callee.of, zodContext), expr, callee, zodContext);
  const name = `${lastNameOf(callee.of)}.${callee.name}`.replace(/^z(od)?\./, "");
  if (name === "preprocess" && items[1]) return schemaOf(zodContext.build(items[1]), expr, zodContext);
  const [make, operands = 0] = zodContext.zod.factories.get(name) ?? [];
  if (typeof make !== "function") {
    throw problemAt(
      expr,
      zodContext,
      `Burnish knows no JSON Schema for z.${name}. Use a type that JSON has, such as z.string() or z.iso.datetime().`,
    );
  }
  // In zod 3, the options may come right after the first argument.
  const count = operands === 2 && items[1]?.kind === "map" ? 1 : operands;
  const schema = schemaOf(make(...argumentsOf(items, count, zodContext)), expr, zodContext);
  return withDescription(schema, entryOf(items[count], "description"), zodContext);
}

function argumentsOf(items: readonly SchemaExpr[], operands: number, zodContext: ZodContext): unknown[] {
  const options = entriesOf(items[operands]).flatMap(({ key = "", value }) =>
    OPTIONS.test(key) ? [[key, constant(value, zodContext)]] : [],
  );
  const values = items.slice(0, operands).map((item) => zodContext.build(item));
  return options.length > 0 ? [...values, Object.fromEntries(options)] : values;
}

function method(
  schema: ZodSchema,
  expr: SchemaExprOf<"call">,
  callee: SchemaExprOf<"member">,
  zodContext: ZodContext,
): ZodSchema {
  const { name } = callee;
  const [first] = expr.items;
  // A chain of calls may span many lines, so messages point at its last link alone.
  const link = { ...expr, start: callee.end - name.length };
  if (name === "describe") return withDescription(schema, first, zodContext);
  if (name === "meta" && first && schema.meta) {
    const keywords = [...membersOf(first, zodContext)].map(([key, value]) =>
      key === "description" ? { description: markOf(value, zodContext) } : optionalKeyword(key, value, zodContext),
    );
    return schema.meta(Object.assign({}, ...keywords));
  }
  const unseen = INVISIBLE.test(name) || name === "transform" ? zodContext.zod.standIn?.(schema, name) : undefined;
  if (unseen || INVISIBLE.test(name)) return unseen ?? schema;
  if (name === "transform") {
    addNotice(link, zodContext, "JSON Schema has no transforms, so the schema asks for the value before this one.");
    return schema;
  }
  const known = METHODS.get(name);
  const apply: unknown = known && Reflect.get(schema, name);
  try {
    if (!known || typeof apply !== "function")
      throw notStaticProblem(link, zodContext, "Say it with zod 4's common methods.");
    const values = argumentsOf(expr.items, known.operands, zodContext);
    // A default that is a function is called here, where a failure can still become a notice.
    return schemaOf(
      Reflect.apply(
        apply,
        schema,
        values.map((value) => (typeof value === "function" ? value() : value)),
      ),
      link,
      zodContext,
    );
  } catch (error) {
    if (!(error instanceof Problem && (known?.refines || name === "check"))) throw error;
    noticeOmitted(link, zodContext);
    return schema;
  }
}

function withDescription(schema: ZodSchema, description: SchemaExpr | undefined, zodContext: ZodContext): ZodSchema {
  return description ? schema.describe(markOf(description, zodContext)) : schema;
}

function markOf(description: SchemaExpr, zodContext: ZodContext): string {
  return MARK + (zodContext.descriptions.push(description) - 1);
}
