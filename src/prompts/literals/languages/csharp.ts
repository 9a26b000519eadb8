import type { Node } from "@vscode/tree-sitter-wasm";
import { type Atom, decode, holeAt } from "../atoms";
import { doubledBraces, resolveEscape } from "../escapes";
import { fieldText, partsOf, type SourceLanguage, spanOf, trimCall } from "../language";
import { indentAt, indented } from "../layout";
import { DOUBLE_QUOTED, type Literal, printable, type Quoting, quoting, verbatim } from "../literal";
import { strips, UNICODE_BLANK } from "../trimming";

const BACKSLASH = "\\\\(?:x[\\da-fA-F]{1,4}|u[\\da-fA-F]{4}|U[\\da-fA-F]{8}|.)";

const METHODS = new Map(strips(UNICODE_BLANK, "Trim", "TrimStart", "TrimEnd"));

export const csharp: SourceLanguage = {
  literals: ["string_literal", "verbatim_string_literal", "raw_string_literal", "interpolated_string_expression"],
  literal,
  parsable,
  concat: { type: "binary_expression", operator: "+", coerces: true, token: (expression) => `{${expression}}` },
  calls: {
    type: "invocation_expression",
    read: (node) => {
      const callee = node.childForFieldName("function");
      const trim = METHODS.get(fieldText(callee, "name"));
      const bare = trim && partsOf(node.childForFieldName("arguments")).length === 0;
      return bare ? trimCall(callee?.childForFieldName("expression"), trim) : undefined;
    },
  },
  holders: {
    variable_declarator: "name",
    assignment_expression: "left",
    property_declaration: "name",
    argument: "name",
  },
  formatters: [{ kind: "braces", before: "\\b[sS]tring\\.Format\\(" }],
};

/** The grammar trips over a doubled quote or brace that touches an interpolation, as in `$@"say ""{name}"""`. */
function parsable(source: string): string {
  const blanked = (body: string): string =>
    body.replace(/\{\{|\}\}|""|(\{[^{}]*\})/g, (pair, hole: string | undefined) => hole ?? "_".repeat(pair.length));
  return source
    .replace(/(?<=(?:\$@|@\$)")(?:""|\{\{|\{[^{}]+\}|[^"{])+/g, blanked)
    .replace(/(?<=\$")(?:\\.|\{\{|\{[^{}\n]+\}|[^"{\\\n])+/g, blanked);
}

function literal(node: Node, source: string): Literal | undefined {
  const { start, end } = spanOf(node);
  const [opening, prefix = "", quotes = ""] = /^([$@]*)((?<!@\$?)"{3,}|")/.exec(source.slice(start, end)) ?? [];
  if (!opening || source[end - 1] !== '"') return undefined;
  const dollars = prefix.replace("@", "").length;
  const holes = (dollars > 0 ? partsOf(node) : [])
    .filter((part) => part.type === "interpolation")
    .map((part) => interpolation(part, source, dollars));
  const braces = (text: string): string => (dollars === 1 ? doubledBraces(text) : text);
  const regular = dollars === 1 ? quoting('$"', '"', (text) => DOUBLE_QUOTED.encode(braces(text))) : DOUBLE_QUOTED;
  const interpolates = dollars > 0;
  const [from, to] = [start + opening.length, end - quotes.length];

  if (quotes.length === 1) {
    const isVerbatim = prefix.includes("@");
    const escapes = new RegExp((isVerbatim ? '""' : BACKSLASH) + (dollars > 0 ? "|\\{\\{|\\}\\}" : ""), "g");
    const own = quoting(opening, '"', (text) => printable(braces(text).replaceAll('"', '""')));
    const atoms = decode(source, from, to, { escapes, resolve: resolveEscape, holes, keepsCr: true });
    return {
      start,
      end,
      interpolates,
      atoms,
      quotings: isVerbatim ? [own, regular, DOUBLE_QUOTED] : [regular, DOUBLE_QUOTED],
    };
  }

  const body = source.slice(from, to);
  const lead = /^[ \t]*\r?\n/.exec(body)?.[0].length ?? 0;
  const trail = lead > 0 ? (/\r?\n[ \t]*$/.exec(body)?.[0].length ?? 0) : 0;
  const margin = lead > 0 ? indentAt(source, to) : `${indentAt(source, start)}    `;
  const atoms = decode(source, from + lead, to - trail, { holes, keepsCr: true, margin: lead > 0 ? margin.length : 0 });
  // As many braces as there are dollars start an interpolation, and nothing escapes them.
  const openers = dollars > 0 ? `|\\{{${dollars}}|\\}{${dollars}}` : "";
  const block = (fence: string): Quoting => ({
    margin,
    encode: verbatim(new RegExp(fence + openers)),
    enclose: (text) => `${prefix}${fence}\n${indented(text, margin)}\n${margin}${fence}`,
  });
  const oneLine = quoting(opening, quotes, verbatim(new RegExp(`^"|"$|^$|\\n|${quotes}${openers}`)));
  const blocks = [block(quotes), block(`${quotes}"`), regular];
  return { start, end, interpolates, atoms, quotings: lead > 0 ? blocks : [oneLine, ...blocks] };
}

/** The parser includes blanks and spare braces before an interpolation in its node, though they are text. */
function interpolation(node: Node, source: string, dollars: number): Atom {
  const opening = /^\s*\{+/.exec(node.text)?.[0].length ?? dollars;
  const expression = partsOf(node).find((part) => part.type !== "interpolation_brace");
  return holeAt(source, node.startIndex + opening - dollars, node.endIndex, expression?.text ?? "");
}
