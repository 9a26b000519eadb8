import type { Node } from "@vscode/tree-sitter-wasm";
import { partsOf } from "../../literals/language";

/**
 * Nodes that only wrap a definition, each with the fields that may hold it. With no fields, the first child holds it.
 */
const HOLDERS: Readonly<Record<string, readonly string[]>> = {
  export_statement: ["declaration", "value"],
  lexical_declaration: [],
  variable_declaration: [],
  expression_statement: [],
  return_statement: [],
  parenthesized_expression: [],
  variable_declarator: ["value"],
  assignment: ["right"],
  keyword_argument: ["value"],
  pair: ["value"],
  decorated_definition: ["definition"],
  arrow_function: ["body"],
  function_declaration: ["body"],
};
/** Nodes that may start at the same offset as a definition, but contain more than the definition. */
const AROUND = /^(module|program|block|ERROR|\w+_list|(conditional|ternary|binary|sequence)_expression)$/;

/** The definition that starts at an offset, or that a statement or a factory function there gives. */
export function definitionAt(root: Node, offset: number): Node | undefined {
  let node = root.namedDescendantForIndex(offset, offset + 1);
  while (node?.parent?.startIndex === offset && !AROUND.test(node.parent.type)) node = node.parent;
  return node && node.id !== root.id ? inside(node) : undefined;
}

function inside(node: Node): Node | undefined {
  if (node.type === "statement_block") {
    const [only, other] = partsOf(node).filter(({ type }) => type === "return_statement");
    return only && !other ? inside(only) : undefined;
  }
  const fields = HOLDERS[node.type];
  if (!fields) return node;
  const next =
    fields.length > 0 ? fields.map((field) => node.childForFieldName(field)).find(Boolean) : partsOf(node)[0];
  return next ? inside(next) : undefined;
}
