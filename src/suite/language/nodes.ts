import { isMap, isScalar, isSeq, type Node, type Scalar } from "yaml";
import { type KeyPath, keyOf } from "../../base/yaml/value";

/** A stretch of a text, by offsets. */
export interface Range {
  start: number;
  end: number;
}

/** A key or a plain value of a document. A key's path ends in that key. */
export interface Word {
  node: Scalar;
  path: KeyPath;
  isKey: boolean;
  /** The keys of the map that a key stands in. */
  siblings: readonly (string | undefined)[];
}

export function* wordsIn(node: unknown, path: KeyPath = []): Generator<Word> {
  if (isScalar(node)) yield { node, path, isKey: false, siblings: [] };
  if (isSeq(node)) for (const [at, item] of node.items.entries()) yield* wordsIn(item, [...path, at]);
  if (!isMap(node)) return;
  const siblings = node.items.map(({ key }) => keyOf(key));
  for (const { key, value } of node.items) {
    const below = [...path, keyOf(key) ?? ""];
    if (isScalar(key)) yield { node: key, path: below, isKey: true, siblings };
    yield* wordsIn(value, below);
  }
}

/** Where a node's own text stands, without its quotes. */
export function rangeOf(node: Node | undefined): Range {
  const [start = 0, end = 0] = node?.range ?? [];
  const quoted = isScalar(node) && node.type?.startsWith("QUOTE") && end - start > 2;
  return quoted ? { start: start + 1, end: end - 1 } : { start, end };
}
