import type { Node } from "@vscode/tree-sitter-wasm";
import { decode } from "../atoms";
import { bracedDigits, escaped, resolveEscape } from "../escapes";
import { fieldText, type SourceLanguage, spanOf, trimCall } from "../language";
import { type Literal, type Quoting, quoting, verbatim } from "../literal";
import { strips, UNICODE_BLANK } from "../trimming";

const ESCAPES = /\\(?:\r?\n[ \t\r\n]*|x[\da-fA-F]{2}|u\{[\da-fA-F_]+\}|.)/g;
const METHODS = new Map(strips(UNICODE_BLANK, "trim", "trim_start", "trim_end"));
const ONE_LINE = quoting('"', '"', (text) => escaped(text, '["\\n\\t]', bracedDigits));
const MULTILINE = quoting('"', '"', (text) => escaped(text, '"', bracedDigits));

export const rust: SourceLanguage = {
  literals: ["string_literal", "raw_string_literal"],
  literal,
  calls: {
    type: "call_expression",
    read: (node) => {
      const callee = node.childForFieldName("function");
      return trimCall(callee?.childForFieldName("value"), METHODS.get(fieldText(callee, "field")));
    },
  },
  holders: {
    const_item: "name",
    static_item: "name",
    let_declaration: "pattern",
    assignment_expression: "left",
    field_initializer: "field",
  },
  formatters: [
    { kind: "braces", before: "\\b(?:(?:format|format_args|e?print|e?println|panic)!\\(|write(?:ln)?!\\([&\\w. ]+,)" },
  ],
};

function literal(node: Node, source: string): Literal | undefined {
  const { start, end } = spanOf(node);
  const code = source.slice(start, end);
  const [opening, hashes] = /^(?:r(#*))?"/.exec(code) ?? [];
  // `indoc!` and its kin take the indentation out as the compiler runs, which is not modelled.
  if (!opening || /doc!\s*[({]\s*$/.test(source.slice(Math.max(0, start - 80), start))) return undefined;
  if (hashes !== undefined) {
    const raw = (fence: string): Quoting => quoting(`r${fence}"`, `"${fence}`, verbatim(new RegExp(`"${fence}`)));
    const atoms = decode(source, start + opening.length, end - hashes.length - 1, {});
    return { start, end, atoms, quotings: [raw(hashes), raw(`${hashes}#`), raw(`${hashes}##`), MULTILINE] };
  }
  const atoms = decode(source, start + 1, end - 1, { escapes: ESCAPES, resolve: resolveEscape });
  const lead = /^"\\\r?\n(?=\S)/.test(code);
  const indent = /\\\r?\n([ \t]+)/.exec(code)?.[1];
  const multiline = lead ? { ...MULTILINE, enclose: (body: string) => `"\\\n${body}"` } : MULTILINE;
  const own = indent !== undefined ? continued(indent) : code.includes("\n") ? multiline : ONE_LINE;
  return { start, end, atoms, quotings: [own, MULTILINE] };
}

/** Ends each line with `\n\`, after which Rust skips all white space, so a line's own first blank is escaped. */
function continued(indent: string): Quoting {
  const own = quoting('"', '"', (text) =>
    text
      .split(/(?<=\n)(?!\n)/)
      .map((line) => ONE_LINE.encode(line)?.replace(/^\s/, bracedDigits))
      .join(`\\\n${indent}`),
  );
  return { ...own, inline: ONE_LINE.encode, firstSpace: bracedDigits(" ") };
}
