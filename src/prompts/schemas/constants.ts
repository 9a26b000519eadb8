import { Problem } from "../../base/problem";
import { visitStrings } from "../literals/syntaxes";
import type { Slot } from "../slot";
import { isPython } from "../source-code/languages";
import { constant, follow, itemsOf, type SchemaContext, schemaContext } from "./reading";
import { treeAround } from "./syntax/code";
import { syntaxOf } from "./syntax/table";
import { lastNameOf, type SchemaExpr, textOf } from "./syntax/tree";

/** The printed value, by token, of each interpolation of a text that holds a constant of the same file. */
export async function constantsIn(file: string, source: string, slot: Slot): Promise<Map<string, string>> {
  const syntax = syntaxOf(file);
  if (!syntax || slot.interpolations.length === 0) return new Map();
  const printed = await visitStrings(file, source, (strings, root) => {
    const context = schemaContext(treeAround([], { file, source, strings, root, syntax }));
    return slot.interpolations.flatMap(({ token, expression }): [string, string][] => {
      // A conversion or a format specification prints something other than the value.
      if (token.replace(/^\$?\{|\}$/g, "").trim() !== expression || mayChange(expression, source)) return [];
      const expr = occurrence(expression, slot, context);
      const text = expr && whereKnown(() => print(expr, context));
      return text === undefined ? [] : [[token, text]];
    });
  });
  return new Map(printed);
}

/** The syntax of an interpolation's expression. The same characters may also occur in the text's own words. */
function occurrence(expression: string, { start, end }: Slot, { tree }: SchemaContext): SchemaExpr | undefined {
  const { source } = tree;
  for (let at = source.indexOf(expression, start); at >= 0 && at < end; at = source.indexOf(expression, at + 1)) {
    const expr = tree.exprAt?.({ start: at, end: at + expression.length });
    if (expr?.start === at && expr.end === at + expression.length && expr.kind !== "other") return expr;
  }
  return undefined;
}

/** Whether a function may give one of an expression's variables another value. */
function mayChange(expression: string, source: string): boolean {
  return (expression.match(/\w+/g) ?? []).some((name) => {
    const writes = source.match(new RegExp(`(?<![\\w.])${name}\\s*(?:\\+\\+|--|[-+*/|&?]*=(?![=>]))`, "g")) ?? [];
    return writes.length > 1 && new RegExp(`\\b(?:let|var|global|nonlocal)\\s+(?:\\w+,\\s*)*${name}\\b`).test(source);
  });
}

function whereKnown(work: () => string | undefined): string | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof Problem) return undefined;
    throw error;
  }
}

/** Prints a plain value, a joined list or a list's length. `undefined` for anything else. */
function print(reference: SchemaExpr, context: SchemaContext): string | undefined {
  const expr = follow(reference, context);
  const python = isPython(context.tree.file);
  const [first] = expr.kind === "call" ? expr.items : [];
  if (expr.kind === "member" && expr.name === "length") return String(itemsOf(expr.of, context).length);
  if (first && lastNameOf(expr) === "len") return String(itemsOf(first, context).length);
  if (first && expr.kind === "call" && expr.of.kind === "member" && expr.of.name === "join") {
    const [list, separator] = python ? [first, expr.of.of] : [expr.of.of, first];
    const items = itemsOf(list, context).map((item) => spelled(item, context));
    const joint = textOf(follow(separator, context));
    return joint === undefined || items.includes(undefined) ? undefined : items.join(joint);
  }
  return spelled(expr, context);
}

function spelled(reference: SchemaExpr, context: SchemaContext): string | undefined {
  const { file, source } = context.tree;
  const expr = follow(reference, context);
  if (expr.kind === "text") return String(constant(expr, context));
  if (expr.kind !== "scalar") return undefined;
  if (!isPython(file)) return String(expr.value);
  if (typeof expr.value !== "number") return source.slice(expr.start, expr.end);
  // Python prints a whole float as 3.0.
  const isFloat = /^[^x]*[.e]/i.test(source.slice(expr.start, expr.end));
  return isFloat && Number.isInteger(expr.value) ? expr.value.toFixed(1) : String(expr.value);
}
