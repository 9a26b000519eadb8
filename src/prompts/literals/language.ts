import type { Node } from "@vscode/tree-sitter-wasm";
import type { FormatCall } from "./formatters";
import type { Literal, Span } from "./literal";
import type { Trim } from "./trimming";

/** What is particular to the strings of one programming language. Strings here name types of syntax nodes. */
export interface SourceLanguage {
  literals: readonly string[];
  /** Reads a node of one of those types, unless it is no text (bytes) or its value cannot be told. */
  literal(node: Node, source: string): Literal | undefined;
  /** A source of the same length for the parser, with what its grammar gets wrong blanked out. */
  parsable?(source: string): string;
  concat?: ConcatSyntax;
  /** The node for literals that stand side by side with no operator. */
  adjacent?: string;
  calls?: StringCalls;
  /** What is done to a literal by where it stands, as to a docstring. */
  implied?(node: Node, source: string): Trim | undefined;
  /** The nodes that give a value a name, each with the field that holds the name. */
  holders: Readonly<Record<string, string>>;
  formatters?: readonly FormatCall[];
}

export interface ConcatSyntax {
  type: string;
  operator: string;
  /** The token that stands for an operand which is no literal. */
  token(expression: string): string;
  /** The operator also adds numbers and turns them to text, so `a + b + "c"` is not `"" + a + b + "c"`. */
  coerces?: boolean;
  /** Whether this node needs parentheses to go on over several lines. */
  confined?(node: Node): boolean;
  /** What ends a line between adjacent literals. */
  continuation?: string;
}

export interface StringCalls {
  type: string;
  read(node: Node): StringCall | undefined;
}

export type StringCall =
  | { kind: "trim"; subject: Node; trim: Trim }
  /** An array of lines, joined by a separator. */
  | { kind: "join"; array: Node; separator: Node };

export function spanOf(node: Node): Span {
  return { start: node.startIndex, end: node.endIndex };
}

/** The named children of a node, less its comments. */
export function partsOf(node: Node | null | undefined): Node[] {
  return (node?.namedChildren ?? []).filter((child): child is Node => child !== null && !child.isExtra);
}

export function fieldText(node: Node | null, field: string): string {
  return node?.childForFieldName(field)?.text ?? "";
}

export function trimCall(subject: Node | null | undefined, trim: Trim | undefined): StringCall | undefined {
  return subject && trim ? { kind: "trim", subject, trim } : undefined;
}
