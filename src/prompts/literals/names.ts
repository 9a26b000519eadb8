import type { Node } from "@vscode/tree-sitter-wasm";
import type { SourceLanguage } from "./language";
import { identifierIn } from "./literal";

/** Nodes that may lie between a string and its name, as in `prompt = format!(…)`. */
const TRANSPARENT_NODES = /^(parenthesized_|token_tree|macro_invocation)/;

/** The variable, key or keyword argument that holds a value. */
export function nameOf(value: Node, language: SourceLanguage): string | undefined {
  let node = value;
  for (let parent = node.parent; parent; node = parent, parent = parent.parent) {
    const label = labelOf(parent, language);
    if (label && label.endIndex <= value.startIndex) return identifierIn(label.text);
    if (/statement/.test(parent.type)) return undefined;
    if (parent.startIndex !== node.startIndex && !TRANSPARENT_NODES.test(parent.type)) return undefined;
  }
  return undefined;
}

/** The name that a node gives its value, if it is one of the language's holders. */
export function labelOf(node: Node, { holders }: SourceLanguage): Node | null {
  const field = holders[node.type];
  return field === undefined ? null : (node.childForFieldName(field) ?? node.firstNamedChild);
}
