import type { Node } from "@vscode/tree-sitter-wasm";
import type { FormatCall } from "./formatters";
import type { Literal, Span } from "./literal";
import type { Trim } from "./trimming";

/** How one programming language writes strings. Node types and fields are named as in its tree-sitter grammar. */
export interface SourceLanguage {
  /** The node types of string literals. */
  literals: readonly string[];
  /** Reads a node of one of those types. `undefined` for bytes, and for a literal whose value cannot be determined. */
  literal(node: Node, source: string): Literal | undefined;
  /** A source of the same length for the parser, with what its grammar gets wrong blanked out. */
  parsable?(source: string): string;
  concat?: ConcatSyntax;
  /** The node type for adjacent literals that are joined with no operator. */
  adjacent?: string;
  calls?: StringCalls;
  /** The trimming that a literal gets from its position alone, as a docstring does. */
  implied?(node: Node, source: string): Trim | undefined;
  /** The nodes that give a value a name, each with the field that holds the name. */
  holders: Readonly<Record<string, string>>;
  formatters?: readonly FormatCall[];
}

/** The operator that joins strings, and the type of its node. */
export interface ConcatSyntax {
  type: string;
  operator: string;
  /** The placeholder that stands in a prompt's text for an operand that is not a literal. */
  token(expression: string): string;
  /** The operator also adds numbers and turns them to text, so `a + b + "c"` is not `"" + a + b + "c"`. */
  coerces?: boolean;
  /** Whether this node needs parentheses to go on over several lines. */
  confined?(node: Node): boolean;
  /** What ends a line between adjacent literals. */
  continuation?: string;
}

/** The node type of calls, and a reader for the calls that trim or join a string. */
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

/** The named children of a node, without comments. */
export function partsOf(node: Node | null | undefined): Node[] {
  return (node?.namedChildren ?? []).filter((child): child is Node => child !== null && !child.isExtra);
}

export function fieldText(node: Node | null, field: string): string {
  return node?.childForFieldName(field)?.text ?? "";
}

export function trimCall(subject: Node | null | undefined, trim: Trim | undefined): StringCall | undefined {
  return subject && trim ? { kind: "trim", subject, trim } : undefined;
}
