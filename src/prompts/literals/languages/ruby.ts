import type { Node } from "@vscode/tree-sitter-wasm";
import { type Atom, decode, holeAt, withLf } from "../atoms";
import { escaped, fourDigits, literally, resolveBytes } from "../escapes";
import { fieldText, partsOf, type SourceLanguage, spanOf, trimCall } from "../language";
import { indented, lineStart, marginOf, withEscapedIndent } from "../layout";
import { type Literal, printable, type Quoting, quoting } from "../literal";
import { chained, strips, type Trim } from "../trimming";

const ESCAPES = /(?:\\x[\da-fA-F]{1,2}|\\[0-7]{1,3})+|\\(?:\r?\n|u[\da-fA-F]{4}|u\{[\da-fA-F ]+\}|.)/g;
const METHODS = new Map([...strips("[\\0\\t-\\r ]", "strip", "lstrip", "rstrip"), ["chomp", chomp]]);
const INTERPOLATION = "#(?=[{$@])";

export const ruby: SourceLanguage = {
  literals: ["string", "heredoc_beginning"],
  literal: (node, source) => (node.type === "string" ? quotedString(node, source) : heredoc(node, source)),
  // In a heredoc the grammar skips whatever follows a lone `#`, and so misses the interpolation in `##{id}`.
  parsable: (source) => source.replace(/#+(?=#[{$@]|\\)/g, (run) => "_".repeat(run.length)),
  adjacent: "chained_string",
  concat: { type: "binary", operator: "+", continuation: " \\", token: (expression) => `#{${expression}}` },
  calls: {
    type: "call",
    read: (node) =>
      node.childForFieldName("arguments")
        ? undefined
        : trimCall(node.childForFieldName("receiver"), METHODS.get(fieldText(node, "method"))),
  },
  holders: { assignment: "left", operator_assignment: "left", pair: "key", keyword_parameter: "name" },
};

function chomp(atoms: readonly Atom[]): ReturnType<Trim> {
  const ending = atoms.at(-1)?.text === "\n" ? "\n" : "";
  const kept = atoms.slice(0, atoms.length - ending.length);
  if (kept.at(-1)?.text === "\r") kept.pop();
  return { atoms: kept, pad: (text) => text + ending, inset: (text) => text };
}

function resolve(sequence: string): string {
  return sequence === "\\s" ? " " : resolveBytes(sequence);
}

function holesIn(node: Node, source: string): Atom[] {
  return partsOf(node)
    .filter((part) => part.type === "interpolation")
    .map((part) => holeAt(source, part.startIndex, part.endIndex, part.text.replace(/^#\{(.*)\}$|^#/s, "$1")));
}

/** `#@name` has no closing brace, so a letter right after it is written as an escape. */
function encoder(special: string, holes: readonly Atom[]): Quoting["encode"] {
  const open = holes.some((hole) => !hole.text.endsWith("}"));
  return (text) => {
    const body = escaped(text, `${INTERPOLATION}|${special}`);
    return open ? body.replace(/(?<=\p{Cs})[\w\xA0-\uD7FF]/gu, fourDigits) : body;
  };
}

function quotedString(node: Node, source: string): Literal | undefined {
  const { start, end } = spanOf(node);
  const code = source.slice(start, end);
  const open = /^(?:%[qQ]?)?./.exec(code)?.[0] ?? "";
  const close = code.slice(-1);
  const delimiters = `${literally(open.slice(-1))}|${literally(close)}`;
  const [from, to] = [start + open.length, end - 1];
  if (open === "'" || open.startsWith("%q")) {
    const atoms = decode(source, from, to, { escapes: new RegExp(`\\\\(?:\\\\|${delimiters})`, "g"), resolve });
    const own = quoting(open, close, (text) => printable(text) && escaped(text, delimiters));
    return { start, end, atoms, quotings: [own, quoting('"', '"', encoder('["\\n\\t]', []))] };
  }
  const holes = holesIn(node, source);
  const own = quoting(open, close, encoder(code.includes("\n") ? delimiters : `${delimiters}|[\\n\\t]`, holes));
  const atoms = decode(source, from, to, { escapes: ESCAPES, resolve, holes });
  return { start, end, atoms, interpolates: true, quotings: [own] };
}

/** Spans the marker, the rest of its line and the body. A `.strip` or `.chomp` on the marker is part of it. */
function heredoc(node: Node, source: string): Literal | undefined {
  const [marker, kind = "", quote = "", tag = ""] = /^<<([~-]?)(["']?)(\w+)\2$/.exec(node.text) ?? [];
  const body = bodyOf(node);
  if (!marker || !body) return undefined;
  const end = body.endIndex;
  const from = source.indexOf("\n", body.startIndex) + 1;
  const to = lineStart(source, end);
  const [call = "", method = ""] = /^\.([lr]?strip|chomp)\b(?!\()/.exec(source.slice(node.endIndex, from)) ?? [];
  const rest = withLf(source.slice(node.endIndex + call.length, from));
  const closing = source.slice(to, end - tag.length);
  if (closing.trim()) return undefined;
  const raw = quote === "'";
  const holes = raw ? [] : holesIn(body, source);
  const layout = holes.reduceRight(
    (text, hole) => text.slice(0, hole.start - from) + text.slice(hole.end - from - 1).replace(/^./, "x"),
    source.slice(from, to),
  );
  const found = kind === "~" ? marginOf(layout) : "";
  const margin = found ?? `${closing}  `;
  const decoding = { holes, margin: found?.length ?? 0, ...(raw ? {} : { escapes: ESCAPES, resolve }) };
  const trim = METHODS.get(method);
  const { atoms, pad } = chained(trim ? [trim] : [])(decode(source, from, to, decoding));

  const style = (mark: string, name: string, suffix: string, padded: (text: string) => string): Quoting => ({
    margin,
    encode: (text) => {
      if (new RegExp(`(^|\\n)\\s*${name}\\s*(\\n|$)`).test(text)) return undefined;
      // A line that is only blanks can throw off the margin that Ruby finds for a squiggly heredoc.
      const blankLine = /(?<=^|\n)[ \t]+(?=\n|$)/g;
      if (mark === "'") return blankLine.test(text) ? undefined : printable(text);
      return encoder("(?!)", holes)(text)?.replace(blankLine, withEscapedIndent);
    },
    enclose: (text) => {
      const lines = kind === "~" && mark !== "'" ? withEscapedIndent(padded(text)) : padded(text);
      return `<<${kind}${mark}${name}${mark}${suffix}${rest}${indented(lines, margin)}${closing}${name}`;
    },
  });
  // A heredoc ends in a line break, so a text without one needs `.chomp`.
  const endings = (mark: string, name: string): Quoting[] => [
    style(mark, name, call, pad),
    style(mark, name, "", (text) => text),
    style(mark, name, ".chomp", (text) => `${text}\n`),
  ];
  const quotings = [...endings(quote, tag), ...endings(quote, `${tag}_END`), ...(raw ? endings("", `${tag}_END`) : [])];
  return { start: node.startIndex, end, atoms, interpolates: !raw, alone: true, quotings };
}

/** The bodies of the heredocs that start on one line follow it in the same order. */
function bodyOf(marker: Node): Node | undefined {
  const { row } = marker.startPosition;
  const { rootNode } = marker.tree;
  const markers = rootNode.descendantsOfType("heredoc_beginning", { row, column: 0 }, { row: row + 1, column: 0 });
  const bodies = rootNode
    .descendantsOfType("heredoc_body")
    .filter((body) => body && body.startIndex >= marker.endIndex);
  return bodies[markers.findIndex((other) => other?.id === marker.id)] ?? undefined;
}
