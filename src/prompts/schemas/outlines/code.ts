import type { Node } from "@vscode/tree-sitter-wasm";
import { partsOf, spanOf } from "../../literals/language";
import type { CodeString } from "../../literals/syntaxes";
import type { Form, Outline, Term } from "../term";

/** What is particular to the syntax of one programming language. */
export interface Syntax {
  /** Matches inside every statement that may hold a schema. No other statement is looked at. */
  hints(source: string): RegExp;
  /** The nodes that give a name a value, each with the field that holds the name. */
  bindings: Readonly<Record<string, string>>;
  /** The node within which a binding can be seen, if it can be seen by name at all. */
  scope(binding: Node): Node | null;
  form(node: Node, convert: Converter): Form | undefined;
}

export interface Converter {
  term(node: Node): Term;
  /** The term of one of a node's fields. */
  field(node: Node, name: string): Term | undefined;
  /** The terms of those parts of a node that may hold a schema. */
  hinted(node: Node | null): Term[];
}

/** A file without a hint has no outline. An outline is converted on demand, so it dies with its tree. */
export function outlineCode(
  file: string,
  source: string,
  strings: readonly CodeString[],
  root: Node,
  syntax: Syntax,
): Outline | undefined {
  const hints = Array.from(source.matchAll(syntax.hints(source)), (match) => match.index);
  if (hints.length === 0) return undefined;
  const slots = new Map(strings.map(({ node, slot }) => [node.id, slot]));
  const terms = new Map<number, Term>();
  const convert: Converter = {
    term: (node) => {
      const known = terms.get(node.id);
      if (known) return known;
      const slot = slots.get(node.id);
      const form: Form | undefined = slot ? { kind: "text", value: slot.text, slot } : syntax.form(node, convert);
      const term: Term = { ...spanOf(node), ...(form ?? { kind: "other", items: convert.hinted(node) }) };
      terms.set(node.id, term);
      return term;
    },
    field: (node, name) => {
      const child = node.childForFieldName(name);
      return child ? convert.term(child) : undefined;
    },
    hinted: (node) =>
      node && holdsHint(node, hints)
        ? partsOf(node)
            .filter((part) => holdsHint(part, hints))
            .map(convert.term)
        : [],
  };

  let bindings: Map<string, Node[]> | undefined;
  const lookup = (name: string, at: number): Term | undefined => {
    bindings ??= bindingsIn(root, syntax);
    const visible = (bindings.get(name) ?? []).flatMap((node) => {
      const scope = syntax.scope(node);
      return scope && scope.startIndex <= at && at <= scope.endIndex ? [{ node, scope }] : [];
    });
    const [nearest, next] = visible.sort((a, b) => b.scope.startIndex - a.scope.startIndex);
    if (!nearest || nearest.scope.id === next?.scope.id) return undefined;
    const term = convert.term(nearest.node);
    return term.kind === "binding" ? term.value : term;
  };
  return { file, source, root: convert.term(root), lookup };
}

function bindingsIn(root: Node, syntax: Syntax): Map<string, Node[]> {
  const bindings = new Map<string, Node[]>();
  for (const node of root.descendantsOfType(Object.keys(syntax.bindings))) {
    const name = node?.childForFieldName(syntax.bindings[node.type] ?? "")?.text;
    if (node && name && !bindings.get(name)?.push(node)) bindings.set(name, [node]);
  }
  return bindings;
}

function holdsHint(node: Node, hints: readonly number[]): boolean {
  let [low, high] = [0, hints.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((hints[middle] ?? 0) < node.startIndex) low = middle + 1;
    else high = middle;
  }
  return (hints[low] ?? Infinity) < node.endIndex;
}

export function ancestor(node: Node, types: RegExp): Node | null {
  const { parent } = node;
  return !parent || types.test(parent.type) ? parent : ancestor(parent, types);
}

/** A number as either language spells it, with or without a sign. */
export function numberForm(code: string): Form | undefined {
  const value = Number(code.replace(/[_\s]/g, ""));
  return Number.isFinite(value) ? { kind: "scalar", value } : undefined;
}
