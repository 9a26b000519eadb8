import type { Node } from "@vscode/tree-sitter-wasm";
import type { Found } from "../found";
import { type CodeString, visitStrings } from "../literals/syntaxes";
import { definitionsIn } from "./definitions";
import { annotatedDescriptions } from "./descriptions/annotations";
import { descriptionsOf } from "./descriptions/find";
import { type Schema, schemaIn } from "./schema";
import { codeTree } from "./syntax/code";
import { dataTree } from "./syntax/data";
import { syntaxOf } from "./syntax/table";
import type { SchemaTree } from "./syntax/tree";

/**
 * Reads response schemas and tools from the user's files, without running them, so that their descriptions can be
 * optimized in place.
 *
 * - `syntax/` converts code and data into one sparse syntax tree, in which `definitions.ts` finds schemas and tools.
 * - `descriptions/` finds and names their descriptions, from the syntax alone.
 * - `json-schema.ts`, `pydantic/` and `zod/` evaluate a definition to JSON Schema, with each description marked with the
 *   text that it came from.
 * - `wire.ts` gives a schema as a particular SDK sends it, by the rules in `sdks/`.
 */

export type { Schema } from "./schema";

const ANNOTATED = /\.(java|csx?)$/i;

/** The descriptions of a code file's schemas and tools. Call it inside `visitStrings`. */
export function descriptionsInCode(file: string, source: string, strings: CodeString[], root: Node): Found[] {
  if (ANNOTATED.test(file)) return annotatedDescriptions(source, strings);
  return descriptionsIn(treeOf(file, source, strings, root));
}

/** The descriptions of the schemas and tools in JSON, YAML or TOML. */
export async function descriptionsInData(file: string, source: string): Promise<Found[]> {
  return descriptionsIn(await dataTree(file, source));
}

/** Reads a schema or a tool without running its file. With no name, reads the one that no other in the file uses. */
export function readSchema(file: string, source: string, name: string | undefined): Promise<Schema> {
  return visitTree(file, source, (tree) => schemaIn(file, tree, name));
}

/** The names that `readSchema` takes, each with the offset of its definition. */
export function listSchemas(file: string, source: string): Promise<{ name: string; start: number }[]> {
  return visitTree(file, source, (tree) =>
    (tree ? definitionsIn(tree) : []).flatMap(({ name, expr, role }) =>
      role === "helper" ? [] : [{ name, start: expr.start }],
    ),
  );
}

/** The names of a file's tools. */
export function listTools(file: string, source: string): Promise<string[]> {
  return visitTree(file, source, (tree) =>
    (tree ? definitionsIn(tree) : []).flatMap(({ name, role }) => (role === "tool" ? name : [])),
  );
}

function descriptionsIn(tree: SchemaTree | undefined): Found[] {
  return tree ? descriptionsOf(definitionsIn(tree), tree) : [];
}

function treeOf(file: string, source: string, strings: CodeString[], root: Node): SchemaTree | undefined {
  const syntax = syntaxOf(file);
  return syntax && codeTree(file, source, strings, root, syntax);
}

async function visitTree<T>(file: string, source: string, visit: (tree: SchemaTree | undefined) => T): Promise<T> {
  const visited = await visitStrings(file, source, (strings, root) => visit(treeOf(file, source, strings, root)));
  return visited ?? visit(await dataTree(file, source));
}
