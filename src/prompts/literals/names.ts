import type { Node } from "@vscode/tree-sitter-wasm";
import type { Language } from "./language";

/** Nodes between a string and its name that leave the name apt, as in `prompt = format!(…)`. */
const PASSAGES = /^(parenthesized_|token_tree|macro_invocation)/;

/** The variable, key or keyword argument that holds a value. */
export function nameOf(value: Node, { holders }: Language): string | undefined {
  let node = value;
  for (let parent = node.parent; parent; node = parent, parent = parent.parent) {
    const field = holders[parent.type];
    const label = field === undefined ? null : (parent.childForFieldName(field) ?? parent.firstNamedChild);
    if (label && label.endIndex <= value.startIndex) return identifierIn(label.text);
    if (/statement/.test(parent.type)) return undefined;
    if (parent.startIndex !== node.startIndex && !PASSAGES.test(parent.type)) return undefined;
  }
  return undefined;
}

/** The last word of a label such as `self.prompt`, `$prompt` or `"system-prompt"`. */
export function identifierIn(label: string): string | undefined {
  return label.match(/[\p{L}_][\p{L}\p{N}_-]*/gu)?.at(-1);
}
