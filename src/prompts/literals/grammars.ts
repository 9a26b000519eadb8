import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import path from "node:path";
import type { Node, Parser } from "@vscode/tree-sitter-wasm";

const GRAMMARS = ["python", "javascript", "typescript", "tsx", "go", "java", "c-sharp", "rust", "ruby", "php"] as const;
export type Grammar = (typeof GRAMMARS)[number];

/** The files of `@vscode/tree-sitter-wasm` that the build copies to `dist/grammars`. */
export const GRAMMAR_FILES: readonly string[] = ["tree-sitter.wasm", ...GRAMMARS.map(fileOf)];

/** Parses a source and frees its tree when `visit` returns, so no node may outlive the visit. */
export type Parse = <T>(source: string, visit: (root: Node) => T) => T;

type Runtime = typeof import("@vscode/tree-sitter-wasm");

let runtime: Promise<Runtime> | undefined;
const parsers = new Map<Grammar, Promise<Parser>>();

export async function loadGrammar(grammar: Grammar): Promise<Parse> {
  const loading = parsers.get(grammar) ?? loadParser(grammar);
  parsers.set(grammar, loading);
  const parser = await loading;
  return (source, visit) => {
    const tree = parser.parse(source);
    if (!tree) throw new Error(`The ${grammar} parser gave no tree.`);
    try {
      return visit(tree.rootNode);
    } finally {
      tree.delete();
    }
  };
}

async function loadParser(grammar: Grammar): Promise<Parser> {
  // Grammars are linked into one WebAssembly memory, so each waits for those before it.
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
