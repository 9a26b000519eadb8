import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import path from "node:path";
import type { Edit, Node, Parser, Point, Tree } from "@vscode/tree-sitter-wasm";
import { commonEnds } from "../../base/lists";

const GRAMMARS = ["python", "javascript", "typescript", "tsx", "go", "java", "c-sharp", "rust", "ruby", "php"] as const;
export type Grammar = (typeof GRAMMARS)[number];

/** The files of `@vscode/tree-sitter-wasm` that the build copies to `dist/grammars`. */
export const GRAMMAR_FILES: readonly string[] = ["tree-sitter.wasm", ...GRAMMARS.map(fileOf)];

/** Parses a source. The next parse frees its tree, so no node may outlive the visit. */
export type Parse = <T>(source: string, visit: (root: Node) => T) => T;

type Runtime = typeof import("@vscode/tree-sitter-wasm");

let runtime: Promise<Runtime> | undefined;
const parsers = new Map<Grammar, Promise<Parser>>();
const latest = new Map<Parser, { tree: Tree; source: string }>();

export async function loadGrammar(grammar: Grammar): Promise<Parse> {
  const loading = parsers.get(grammar) ?? loadParser(grammar);
  parsers.set(grammar, loading);
  const parser = await loading;
  return (source, visit) => {
    const tree = reparse(parser, source);
    try {
      return visit(tree.rootNode);
    } finally {
      latest.get(parser)?.tree.delete();
      latest.set(parser, { tree, source });
    }
  };
}

/**
 * Parses incrementally. A source is usually the previous source with one edit, as the user types or a new text is
 * tried.
 */
function reparse(parser: Parser, source: string): Tree {
  const last = latest.get(parser);
  latest.delete(parser);
  const edit = last && !last.tree.rootNode.hasError ? editBetween(last.source, source) : undefined;
  if (edit) last?.tree.edit(edit);
  const tree = parser.parse(source, edit && last?.tree);
  last?.tree.delete();
  if (!tree) throw new Error("The parser gave no tree.");
  if (!edit || !tree.rootNode.hasError) return tree;
  // Error recovery depends on the old tree, and the strings' names must not, so parse again from scratch.
  tree.delete();
  return reparse(parser, source);
}

/** The single edit that turns `old` into `next`, or `undefined` if they have too little in common. */
function editBetween(old: string, next: string): Edit | undefined {
  const { head, tail } = commonEnds(old, next);
  if (head + tail <= next.length / 2) return undefined;
  return {
    startIndex: head,
    oldEndIndex: old.length - tail,
    newEndIndex: next.length - tail,
    startPosition: pointAt(old, head),
    oldEndPosition: pointAt(old, old.length - tail),
    newEndPosition: pointAt(next, next.length - tail),
  };
}

function pointAt(text: string, offset: number): Point {
  const lines = text.slice(0, offset).split("\n");
  return { row: lines.length - 1, column: lines.at(-1)?.length ?? 0 };
}

async function loadParser(grammar: Grammar): Promise<Parser> {
  // Grammars are linked into one WebAssembly memory, so they must load one after another.
  await Promise.allSettled([...parsers.values()]);
  runtime ??= loadRuntime();
  const { Language, Parser } = await runtime;
  return new Parser().setLanguage(await Language.load(await readFile(pathOf(fileOf(grammar)))));
}

async function loadRuntime(): Promise<Runtime> {
  const { default: loaded } = await import("@vscode/tree-sitter-wasm");
  await loaded.Parser.init({ locateFile: pathOf });
  return loaded;
}

function fileOf(grammar: Grammar): string {
  return `tree-sitter-${grammar}.wasm`;
}

function pathOf(file: string): string {
  const bundled = path.join(__dirname, "grammars", file);
  return existsSync(bundled) ? bundled : require.resolve(`@vscode/tree-sitter-wasm/wasm/${file}`);
}
