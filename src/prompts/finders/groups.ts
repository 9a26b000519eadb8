import type { Node } from "@vscode/tree-sitter-wasm";
import { partitionPoint } from "../../base/lists";
import type { Span } from "../literals/literal";
import type { EntryGroup } from "./syntax-path";

/** A group of entries in code, with the span of each entry. */
export interface CodeGroup extends EntryGroup {
  entries: readonly CodeEntry[];
}

interface CodeEntry extends Span {
  key: string | undefined;
  /** The offset at which the entry's value starts, after any key. */
  value: number;
}

const KEY =
  /(?:\[?(["'])([^"'\n\\]{1,80})\1\]?\s*(?::(?!:)|=>|=(?!=))|:(\w+)\s*=>|\[?([\p{L}\p{N}_$.]+)\]?\s*(?::(?![:=])|=(?![=>])))\s*/uy;
const CALLEE = /([\w$]+)!?(?:<[^()]*>)?(?:\(\))?\s*$/;
/** Java has no literal for a map, so keys and values take turns. */
const PAIRED = /(?:Map\.of|\.put|\.addProperty)$/;
/** Calls that are only a language's way to write a list or a map. */
const COLLECTION = /(?:\bvec!|(?:List|Map)\.of|\.asList|\.singletonList|\bdict|\bList<[^()]*>(?:\(\))?|\[\][\w.*]+)$/;
const SHORTHAND = /^(object|field_initializer_list)$/;

/** Splits a node at its commas. That works alike for every language, and for Rust's macros, which are only tokens. */
export function groupOf(node: Node, type: string, lead: number, source: string): CodeGroup {
  const spans = entrySpans(node, source);
  const head = source.slice(Math.max(lead, node.startIndex - 200), node.startIndex).trimEnd();
  const callee = COLLECTION.test(head) ? "" : (CALLEE.exec(head.slice(-70))?.[1] ?? "");
  const entries = PAIRED.test(head) ? paired(spans, source) : spans.map((span) => keyed(span, type, source));
  const values = new Map<string | number, string>();
  for (const [index, { key, value, end }] of entries.entries()) {
    values.set(key ?? index, source.slice(value, Math.min(end, value + 100)).trimEnd());
  }
  return { callee, head, size: entries.length, values, entries };
}

/** The index of the entry that holds an offset. */
export function entryAt({ entries }: CodeGroup, offset: number): number {
  return Math.max(0, partitionPoint(entries, ({ start }) => start <= offset) - 1);
}

function entrySpans(node: Node, source: string): Span[] {
  const children = node.children.filter((child) => child !== null);
  // A keyword may come first, as in `new {`. Ruby's arguments may have no brackets at all.
  const opening = children
    .slice(0, 2)
    .findIndex((child) => "([{".includes(source.charAt(child.startIndex)) && !child.isNamed);
  const end = opening < 0 ? node.endIndex : (children.pop()?.startIndex ?? 0);
  const spans: Span[] = [];
  let open: Span | undefined;
  for (const { startIndex: start } of children.slice(opening + 1)) {
    if (source[start] === ",") {
      if (open) open.end = start;
      open = undefined;
    } else if (!open && !/^(#|\/[/*])/.test(source.slice(start, start + 2))) {
      open = { start, end };
      spans.push(open);
    }
  }
  return spans;
}

function keyed({ start, end }: Span, type: string, source: string): CodeEntry {
  KEY.lastIndex = start;
  const match = KEY.exec(source);
  if (match) return { start, end, key: match[2] ?? match[3] ?? match[4], value: KEY.lastIndex };
  const key = SHORTHAND.test(type) ? /^\w+(?=\s*$)/.exec(source.slice(start, end))?.[0] : undefined;
  return { start, end, key, value: start };
}

function paired(spans: readonly Span[], source: string): CodeEntry[] {
  return spans.flatMap(({ start, end }, index) => {
    const value = spans[index + 1];
    if (index % 2 === 1 || !value) return [];
    return [{ start, end: value.end, key: /^"?([\w.-]+)"?$/.exec(source.slice(start, end))?.[1], value: value.start }];
  });
}
