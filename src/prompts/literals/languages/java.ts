import type { Node } from "@vscode/tree-sitter-wasm";
import { decode } from "../atoms";
import { closingQuotes, escaped, resolveEscape } from "../escapes";
import { fieldText, partsOf, type SourceLanguage, spanOf, trimCall } from "../language";
import { indented, marginOf, withEscapedIndent } from "../layout";
import { DOUBLE_QUOTED, type Literal, type Quoting, verbatim } from "../literal";
import { strip, strips } from "../trimming";

const ESCAPES = /\\(?:\r?\n|u+[\da-fA-F]{4}|[0-3][0-7]{0,2}|[4-7][0-7]?|.)/g;
/** A text block also drops the blanks that end a line. */
const BLOCK_ESCAPES = new RegExp(`${ESCAPES.source}|[ \\t]+(?=\\r?\\n|$)`, "g");
const BLANK = "(?![\\xA0\\u2007\\u202F\\uFEFF])[\\s\\x1c-\\x1f]";
const METHODS = new Map([...strips(BLANK, "strip", "stripLeading", "stripTrailing"), ["trim", strip("[\\0- ]")]]);

/** Spaces of other scripts, which the compiler strips from a text block even when they are written as `\u` escapes. */
const WIDE_BLANK_AT_EDGE = /(?:^|\n)[ \t]*[\u1680\u2000-\u200A\u205F\u3000]|[\u1680\u2000-\u200A\u205F\u3000](?:\n|$)/;

export const java: SourceLanguage = {
  literals: ["string_literal"],
  literal,
  concat: { type: "binary_expression", operator: "+", coerces: true, token: (expression) => `{${expression}}` },
  calls: {
    type: "method_invocation",
    read: (node) => {
      const trim = METHODS.get(fieldText(node, "name"));
      const bare = trim && partsOf(node.childForFieldName("arguments")).length === 0;
      return bare ? trimCall(node.childForFieldName("object"), trim) : undefined;
    },
  },
  holders: { variable_declarator: "name", assignment_expression: "left", element_value_pair: "key" },
  formatters: [
    { kind: "percent", after: "\\.formatted\\(" },
    { kind: "percent", before: "\\bString\\.format\\(" },
  ],
};

function resolve(sequence: string): string {
  if (!sequence.startsWith("\\")) return "";
  return sequence === "\\s" ? " " : resolveEscape(sequence);
}

function literal(node: Node, source: string): Literal {
  const { start, end } = spanOf(node);
  const opening = /^"""[ \t]*\r?\n/.exec(source.slice(start, end))?.[0];
  if (!opening) {
    return {
      start,
      end,
      atoms: decode(source, start + 1, end - 1, { escapes: ESCAPES, resolve }),
      quotings: [DOUBLE_QUOTED],
    };
  }
  const from = start + opening.length;
  const margin = marginOf(source.slice(from, end)) ?? "";
  const block: Quoting = {
    margin,
    encode: (text) =>
      verbatim(WIDE_BLANK_AT_EDGE)(text) &&
      escaped(text, `${closingQuotes('"')}|\\t(?=\\n|$)`).replace(/ (?=\n|$)/g, "\\s"),
    enclose: (body) =>
      `"""\n${/(^|\n)$/.test(body) ? indented(body, margin) + margin : indented(withEscapedIndent(body), margin)}"""`,
  };
  const atoms = decode(source, from, end - 3, { escapes: BLOCK_ESCAPES, resolve, margin: margin.length });
  return { start, end, atoms, quotings: [block, DOUBLE_QUOTED] };
}
