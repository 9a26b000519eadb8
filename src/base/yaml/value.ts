import { type Alias, isAlias, isMap, isNode, isScalar, isSeq, type Node, type Scalar, type YAMLMap } from "yaml";
import { isObject, type Json, type JsonObject } from "../json";
import { LIMITS, TOO_DEEP } from "../limits";
import { count } from "../text/wording";

export type KeyPath = readonly PropertyKey[];
/** Whether a number or a boolean at this key path stays the text that was written, as `007` or `True`. */
export type KeepsSpelling = (path: KeyPath) => boolean;

/** An error in a YAML text, with the offsets between which it lies. */
export interface YamlFault {
  reason: string;
  start: number;
  end: number;
}

/** Toward the limit on aliases, a long text counts as one more node for each so many characters. */
const CHARACTERS_A_NODE = 100;
const TOO_MANY = `The aliases expand to over ${count(LIMITS.aliasedNodes, "value")}. Write the values out in place of aliases.`;

/** A key as it was written: `007` is not `7`. */
export function keyOf(key: unknown): string | undefined {
  return isScalar(key) ? (key.source ?? String(key.value)) : undefined;
}

export interface YamlValue {
  value: Json;
  faults: YamlFault[];
  /** The one of `faults` that stopped the reading, because the text is past a limit of depth or size. */
  overLimit: YamlFault | undefined;
}

/**
 * Converts a node to JSON. The library's `toJS` loses how numbers were written, allows cycles, and searches the whole
 * document for each alias.
 */
export function yamlValue(root: unknown, spelled: KeepsSpelling): YamlValue {
  const faults: YamlFault[] = [];
  const anchors = new Map<string, Node>();
  const targets = new Map<Alias, Node | undefined>();
  let expanded = 0;
  let overLimit: YamlFault | undefined;

  const fault = (node: unknown, reason: string): null => {
    const [start = 0, end = 0] = (isNode(node) && node.range) || [];
    faults.push({ reason, start, end });
    return null;
  };
  const refuse = (node: Node, reason: string): null => {
    fault(node, reason);
    overLimit = faults.at(-1);
    return null;
  };

  /** `via` is the alias that is being expanded. */
  function read(node: unknown, path: KeyPath, via?: Alias): Json {
    if (overLimit || !isNode(node)) return null;
    if (via) expanded += 1 + (isScalar(node) ? (node.source?.length ?? 0) / CHARACTERS_A_NODE : 0);
    if (via && expanded > LIMITS.aliasedNodes) return refuse(via, TOO_MANY);
    if (isAlias(node)) {
      if (!targets.has(node)) targets.set(node, anchors.get(node.source));
      const target = targets.get(node);
      if (target) return read(target, path, via ?? node);
      return via ? null : fault(node, `There is no anchor "&${node.source}" above. Quote a text that starts with "*".`);
    }
    if (node.anchor && !via) anchors.set(node.anchor, node);
    if (isScalar(node)) return scalarValue(node, path, spelled);
    if (path.length >= LIMITS.nesting) return refuse(via ?? node, TOO_DEEP);
    if (isSeq(node)) return node.items.map((item, at) => read(item, [...path, at], via));
    return isMap(node) ? readMap(node, path, via) : null;
  }

  function readMap(map: YAMLMap, path: KeyPath, via?: Alias): JsonObject {
    const own = new Map<string, Json>();
    const merged: Json[] = [];
    for (const { key, value } of map.items) {
      const name = keyOf(key);
      if (name === undefined) {
        if (!via) fault(key, 'A key must be a text. Quote a text that starts with "{" or "[".');
      } else if (name === "<<" && isScalar(key) && key.type === "PLAIN") {
        merged.push(read(value, [...path, name], via));
      } else {
        if (own.has(name) && !via) fault(key, `The key "${name}" is here twice. Remove one.`);
        own.set(name, read(value, [...path, name], via));
      }
    }
    for (const source of merged.flat().filter(isObject)) {
      for (const [name, value] of Object.entries(source)) if (!own.has(name)) own.set(name, value);
    }
    return Object.fromEntries(own);
  }

  const value = read(root, []);
  return { value, faults, overLimit };
}

function scalarValue({ value, source = "" }: Scalar, path: KeyPath, spelled: KeepsSpelling): Json {
  if (value === null || typeof value === "string") return value;
  if (typeof value !== "number" && typeof value !== "boolean") return source;
  return String(value) !== source && spelled(path.filter((step) => step !== "<<")) ? source : value;
}
