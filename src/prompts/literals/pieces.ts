import type { Node } from "@vscode/tree-sitter-wasm";
import { type Atom, withLf } from "./atoms";
import { partsOf, type SourceLanguage, spanOf } from "./language";
import type { Literal, Span } from "./literal";

/** A literal of a concatenation, or an operand whose value is known only when the program runs. */
export interface ConcatPiece extends Span {
  atoms: readonly Atom[];
  literal?: Literal;
}

export interface ConcatPieces {
  pieces: ConcatPiece[];
  /** The ids of the nodes that the pieces account for. */
  read: number[];
}

export function unparenthesized(node: Node): Node {
  const [inner, ...others] = node.type.startsWith("parenthesized_") ? partsOf(node) : [];
  return inner && others.length === 0 ? unparenthesized(inner) : node;
}

/** Flattens a literal or a concatenation into pieces. Any other node is a single operand. */
export function piecesOf(outer: Node, source: string, language: SourceLanguage): ConcatPieces {
  const node = unparenthesized(outer);
  const { type } = node;
  const literal = language.literals.includes(type) ? language.literal(node, source) : undefined;
  if (literal) {
    return { pieces: [{ start: literal.start, end: literal.end, atoms: literal.atoms, literal }], read: [node.id] };
  }
  const isConcatenation =
    type === language.concat?.type && node.childForFieldName("operator")?.type === language.concat.operator;
  const parts =
    isConcatenation || type === language.adjacent ? partsOf(node).map((part) => piecesOf(part, source, language)) : [];
  const pieces = parts.flatMap((part) => part.pieces);
  const readable = isConcatenation
    ? pieces.some((piece) => piece.literal) || (node === outer && !language.concat?.coerces)
    : pieces.length > 0 && pieces.every((piece) => piece.literal);
  if (readable && !pieces.some((piece) => piece.literal?.alone)) {
    return { pieces, read: [node.id, ...parts.flatMap((part) => part.read)] };
  }
  return { pieces: [operandOf(outer, node, language)], read: [] };
}

/** Operands that bind at least as tightly as a call does, and so need no parentheses wherever they move. */
const TIGHT = /identifier|name|constant|variable|attribute|member|access|selector|subscript|index|call|invocation/;

function operandOf(outer: Node, node: Node, language: SourceLanguage): ConcatPiece {
  const expression = withLf(node.text);
  const token = language.concat?.token(expression) ?? expression;
  const operand = node !== outer || TIGHT.test(node.type) ? withLf(outer.text) : `(${expression})`;
  const { start, end } = spanOf(outer);
  return { start, end, atoms: [{ start, end, text: token, hole: { token, expression, operand } }] };
}
