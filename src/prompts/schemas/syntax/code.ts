import { isDeepStrictEqual } from "node:util";
import type { Node } from "@vscode/tree-sitter-wasm";
import { spanOf } from "../../literals/language";
import type { Span } from "../../literals/literal";
import type { CodeString } from "../../literals/syntaxes";
import { numberLiteral } from "../../source-code/languages";
import type { SchemaExpr, SchemaExprForm, SchemaTree } from "./tree";

/** What is particular to the syntax of one programming language. */
export interface SchemaSyntax {
  /** Matches inside every statement that may hold a schema. No other statement is looked at. */
  hints(source: string): RegExp;
  /** The nodes that give a name a value, each with the field that holds the name. */
  bindings: Readonly<Record<string, string>>;
  /** The node within which a binding is visible, or null if no name can refer to the binding. */
  scope(binding: Node): Node | null;
  /** For a parameter, a loop variable or an unpacked name: the node within which it shadows outer names. */
  hides(identifier: Node): Node | null;
  form(node: Node, convert: ExprConverter): SchemaExprForm | undefined;
}

export interface ExprConverter {
  expr(node: Node): SchemaExpr;
  /** The expression of one of a node's fields. */
  field(node: Node, name: string): SchemaExpr | undefined;
  /** The expressions of those parts of a node that may hold a schema. */
  hinted(node: Node | null): SchemaExpr[];
}

/**
 * `undefined` for a file with no hint of a schema. Nodes are converted on demand, so the result dies with the parse.
 */
export function codeTree(
  file: string,
  source: string,
  strings: readonly CodeString[],
  root: Node,
  syntax: SchemaSyntax,
): SchemaTree | undefined {
  const hints = Array.from(source.matchAll(syntax.hints(source)), (match) => match.index);
  return hints.length > 0 ? treeAround(hints, { file, source, strings, root, syntax }) : undefined;
}

export interface ParsedSource {
  file: string;
  source: string;
  strings: readonly CodeString[];
  root: Node;
  syntax: SchemaSyntax;
  /** Added to the offsets of this file's expressions, to tell them from those of other files. */
  shift?: number;
  /** Resolves a name that the file itself does not define. */
  imported?(name: string): SchemaExpr | undefined;
}

/** A tree whose root holds only the statements around some offsets. Names are looked up in the whole file. */
export function treeAround(hints: readonly number[], parsed: ParsedSource): SchemaTree {
  const { file, source, strings, root, syntax, shift = 0, imported } = parsed;
  const slots = new Map(strings.map(({ node, slot }) => [node.id, slot]));
  const exprs = new Map<number, SchemaExpr>();
  const convert: ExprConverter = {
    expr: (node) => {
      const known = exprs.get(node.id);
      if (known) return known;
      const slot = slots.get(node.id);
      const form: SchemaExprForm | undefined = slot
        ? { kind: "text", value: slot.text, slot }
        : syntax.form(node, convert);
      const span = { start: node.startIndex + shift, end: node.endIndex + shift };
      const expr: SchemaExpr = { ...span, ...(form ?? { kind: "other", items: convert.hinted(node) }) };
      exprs.set(node.id, expr);
      return expr;
    },
    field: (node, name) => {
      const child = node.childForFieldName(name);
      return child ? convert.expr(child) : undefined;
    },
    hinted: (node) => {
      const parts = node && holdsHint(node.startIndex, node.endIndex, hints) ? node.namedChildren : [];
      // A node's end costs a call into the parser and its start does not, so the next node's start is used as the end.
      return parts.flatMap((part, at) =>
        part && holdsHint(part.startIndex, parts[at + 1]?.startIndex ?? part.endIndex, hints) ? convert.expr(part) : [],
      );
    },
  };

  const bindings = new Map<string, Binding[]>();
  const lookup = (name: string, at: number): SchemaExpr | undefined => {
    const all = bindings.get(name) ?? bindingsOf(name, parsed);
    bindings.set(name, all);
    const visible = all.filter(({ scope }) => scope.start <= at - shift && at - shift <= scope.end);
    const [nearest, next] = visible.sort((a, b) => b.scope.start - a.scope.start || a.scope.end - b.scope.end);
    if (!nearest) return imported?.(name);
    if (!nearest.node || isDeepStrictEqual(nearest.scope, next?.scope)) return undefined;
    const expr = convert.expr(nearest.node);
    return expr.kind === "binding" ? expr.value : expr;
  };
  const exprAt = ({ start, end }: Span): SchemaExpr | undefined => {
    const node = root.namedDescendantForIndex(start, end);
    return node ? convert.expr(node) : undefined;
  };
  return { file, source, root: convert.expr(root), lookup, exprAt };
}

interface Binding {
  /** Missing for a parameter, or for any other name whose value the file does not show. */
  node?: Node;
  scope: Span;
}

/** The bindings of a name. Searching the text for them is much faster than walking the syntax tree. */
function bindingsOf(name: string, { source, root, syntax, imported }: ParsedSource): Binding[] {
  const bindings: Binding[] = [];
  const mentions: number[] = [];
  for (let at = name ? source.indexOf(name) : -1; at >= 0; at = source.indexOf(name, at + name.length)) {
    const end = at + name.length;
    const before = source.slice(Math.max(0, at - 12), at);
    if (/(\w|(?<!\.)\.)$/.test(before) || /\w/.test(source.charAt(end))) continue;
    mentions.push(at);
    if (!/^\s*\+?[:=]/.test(source.slice(end, end + 40)) && !/(class|enum|def)\s+$/.test(before)) continue;
    const node = root.descendantForIndex(at, end)?.parent;
    const label = node?.childForFieldName(syntax.bindings[node.type] ?? "");
    const scope = node && label?.startIndex === at && label.endIndex === end && syntax.scope(node);
    if (scope) bindings.push({ node, scope: spanOf(scope) });
  }
  for (const at of bindings.length > 0 || imported ? mentions : []) {
    const identifier = root.descendantForIndex(at, at + name.length);
    const scope = identifier && /identifier/.test(identifier.type) && syntax.hides(identifier);
    if (scope) bindings.push({ scope: spanOf(scope) });
  }
  return bindings;
}

function holdsHint(start: number, end: number, hints: readonly number[]): boolean {
  let [low, high] = [0, hints.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((hints[middle] ?? 0) < start) low = middle + 1;
    else high = middle;
  }
  return (hints[low] ?? Infinity) < end;
}

export function ancestor(node: Node, types: RegExp): Node | null {
  const { parent } = node;
  return !parent || types.test(parent.type) ? parent : ancestor(parent, types);
}

/** Whether a node is declared by its parent. `holders` gives each type's field for that, or "" if any child is. */
export function isDeclared(node: Node, holders: Readonly<Record<string, string>>): boolean {
  const { parent } = node;
  const field = parent ? holders[parent.type] : undefined;
  return field === "" || (field !== undefined && parent?.childForFieldName(field)?.id === node.id);
}

export function numberForm(code: string): SchemaExprForm | undefined {
  const value = numberLiteral(code);
  return value === undefined ? undefined : { kind: "scalar", value };
}
