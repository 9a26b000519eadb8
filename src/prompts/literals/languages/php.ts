import type { Node } from "@vscode/tree-sitter-wasm";
import { type Atom, decode, holeAt } from "../atoms";
import { bracedDigits, escaped, resolveBytes } from "../escapes";
import { fieldText, partsOf, type SourceLanguage, spanOf, trimCall } from "../language";
import { indentAt, indented, lineStart } from "../layout";
import { type Literal, printable, type Quoting, quoting } from "../literal";
import { strips } from "../trimming";

const HEREDOC_ESCAPES = /(?:\\x[\da-fA-F]{1,2}|\\[0-7]{1,3})+|\\(?:u\{[\da-fA-F]+\}|[nrtvef\\$])/g;
const QUOTED_ESCAPES = new RegExp(`${HEREDOC_ESCAPES.source}|\\\\"`, "g");
const DECODING = { resolve: resolveBytes, keepsCr: true };
const FUNCTIONS = new Map(strips("[\\0\\t\\n\\v\\r ]", "trim", "ltrim", "rtrim"));
const VARIABLE = "\\$(?=[A-Za-z_{$]|[^\\0-\\x7f])|(?<=\\{)\\$";

export const php: SourceLanguage = {
  literals: ["string", "encapsed_string", "heredoc", "nowdoc"],
  literal: (node, source) => (node.type.endsWith("doc") ? heredoc(node, source) : quotedString(node, source)),
  concat: { type: "binary_expression", operator: ".", token: (expression) => `{${expression}}` },
  calls: {
    type: "function_call_expression",
    read: (node) => {
      const trim = FUNCTIONS.get(fieldText(node, "function"));
      const [argument, extra] = trim ? partsOf(node.childForFieldName("arguments")) : [];
      return extra ? undefined : trimCall(argument?.lastNamedChild, trim);
    },
  },
  holders: {
    assignment_expression: "left",
    augmented_assignment_expression: "left",
    const_element: "name",
    property_element: "name",
    array_element_initializer: "key",
    argument: "name",
  },
  formatters: [{ kind: "percent", before: "\\bs?printf\\(\\s*(?:\\$|\\w+::)?" }],
};

function holesIn(node: Node | null, source: string): Atom[] {
  return partsOf(node)
    .filter((part) => part.type !== "string_content" && part.type !== "escape_sequence")
    .map((part) => {
      const braces = part.previousSibling?.type === "{" ? 1 : 0;
      const name = part.text.replace(/^\$\{(.*)\}$|^\$/s, "$1");
      return holeAt(source, part.startIndex - braces, part.endIndex + braces, name);
    });
}

/** `$name` has no braces, so whatever would run on into it is written as an escape. */
function encoder(special: string, holes: readonly Atom[]): Quoting["encode"] {
  const open = holes.some((hole) => !hole.text.startsWith("{"));
  return (text) => {
    const body = escaped(text, `${VARIABLE}|${special}`, bracedDigits);
    const touching = /\{(?=\p{Cs})|(?<=\p{Cs})(?:[\w[]|\??-(?=>)|[^\0-\x7f\p{Cs}])/gu;
    return open ? body.replace(touching, (run) => bracedDigits(run) + [...run].slice(1).join("")) : body;
  };
}

function oneLine(holes: readonly Atom[]): Quoting {
  return quoting('"', '"', encoder('["\\n\\t]', holes));
}

function quotedString(node: Node, source: string): Literal | undefined {
  const { start, end } = spanOf(node);
  if (source[start] === "'") {
    const atoms = decode(source, start + 1, end - 1, { escapes: /\\[\\']/g, ...DECODING });
    const own = quoting("'", "'", (text) => printable(text) && escaped(text, "'"));
    return { start, end, atoms, quotings: [own, oneLine([])] };
  }
  if (source[start] !== '"') return undefined;
  const holes = holesIn(node, source);
  const atoms = decode(source, start + 1, end - 1, { escapes: QUOTED_ESCAPES, ...DECODING, holes });
  const multiline = node.text.includes("\n") ? [quoting('"', '"', encoder('"', holes))] : [];
  return { start, end, atoms, interpolates: true, quotings: [...multiline, oneLine(holes)] };
}

function heredoc(node: Node, source: string): Literal | undefined {
  const { start, end } = spanOf(node);
  const [opening, quote = "", tag = ""] = /^<<<[ \t]*(["']?)(\w+)\1\r?\n/.exec(node.text) ?? [];
  if (!opening) return undefined;
  const raw = quote === "'";
  const margin = indentAt(source, end);
  const closing = lineStart(source, end);
  const holes = raw ? [] : holesIn(node.childForFieldName("value"), source);
  const decoding = { ...DECODING, holes, margin: margin.length, ...(raw ? {} : { escapes: HEREDOC_ESCAPES }) };
  const atoms = decode(source, start + opening.length, closing - (source[closing - 2] === "\r" ? 2 : 1), decoding);
  const style = (name: string): Quoting => ({
    margin,
    encode: (text) => {
      if (new RegExp(`(^|\\n)[ \\t]*${name}(?!\\w)`).test(text)) return undefined;
      return raw ? printable(text) : encoder("(?!)", holes)(text);
    },
    enclose: (body) => `<<<${quote}${name}${quote}\n${indented(body, margin)}\n${margin}${name}`,
  });
  const quotings = [style(tag), style(`${tag}_END`), quoting('"', '"', encoder('"', holes)), oneLine(holes)];
  return { start, end, atoms, interpolates: !raw, quotings };
}
