import { Composer, Document, isMap, isNode, isScalar, isSeq, Lexer, LineCounter, type Node, Parser } from "yaml";
import type { Json } from "../json";
import { LIMITS, TOO_DEEP } from "../limits";
import { type Location, Problem } from "../problem";
import { type KeepsSpelling, type KeyPath, keyOf, type YamlFault, type YamlValue, yamlValue } from "./value";

export interface Yaml {
  document: Document;
  /** With aliases and `<<` merges resolved. */
  value: Json;
  /** The location of the value at a key path, or of its nearest ancestor if the value is missing. */
  at(...path: PropertyKey[]): Location;
}

export interface YamlOptions {
  /** The key paths at which `007`, `1.10` and `True` stay the text that was written, as they do in a table. */
  spelled?: KeepsSpelling;
}

/**
 * Parses YAML, or throws the first error. Use this and not the library, which deep or aliased input can make overflow
 * the stack or fill the memory.
 */
export function parseYaml(text: string, file: string, options: YamlOptions = {}): Yaml {
  const { document, value, faults, lineOf } = inspectYaml(text, options);
  if (faults[0]) throw new Problem(faults[0].reason, { file, line: lineOf(faults[0].start) });
  const at = (...path: PropertyKey[]): Location => {
    const entry = entriesAlong(document, path).at(-1);
    return { file, line: lineOf((entry?.key ?? entry?.value)?.range?.[0] ?? 0) };
  };
  return { document, value, at };
}

export interface InspectedYaml extends YamlValue {
  document: Document;
  lineOf(offset: number): number;
}

/** Like `parseYaml`, for a text that is still being typed: returns what could be read, and every error. */
export function inspectYaml(text: string, { spelled = () => false }: YamlOptions = {}): InspectedYaml {
  const lines = new LineCounter();
  const { document, faults, overLimit } = compose(text, lines);
  const read = yamlValue(document.contents, spelled);
  const lineOf = (offset: number): number => lines.linePos(offset).line;
  return {
    document,
    value: read.value,
    faults: [...faults, ...read.faults],
    overLimit: overLimit ?? read.overLimit,
    lineOf,
  };
}

function compose(text: string, lines: LineCounter): { document: Document; faults: YamlFault[]; overLimit?: YamlFault } {
  const parser = new Parser(lines.addNewLine);
  // The library's own search for a repeated key takes quadratic time.
  const composer = new Composer({ uniqueKeys: false, prettyErrors: false });
  const documents: Document[] = [];
  lines.addNewLine(0);
  // The library does not know the lone CR of old Macs. This keeps every offset.
  for (const lexeme of new Lexer().lex(text.replace(/\r(?!\n)/g, "\n"))) {
    for (const token of parser.next(lexeme)) documents.push(...composer.next(token));
    // Besides the open lists and maps, the stack holds the document and a scalar.
    if (parser.stack.length > LIMITS.nesting + 2) {
      const overLimit = { reason: TOO_DEEP, start: parser.offset, end: parser.offset };
      return { document: new Document(), faults: [overLimit], overLimit };
    }
  }
  for (const token of parser.end()) documents.push(...composer.next(token));
  const [document = new Document(), ...others] = [...documents, ...composer.end(true, text.length)];
  const faults = document.errors.map(({ message, pos: [start, end] }) => ({
    reason: `This is not valid YAML: ${message}. ${fixFor(text, start)}`,
    start,
    end,
  }));
  const second = others.find(({ contents }) => !(isScalar(contents) && contents.value === null))?.range?.[0];
  if (second !== undefined) {
    const reason = 'A second YAML document starts here. Remove the "---", or give it a file of its own.';
    faults.push({ reason, start: second, end: second + 3 });
  }
  return { document, faults };
}

/** Advice for a syntax error. The library's messages miss invisible causes, such as a tab or a no-break space. */
function fixFor(text: string, offset: number): string {
  const above = text.slice(Math.max(0, offset - 200), offset).replace(/[\s\S]*\n/, "");
  const line = above + text.slice(offset, offset + 200).replace(/\n[\s\S]*/, "");
  if (/^ *\t/.test(line)) return "Indent this line with spaces, not a tab.";
  if (/(^ *|[:-])\u00A0/.test(line)) return "This line has a no-break space. Type an ordinary one in its place.";
  if (line.startsWith("```")) return "Remove the code fence.";
  return 'Check the indentation, and quote a text that has ":" or "{".';
}

/** A map's pair, or a list's item, which has no key. */
export interface YamlEntry {
  key: Node | undefined;
  value: Node | undefined;
}

/** The entries along a key path from the root, up to the first key that is missing. */
export function entriesAlong(document: Document, path: KeyPath): YamlEntry[] {
  const entries: YamlEntry[] = [];
  let node: unknown = document.contents;
  for (const step of path) {
    const pair = isMap(node) ? node.items.find(({ key }) => keyOf(key) === step) : undefined;
    node = isSeq(node) && typeof step === "number" ? node.items[step] : pair?.value;
    if (!pair && !isNode(node)) break;
    entries.push({ key: isNode(pair?.key) ? pair.key : undefined, value: isNode(node) ? node : undefined });
  }
  return entries;
}
