import path from "node:path";
import type { Node } from "@vscode/tree-sitter-wasm";
import { readTextFile } from "../../../base/files/text-file";
import { Problem } from "../../../base/problem";
import { partsOf } from "../../literals/language";
import { type StringVisitor, stringVisitorFor } from "../../literals/syntaxes";
import { type ImportedName, pythonImports, scriptImports } from "../../source-code/import-statements";
import { isPython } from "../../source-code/languages";
import type { ProjectView } from "../../source-code/project-view";
import { resolveImport } from "../../source-code/resolve-import";
import { type SchemaSyntax, treeAround } from "./code";
import { syntaxOf } from "./table";
import type { SchemaExpr, SchemaTree } from "./tree";

/** More files than this are not opened for one schema. */
const MOST_FILES = 60;

interface Source {
  file: string;
  source: string;
  syntax: SchemaSyntax;
  visit: StringVisitor;
}

interface Opened extends Source {
  shift: number;
  root: Node;
  tree: SchemaTree;
}

/**
 * Calls `read` with a tree in which imported names resolve into the project's other files. A parse lives only during a
 * visit, and files load asynchronously, so `read` runs again whenever it has asked for a file that was not open.
 */
export async function visitProject<T>(
  project: ProjectView,
  file: string,
  source: string,
  read: (tree: SchemaTree, root: Node) => T,
): Promise<T> {
  const sources = [await sourceOf(file, source)];
  for (;;) {
    const wanted = new Set<string>();
    const isComplete = (): boolean => wanted.size === 0 || sources.length >= MOST_FILES;
    try {
      const result = visitAll(project, sources, wanted, read);
      if (isComplete()) return result;
    } catch (error) {
      if (isComplete() || !(error instanceof Problem)) throw error;
    }
    for (const each of wanted) sources.push(await sourceOf(each, (await readTextFile(each)).text));
  }
}

async function sourceOf(file: string, source: string): Promise<Source> {
  const [syntax, visit] = [syntaxOf(file), await stringVisitorFor(file)];
  if (!syntax || !visit) throw new Problem("A call's schema is read from Python, JavaScript or TypeScript.", { file });
  return { file, source, syntax, visit };
}

function visitAll<T>(
  project: ProjectView,
  sources: readonly Source[],
  wanted: Set<string>,
  read: (tree: SchemaTree, root: Node) => T,
): T {
  const opened: Opened[] = [];
  const open = (file: string | undefined): Opened | undefined => {
    const known = opened.find((each) => path.resolve(each.file) === file);
    if (file && !known) wanted.add(file);
    return known;
  };
  const visitFrom = (shift: number): T => {
    const [next, first] = [sources[opened.length], opened[0]];
    if (next) {
      return next.visit(next.file, next.source, (strings, root) => {
        const imported = importer(project, { ...next, shift, root }, open);
        opened.push({ ...next, shift, root, tree: treeAround([], { ...next, strings, root, shift, imported }) });
        return visitFrom(shift + next.source.length + 1);
      });
    }
    if (!first) throw new Error("No file is open.");
    const fileAt = (offset: number): Opened => opened.findLast((each) => each.shift <= offset) ?? first;
    const lookup: SchemaTree["lookup"] = (name, at) => fileAt(at).tree.lookup(name, at);
    return read({ ...first.tree, source: opened.map(({ source }) => source).join("\n"), lookup, fileAt }, first.root);
  };
  return visitFrom(0);
}

/** Looks up a file's imported names. */
function importer(
  project: ProjectView,
  { file, source, shift, root }: Omit<Opened, "tree">,
  open: (file: string | undefined) => Opened | undefined,
): (name: string) => SchemaExpr | undefined {
  const python = isPython(file);
  const imports = python
    ? root
        .descendantsOfType(["import_statement", "import_from_statement"])
        .flatMap((each) => (each ? pythonImports(each) : []))
    : partsOf(root).flatMap(scriptImports);
  const moduleOf = (module: string): Opened | undefined =>
    open(resolveImport(project, file, module, (each) => syntaxOf(each) !== undefined));
  // A whole module is read as a map of the names that this file takes from it.
  const asMap = (local: string, module: Opened | undefined): SchemaExpr | undefined => {
    const keys = new Set(
      Array.from(source.matchAll(/([\w$]+)\.(\w+)/g)).flatMap(([, of, key = ""]) => (of === local ? key : [])),
    );
    const entries = [...keys].flatMap((key) => {
      const value = exported(module, key);
      return value ? { key, value } : [];
    });
    return module && { start: shift, end: shift, kind: "map", entries };
  };
  const followed = ({ local, module, name }: ImportedName, wanted: string): SchemaExpr | undefined => {
    if (name === undefined)
      return local === undefined ? exported(moduleOf(module), wanted) : asMap(local, moduleOf(module));
    const submodule = python ? moduleOf(module.replace(/(?<=\w)$/, ".") + name) : undefined;
    return exported(moduleOf(module), name) ?? asMap(wanted, submodule);
  };
  const known = new Map<string, SchemaExpr | undefined>();
  return (name) => {
    if (known.has(name)) return known.get(name);
    // This entry ends the recursion where modules import each other.
    known.set(name, undefined);
    const named = imports.filter(({ local }) => local === name);
    for (const each of named.length > 0 ? named : imports.filter(({ local }) => local === undefined))
      known.set(name, known.get(name) ?? followed(each, name));
    return known.get(name);
  };
}

function exported(module: Opened | undefined, name: string): SchemaExpr | undefined {
  if (!module) return undefined;
  const { tree, root, shift } = module;
  const statements = name === "default" ? root.descendantsOfType("export_statement") : [];
  const value = statements.map((statement) => statement?.childForFieldName("value")).find(Boolean);
  return value
    ? tree.exprAt?.({ start: value.startIndex, end: value.endIndex })
    : tree.lookup(name, shift + root.startIndex);
}
