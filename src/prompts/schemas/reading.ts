import { lineAt } from "../../base/files/text-file";
import { isObject, type Json, type JsonObject } from "../../base/json";
import { LIMITS } from "../../base/limits";
import { Problem } from "../../base/problem";
import { inherits } from "./pydantic/descriptions";
import { lastNameOf, resolve, type SchemaExpr, type SchemaExprOf, type SchemaTree } from "./syntax/tree";

/** Evaluates the expressions of a schema as far as the source shows their values, and reports where it does not. */

/**
 * Marks a schema with the text that its description came from. A symbol survives spreading, and cannot clash with a
 * key.
 */
export const ORIGIN: unique symbol = Symbol("origin");
export type MarkedSchema = JsonObject & { [ORIGIN]?: SchemaExprOf<"text"> };

/** The state of evaluating one schema. */
export interface SchemaContext {
  tree: SchemaTree;
  notices: Set<string>;
  /** How many references were followed. This is limited, since aliases can expand a short file into a huge schema. */
  steps: number;
  /** The variables whose list or map the file later mutates, each with the offset of a mutation. */
  changed: ReadonlyMap<string, number>;
}

const CHANGE =
  /^[ \t]*(\w+)(?:(?:\.\w+|\[[^\]\n]*\])+\s*=(?!=)|(?:\.\w+|\[[^\]\n]*\])*\.(?:push|append|extend|update|insert|pop|remove|splice)\()/gm;

export function schemaContext(tree: SchemaTree): SchemaContext {
  const changed = new Map(Array.from(tree.source.matchAll(CHANGE), (match) => [match[1] ?? "", match.index]));
  return { tree, notices: new Set(), steps: 0, changed };
}

/** Throws if the file mutates a variable's list or map after defining it. */
export function assertUnchanged(name: string, value: SchemaExpr, context: SchemaContext): void {
  const start = value.kind === "list" || value.kind === "map" ? context.changed.get(name) : undefined;
  if (start === undefined) return;
  const reason = `${name} is changed here, and Burnish does not run this file. Give it its whole value where it is defined.`;
  throw problemAt({ ...value, start }, context, reason);
}

export function codeOf(expr: SchemaExpr, { tree }: SchemaContext): string {
  const code = tree.source.slice(expr.start, expr.end).replace(/\s+/g, " ");
  return `\`${code.length > 50 ? `${code.slice(0, 49)}…` : code}\``;
}

export function problemAt(expr: SchemaExpr, context: SchemaContext, reason: string): Problem {
  const { tree } = context;
  const { file, source, shift } = tree.fileAt?.(expr.start) ?? { ...tree, shift: 0 };
  return new Problem(reason, { file, line: lineAt(source, expr.start - shift) });
}

/** The error for an expression that decides the schema's shape, and whose value only running the file would give. */
export function notStaticProblem(expr: SchemaExpr, context: SchemaContext, fix: string): Problem {
  const reason = `Burnish does not run this file, so it cannot tell what ${codeOf(expr, context)} is. ${fix}`;
  return problemAt(expr, context, reason);
}

export function addNotice(expr: SchemaExpr, context: SchemaContext, message: string): void {
  context.notices.add(problemAt(expr, context, message).message);
}

export function noticeOmitted(expr: SchemaExpr, context: SchemaContext, what: string = codeOf(expr, context)): void {
  addNotice(
    expr,
    context,
    `${what} is left out of the schema, as Burnish cannot work it out without running the file.`,
  );
}

export function follow(expr: SchemaExpr, context: SchemaContext): SchemaExpr {
  if (++context.steps > LIMITS.aliasedNodes) {
    throw problemAt(expr, context, "This schema's references expand to over a million values. Make it smaller.");
  }
  const value = resolve(expr, context.tree);
  if (expr.kind === "name") assertUnchanged(expr.name, value, context);
  return value;
}

/** The members of a map, with what is spread into it. */
export function membersOf(expr: SchemaExpr, context: SchemaContext, depth = 0): Map<string, SchemaExpr> {
  const map = follow(expr, context);
  if (map.kind !== "map" || depth > LIMITS.nesting) {
    throw notStaticProblem(expr, context, "Write its keys out in this file.");
  }
  return new Map(
    map.entries.flatMap(({ key, value }) =>
      key === undefined ? [...membersOf(value, context, depth + 1)] : [[key, value]],
    ),
  );
}

/** The items of a list, with what is spread into it. */
export function itemsOf(expr: SchemaExpr, context: SchemaContext, depth = 0): SchemaExpr[] {
  const list = follow(expr, context);
  if (list.kind !== "list" || depth > LIMITS.nesting)
    throw notStaticProblem(expr, context, "Write its values out in this file.");
  return list.items.flatMap((item) => (item.kind === "spread" ? itemsOf(item.of, context, depth + 1) : [item]));
}

/** The value of an expression that is written out in the file. Throws a `Problem` for any other. */
export function constant(expr: SchemaExpr, context: SchemaContext, depth = 0): Json {
  if (depth > LIMITS.nesting) throw tooDeep(expr, context);
  const value = follow(expr, context);
  const inner = (item: SchemaExpr): Json => constant(item, context, depth + 1);
  if (value.kind === "list") return itemsOf(value, context).map(inner);
  if (value.kind === "map")
    return Object.fromEntries([...membersOf(value, context)].map(([key, item]) => [key, inner(item)]));
  if (value.kind === "scalar" || value.kind === "pattern") return value.value;
  if (value.kind === "text" && !value.slot?.interpolations.length) return value.value;
  const owner = value.kind === "member" ? follow(value.of, context) : undefined;
  const member = owner?.kind === "class" ? classConstants(owner, context, depth + 1).get(lastNameOf(value)) : undefined;
  if (member) return member();
  throw notStaticProblem(expr, context, "Write its value out in this file.");
}

/** The members of a Python enum, or a class's constants. Each is evaluated on demand. */
export function classConstants(
  owner: SchemaExprOf<"class">,
  context: SchemaContext,
  depth = 0,
): Map<string, () => Json> {
  const derives = (base: RegExp): boolean => inherits(owner, base, context.tree);
  const members = new Map<string, () => Json>();
  let last = (): Json => 0;
  for (const { name, value } of owner.fields) {
    if (!value || name.startsWith("_")) continue;
    const previous = last;
    const counted = (): Json => (derives(/^str$/) ? String(Number(previous()) + 1) : Number(previous()) + 1);
    if (lastNameOf(value) !== "auto") last = () => constant(value, context, depth);
    else last = derives(/^StrEnum$/) ? () => name.toLowerCase() : counted;
    members.set(name, last);
  }
  return members;
}

export function tooDeep(expr: SchemaExpr, context: SchemaContext): Problem {
  return problemAt(
    expr,
    context,
    `This schema holds itself, or nests over ${LIMITS.nesting} levels deep. Use "$ref" to recurse.`,
  );
}

/** A keyword that only refines a schema. If its value cannot be evaluated, it is left out with a notice. */
export function optionalKeyword(keyword: string, expr: SchemaExpr, context: SchemaContext): JsonObject {
  try {
    return { [keyword]: constant(expr, context) };
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    noticeOmitted(expr, context, `The ${keyword} ${codeOf(expr, context)}`);
    return {};
  }
}

export function descriptionKeyword(expr: SchemaExpr | undefined, context: SchemaContext): MarkedSchema {
  const text = expr && follow(expr, context);
  if (!text || (text.kind === "scalar" && text.value === null)) return {};
  if (text.kind !== "text") {
    noticeOmitted(text, context, `The description ${codeOf(text, context)}`);
    return {};
  }
  return { description: text.value, [ORIGIN]: text };
}

export type Pointer = (string | number)[];

/** A marked schema as plain JSON. `visit` is called with the origin and the key path of each description. */
export function stripMarks(
  marked: MarkedSchema,
  visit: (origin: SchemaExprOf<"text">, pointer: Pointer) => void,
  at: Pointer = [],
): JsonObject {
  const origin = marked[ORIGIN];
  if (origin) visit(origin, [...at, "description"]);
  const copy = (value: Json, pointer: Pointer): Json => {
    if (Array.isArray(value)) return value.map((item, index) => copy(item, [...pointer, index]));
    return isObject(value) ? stripMarks(value, visit, pointer) : value;
  };
  return Object.fromEntries(Object.entries(marked).map(([key, value]) => [key, copy(value, [...at, key])]));
}
