import path from "node:path";
import type { Node } from "@vscode/tree-sitter-wasm";
import type { Slot } from "../slot";
import { stringExpressions } from "./expressions";
import { type Grammar, loadGrammar, type Parse } from "./grammars";
import type { SourceLanguage } from "./language";
import { csharp } from "./languages/csharp";
import { go } from "./languages/go";
import { java } from "./languages/java";
import { javascript } from "./languages/javascript";
import { php } from "./languages/php";
import { python } from "./languages/python";
import { ruby } from "./languages/ruby";
import { rust } from "./languages/rust";
import type { Reader } from "./literal";
import { nameOf } from "./names";
import { wholeSlot } from "./slots";

/**
 * Reads the strings of code and data files, and writes new texts into them without changing any other byte.
 *
 * Reading turns each string expression into `Atom`s: the characters of its value, each with the source that produces
 * it. What is particular to a programming language is its `SourceLanguage`, listed in `CODE`. Data formats are in
 * `DATA`.
 *
 * Writing first tries the smallest edit of the present source, then whole rewrites in each `Quoting`. Every attempt is
 * parsed again in place, and only an attempt that reads back as exactly the new text is used.
 */

const CODE: [extensions: string, Grammar, SourceLanguage][] = [
  ["py pyi pyw", "python", python],
  ["js jsx mjs cjs", "javascript", javascript],
  ["ts mts cts", "typescript", javascript],
  ["tsx", "tsx", javascript],
  ["go", "go", go],
  ["java", "java", java],
  ["cs csx", "c-sharp", csharp],
  ["rs", "rust", rust],
  ["rb rake", "ruby", ruby],
  ["php", "php", php],
];

const DATA: [extensions: string, (file: string) => Promise<Reader>][] = [
  ["json jsonc jsonl", async (file) => (await import("./data/json")).readJson(file)],
  ["yaml yml", async (file) => (await import("./data/yaml")).readYaml(file)],
  ["toml", async () => (await import("./data/toml")).readToml],
];

/** Languages whose strings Burnish cannot read. Treating such a file as prose would break it on writing. */
const OTHER_CODE =
  "c h cc cpp cxx hpp m mm kt kts swift scala groovy dart lua pl r jl ex exs erl hs clj fs vb zig " +
  "sh bash zsh ps1 sql tf vue svelte ipynb json5";

/** The reader for a file's strings, or `undefined` if it is neither code nor data of a known kind. */
export async function readerFor(file: string): Promise<Reader | undefined> {
  const code = CODE.find(([extensions]) => hasExtension(file, extensions));
  if (code) return codeReader(await loadGrammar(code[1]), code[2]);
  return DATA.find(([extensions]) => hasExtension(file, extensions))?.[1](file);
}

/** Whether a file is code or data, in which only a string can be a prompt. */
export function isSourceCode(file: string): boolean {
  return isOtherCode(file) || [...CODE, ...DATA].some(([extensions]) => hasExtension(file, extensions));
}

export function isOtherCode(file: string): boolean {
  return hasExtension(file, OTHER_CODE);
}

export interface CodeString {
  node: Node;
  slot: Slot;
}

/**
 * Calls `visit` with every string expression of a source. The nodes are invalid after `visit` returns; the slots stay
 * valid.
 */
export type StringVisitor = <T>(
  file: string,
  source: string,
  visit: (strings: CodeString[], root: Node, language: SourceLanguage) => T,
) => T;

/** Loads the grammar for files like this one. `undefined` if it is not code. */
export async function stringVisitorFor(like: string): Promise<StringVisitor | undefined> {
  const code = CODE.find(([extensions]) => hasExtension(like, extensions));
  if (!code) return undefined;
  const [, grammar, language] = code;
  const parse = await loadGrammar(grammar);
  return (file, source, visit) => {
    const sourceFile = { file, source, read: codeReader(parse, language) };
    return parse(language.parsable?.(source) ?? source, (root) => {
      const strings = stringExpressions(root, source, language).map(({ node, expression }) => ({
        node,
        slot: wholeSlot(sourceFile, expression),
      }));
      return visit(strings, root, language);
    });
  };
}

/** Visits one file, or returns `undefined` if it is not code. */
export async function visitStrings<T>(
  file: string,
  source: string,
  visit: (strings: CodeString[], root: Node, language: SourceLanguage) => T,
): Promise<T | undefined> {
  return (await stringVisitorFor(file))?.(file, source, visit);
}

function codeReader(parse: Parse, language: SourceLanguage): Reader {
  return (source, near) =>
    parse(language.parsable?.(source) ?? source, (root) => ({
      expressions: stringExpressions(root, source, language, near).map(({ node, expression }) => ({
        ...expression,
        name: nameOf(node, language),
      })),
      wellFormed: !root.hasError,
    }));
}

function hasExtension(file: string, extensions: string): boolean {
  return extensions.split(" ").includes(path.extname(file).slice(1).toLowerCase());
}
