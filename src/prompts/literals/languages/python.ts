import type { Node } from "@vscode/tree-sitter-wasm";
import { decode, holeAt, withLf } from "../atoms";
import { closingQuotes, doubledBraces, escaped, resolveEscape } from "../escapes";
import { fieldText, partsOf, type SourceLanguage, type StringCall, spanOf, trimCall } from "../language";
import { type Literal, quoting, verbatim } from "../literal";
import { cleandoc, PYTHON_BLANK, strips, type Trim, textwrapDedent } from "../trimming";
import { CHARACTER_NAMES } from "./python-names";

const ESCAPES = /\\(?:\r?\n|[\\'"abfnrtv]|[0-7]{1,3}|x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|N\{[^}]*\})/g;
const BRACES = /\{\{|\}\}/g;
const ESCAPES_AND_BRACES = new RegExp(`${ESCAPES.source}|${BRACES.source}`, "g");
const METHODS = new Map(strips(PYTHON_BLANK, "strip", "lstrip", "rstrip"));
const FUNCTIONS = new Map<string, Trim>([
  ["dedent", textwrapDedent],
  ["cleandoc", cleandoc],
]);
const DOCSTRING_START = /(?<=[:\n][ \t]*)[ru]?(?:"""|''')/iy;
const BRACKETED = /^(parenthesized_expression|argument_list|keyword_argument|pair|list|tuple|set)$/;

export const python: SourceLanguage = {
  literals: ["string"],
  literal,
  adjacent: "concatenated_string",
  concat: {
    type: "binary_operator",
    operator: "+",
    token: (expression) => `{${expression}}`,
    confined: (node) => !BRACKETED.test(node.parent?.type ?? ""),
  },
  calls: { type: "call", read: call },
  implied: (node, source) => (isDocstring(node, source) ? cleandoc : undefined),
  holders: {
    assignment: "left",
    augmented_assignment: "left",
    keyword_argument: "name",
    default_parameter: "name",
    typed_default_parameter: "name",
    pair: "key",
  },
  formatters: [
    { kind: "braces", after: "\\.format(?:_map)?\\(" },
    { kind: "percent", after: "%(?=\\s|[({])" },
  ],
};

function literal(node: Node, source: string): Literal | undefined {
  const { start, end } = spanOf(node);
  const code = source.slice(start, end);
  const [opening, prefix = "", quotes = ""] = /^([rfut]*)("""|'''|"|')/i.exec(code) ?? [];
  if (!opening || !code.endsWith(quotes)) return undefined;
  const raw = /r/i.test(prefix);
  if (!raw && code.includes("\\N{") && code.match(ESCAPES)?.some((sequence) => resolve(sequence) === "\\N"))
    return undefined;
  const interpolates = /[ft]/i.test(prefix);
  const holes = (interpolates ? partsOf(node) : [])
    .filter((part) => part.type === "interpolation")
    .map((part) => holeAt(source, part.startIndex, part.endIndex, fieldText(part, "expression")));
  const escapes = raw ? (interpolates ? BRACES : undefined) : interpolates ? ESCAPES_AND_BRACES : ESCAPES;
  const atoms = decode(source, start + opening.length, end - quotes.length, { escapes, resolve, holes });

  const braces = (text: string): string => (interpolates ? doubledBraces(text) : text);
  const closing = quotes.length === 3 ? closingQuotes(quotes.charAt(0)) : `[${quotes}\\n]`;
  const continuation = raw ? "" : withLf(/^\\\r?\n/.exec(code.slice(opening.length))?.[0] ?? "");
  const cooked = quoting(prefix.replace(/r/i, "") + quotes + continuation, quotes, (text) =>
    braces(escaped(text, quotes.length === 3 ? closing : `${closing}|\\t`)),
  );
  const uncooked = quoting(opening, quotes, (text) => verbatim(new RegExp(`${closing}|\\\\$`))(braces(text)));
  return { start, end, atoms, interpolates, quotings: raw ? [uncooked, cooked] : [cooked] };
}

/** A character whose name is not known comes out as `\N`, and its string is left alone. */
function resolve(sequence: string): string {
  if (!sequence.startsWith("\\N")) return resolveEscape(sequence);
  return CHARACTER_NAMES.get(sequence.slice(3, -1).toUpperCase()) ?? "\\N";
}

function call(node: Node): StringCall | undefined {
  const callee = node.childForFieldName("function");
  const name = callee?.type === "attribute" ? fieldText(callee, "attribute") : (callee?.text ?? "");
  if (name !== "join" && !METHODS.has(name) && !FUNCTIONS.has(name)) return undefined;
  const receiver = callee?.childForFieldName("object");
  const [argument, extra] = partsOf(node.childForFieldName("arguments"));
  if (!argument) return trimCall(receiver, METHODS.get(name));
  if (name === "join" && receiver && argument.type === "list")
    return { kind: "join", array: argument, separator: receiver };
  return extra ? undefined : trimCall(argument, FUNCTIONS.get(name));
}

function isDocstring(node: Node, source: string): boolean {
  // Looking at the quotes and what precedes them spares most strings the walk to their parents.
  DOCSTRING_START.lastIndex = node.startIndex;
  if (!DOCSTRING_START.test(source) || node.type !== "string") return false;
  const statement = node.parent;
  if (statement?.type !== "expression_statement") return false;
  const body = statement.parent;
  return (
    body?.type === "block" &&
    statement.startIndex === body.startIndex &&
    /^(function|class)_definition$/.test(body.parent?.type ?? "")
  );
}
