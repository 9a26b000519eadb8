import type { Node } from "@vscode/tree-sitter-wasm";
import { decode } from "../atoms";
import { resolveBytes, UNPRINTABLE } from "../escapes";
import { fieldText, partsOf, type SourceLanguage, spanOf, trimCall } from "../language";
import { DOUBLE_QUOTED, type Literal, quoting } from "../literal";
import { strip, UNICODE_BLANK } from "../trimming";

const ESCAPES = /(?:\\x[\da-fA-F]{2}|\\[0-7]{3})+|\\(?:u[\da-fA-F]{4}|U[\da-fA-F]{8}|.)/g;
const TRIM_SPACE = strip(UNICODE_BLANK);

/** A raw string cannot hold a backtick, so it is closed around one, as Go programmers do. */
const RAW = quoting("`", "`", (text) =>
  text.replace(new RegExp(`(?:\`|${UNPRINTABLE.source})+`, "gu"), (run) => `\` + "${DOUBLE_QUOTED.encode(run)}" + \``),
);

export const go: SourceLanguage = {
  literals: ["interpreted_string_literal", "raw_string_literal"],
  literal,
  concat: { type: "binary_expression", operator: "+", token: (expression) => `{${expression}}` },
  calls: {
    type: "call_expression",
    read: (node) =>
      fieldText(node, "function") === "strings.TrimSpace"
        ? trimCall(partsOf(node.childForFieldName("arguments"))[0], TRIM_SPACE)
        : undefined,
  },
  holders: {
    const_spec: "name",
    var_spec: "name",
    short_var_declaration: "left",
    assignment_statement: "left",
    keyed_element: "key",
  },
  formatters: [{ kind: "percent", before: "\\b(?:(?:Sprint|Print|Error)f\\(|Fprintf\\([&\\w.]+,)" }],
};

function literal(node: Node, source: string): Literal {
  const { start, end } = spanOf(node);
  const raw = source[start] === "`";
  const atoms = decode(source, start + 1, end - 1, raw ? {} : { escapes: ESCAPES, resolve: resolveBytes });
  return { start, end, atoms, quotings: raw ? [RAW, DOUBLE_QUOTED] : [DOUBLE_QUOTED] };
}
