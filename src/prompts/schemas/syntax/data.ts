import path from "node:path";
import type { AST } from "toml-eslint-parser";
import { isAlias, isMap, isNode, isScalar, isSeq, parseAllDocuments } from "yaml";
import { LIMITS } from "../../../base/limits";
import { wholeSlot } from "../../literals/slots";
import { readerFor } from "../../literals/syntaxes";
import {
  childrenOf,
  entryOf,
  type MapEntry,
  type SchemaExpr,
  type SchemaExprForm,
  type SchemaExprOf,
  type SchemaTree,
} from "./tree";

type Document = Pick<SchemaTree, "root" | "lookup">;

const HINT = /\b(?:properties|input_?[sS]chema|function)\b|json-schema\.org/;
/** A VS Code extension's manifest describes its settings in JSON Schema, but for people and not for a model. */
const MANIFEST = /^package(-lock)?\.json$/;
const PARSERS: [RegExp, (source: string) => Promise<Document>][] = [
  [/\.jsonc?$/i, parseJson],
  [/\.ya?ml$/i, parseYaml],
  [/\.toml$/i, parseToml],
];

/** A file that is not well formed, or shows no sign of a schema, has no tree. */
export async function dataTree(file: string, source: string): Promise<SchemaTree | undefined> {
  const parse = PARSERS.find(([extension]) => extension.test(file))?.[1];
  const read = parse && HINT.test(source) && !MANIFEST.test(path.basename(file)) && (await readerFor(file));
  if (!parse || !read) return undefined;
  const { expressions, wellFormed } = read(source);
  if (!wellFormed) return undefined;
  const document = await parse(source);
  const starts = new Map(expressions.map((expression) => [expression.start, expression]));
  const attach = (expr: SchemaExpr, depth: number): void => {
    const expression = expr.kind === "text" && starts.get(expr.start);
    if (expression) expr.slot = wholeSlot({ file, source, read }, expression);
    if (depth < LIMITS.nesting) for (const child of childrenOf(expr)) attach(child, depth + 1);
  };
  attach(document.root, 0);
  return { file, source, ...document };
}

function plain(value: unknown): SchemaExprForm {
  if (typeof value === "string") return { kind: "text", value };
  const scalar = typeof value === "number" || typeof value === "boolean" || value === null;
  return scalar ? { kind: "scalar", value } : { kind: "other", items: [] };
}

async function parseJson(source: string): Promise<Document> {
  const { parseTree } = await import("jsonc-parser");
  const convert = (node: ReturnType<typeof parseTree>): SchemaExpr => {
    const { type, offset = 0, length = 0, children = [], value } = node ?? {};
    const span = { start: offset, end: offset + length };
    if (type === "array") return { ...span, kind: "list", items: children.map(convert) };
    if (type !== "object") return { ...span, ...plain(value) };
    const entries = children.map(({ children: [key, item] = [] }) => ({
      key: String(key?.value),
      value: convert(item),
    }));
    return { ...span, kind: "map", entries };
  };
  return { root: convert(parseTree(source, [], { allowTrailingComma: true })), lookup: () => undefined };
}

async function parseYaml(source: string): Promise<Document> {
  const anchors: { name: string; expr: SchemaExpr }[] = [];
  const form = (node: unknown): SchemaExprForm => {
    if (isAlias(node)) return { kind: "name", name: node.source };
    if (isSeq(node)) return { kind: "list", items: node.items.map(convert) };
    if (!isMap(node)) return plain(isScalar(node) ? node.value : node);
    const entries = node.items.map(({ key, value }): MapEntry => {
      const name = isScalar(key) ? key.source : undefined;
      return { key: name === "<<" ? undefined : name, value: convert(value) };
    });
    return { kind: "map", entries };
  };
  const convert = (node: unknown): SchemaExpr => {
    const [start, end] = (isNode(node) && node.range) || [0, 0];
    const expr = { start, end, ...form(node) };
    if (isNode(node) && node.anchor) anchors.push({ name: node.anchor, expr });
    return expr;
  };
  const items = parseAllDocuments(source, { uniqueKeys: false }).map((document) => convert(document.contents));
  return {
    root: { start: 0, end: source.length, kind: "other", items },
    lookup: (name, at) => anchors.findLast((anchor) => anchor.name === name && anchor.expr.start < at)?.expr,
  };
}

async function parseToml(source: string): Promise<Document> {
  const { getStaticTOMLValue, parseTOML } = await import("toml-eslint-parser");
  const table = ({ range: [start, end] }: AST.TOMLNode): SchemaExprOf<"map"> => ({
    start,
    end,
    kind: "map",
    entries: [],
  });
  const convert = (node: AST.TOMLContentNode): SchemaExpr => {
    const [start, end] = node.range;
    if (node.type === "TOMLArray") return { start, end, kind: "list", items: node.elements.map(convert) };
    return node.type === "TOMLValue" ? { start, end, ...plain(node.value) } : fill(table(node), node.body);
  };
  const fill = (map: SchemaExpr, body: readonly (AST.TOMLKeyValue | AST.TOMLTable)[]): SchemaExpr => {
    for (const node of body) {
      if (node.type === "TOMLKeyValue") put(map, getStaticTOMLValue(node.key), convert(node.value));
      else fill(put(map, node.resolvedKey, table(node)), node.body);
    }
    return map;
  };
  const [top] = parseTOML(source).body;
  return { root: fill(table(top), top.body), lookup: () => undefined };
}

/** Returns what stands at a key path, after putting `value` there if nothing did. */
function put(holder: SchemaExpr, [step, ...rest]: readonly (string | number)[], value: SchemaExpr): SchemaExpr {
  if (step === undefined) return holder;
  const present = holder.kind === "list" ? holder.items[Number(step)] : entryOf(holder, String(step));
  if (present) return put(present, rest, value);
  const empty: SchemaExprForm =
    typeof rest[0] === "number" ? { kind: "list", items: [] } : { kind: "map", entries: [] };
  const child = rest.length === 0 ? value : { start: value.start, end: value.end, ...empty };
  if (holder.kind === "list") holder.items.push(child);
  if (holder.kind === "map") holder.entries.push({ key: String(step), value: child });
  return put(child, rest, value);
}
