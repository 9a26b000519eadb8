import type { Span } from "../../literals/literal";
import type { Slot } from "../../slot";

/**
 * An expression of Python, JavaScript or a data file, in the few forms that schemas are written in. Unlike the syntax
 * tree of `src/calls`, this one keeps type annotations and docstrings, and has no control flow.
 */
export type SchemaExpr = Span & SchemaExprForm;
export type SchemaExprOf<Kind extends SchemaExprForm["kind"]> = Extract<SchemaExpr, { kind: Kind }>;

export type SchemaExprForm =
  | { kind: "text"; value: string; slot?: Slot }
  | { kind: "scalar"; value: number | boolean | null }
  | { kind: "pattern"; value: string }
  | { kind: "name"; name: string }
  | { kind: "member"; of: SchemaExpr; name: string }
  | { kind: "index"; of: SchemaExpr; items: SchemaExpr[] }
  | { kind: "call"; of: SchemaExpr; items: SchemaExpr[]; entries: MapEntry[] }
  | { kind: "list" | "union"; items: SchemaExpr[] }
  | { kind: "map"; entries: MapEntry[] }
  | { kind: "spread"; of: SchemaExpr }
  | { kind: "binding"; name: string; value: SchemaExpr }
  /** A function that does nothing but return a value. */
  | { kind: "thunk"; value: SchemaExpr }
  | ({ kind: "function" } & Declaration)
  | ({ kind: "class"; bases: SchemaExpr[]; entries: MapEntry[] } & Declaration)
  /** Anything else, with those of its parts that may hold a schema. */
  | { kind: "other"; items: SchemaExpr[] };

/** A member of a map, or a keyword argument. It has no key if it is spread, or if its key is computed. */
export interface MapEntry {
  key: string | undefined;
  value: SchemaExpr;
}

interface Declaration {
  name: string;
  decorators: SchemaExpr[];
  doc?: SchemaExpr;
  /** A function's return annotation. */
  returns?: SchemaExpr;
  /** A class's attributes, or a function's parameters. */
  fields: DeclaredField[];
  items: SchemaExpr[];
}

export interface DeclaredField {
  name: string;
  type?: SchemaExpr;
  value?: SchemaExpr;
}

/** A sparse syntax tree: only the parts of a file that may hold a schema. */
export interface SchemaTree {
  file: string;
  source: string;
  root: SchemaExpr;
  /** What a name stands for at an offset, if the file gives it exactly one value there. */
  lookup(name: string, at: number): SchemaExpr | undefined;
  /** The innermost expression or statement of code around a span. */
  exprAt?(span: Span): SchemaExpr | undefined;
  /** The file that contains an offset. Set in a tree of several files, whose `source` is all of theirs joined. */
  fileAt?(offset: number): { file: string; source: string; shift: number };
}

/** The last word of a name, or of what is called or indexed: `Field` for `pydantic.Field(…)`. */
export function lastNameOf(expr: SchemaExpr | undefined): string {
  if (expr?.kind === "name" || expr?.kind === "member") return expr.name;
  return expr?.kind === "call" || expr?.kind === "index" ? lastNameOf(expr.of) : "";
}

export function entriesOf(expr: SchemaExpr | undefined): MapEntry[] {
  return expr && "entries" in expr ? expr.entries : [];
}

/** The value of the first of `keys` that a map or a call has. */
export function entryOf(expr: SchemaExpr | undefined, ...keys: string[]): SchemaExpr | undefined {
  const entries = entriesOf(expr);
  return keys.map((key) => entries.findLast((entry) => entry.key === key)).find(Boolean)?.value;
}

export function textOf(expr: SchemaExpr | undefined): string | undefined {
  return expr?.kind === "text" ? expr.value : undefined;
}

/** Follows names and the members of maps to what they stand for, as far as the file shows. */
export function resolve(expr: SchemaExpr, tree: SchemaTree, seen: Set<SchemaExpr> = new Set()): SchemaExpr {
  if (seen.has(expr)) return expr;
  seen.add(expr);
  const owner = expr.kind === "member" ? resolve(expr.of, tree, seen) : undefined;
  const member = owner?.kind === "map" ? entryOf(owner, lastNameOf(expr)) : undefined;
  const value = expr.kind === "name" ? tree.lookup(expr.name, expr.start) : member;
  return value ? resolve(value, tree, seen) : expr;
}

export function childrenOf(expr: SchemaExpr): SchemaExpr[] {
  const fields = "fields" in expr ? expr.fields.flatMap(({ type, value }) => [type ?? [], value ?? []].flat()) : [];
  return [
    ...("of" in expr ? [expr.of] : []),
    ...("decorators" in expr ? expr.decorators : []),
    ...("bases" in expr ? expr.bases : []),
    ...("items" in expr ? expr.items : []),
    ...entriesOf(expr).map((entry) => entry.value),
    ...(expr.kind === "binding" || expr.kind === "thunk" ? [expr.value] : []),
    ...fields,
  ];
}
