import type { Node } from "@vscode/tree-sitter-wasm";
import type { Found } from "../found";
import { type CodeString, visitStrings } from "../literals/syntaxes";
import { annotatedDescriptions } from "./annotations";
import { definitionsIn } from "./definitions";
import { descriptionsOf } from "./descriptions";
import { outlineCode } from "./outlines/code";
import { outlineData } from "./outlines/data";
import { syntaxOf } from "./outlines/syntaxes";
import { type Schema, schemaIn } from "./schema";
import type { Outline } from "./term";

export type { Schema } from "./schema";

const ANNOTATED = /\.(java|csx?)$/i;

/** The descriptions of a code file's schemas and tools. Call it inside `visitStrings`. */
export function descriptionsInCode(file: string, source: string, strings: CodeString[], root: Node): Found[] {
  if (ANNOTATED.test(file)) return annotatedDescriptions(source, strings);
  return descriptionsIn(outlineOf(file, source, strings, root));
}

/** The descriptions of the schemas and tools in JSON, YAML or TOML. */
export async function descriptionsInData(file: string, source: string): Promise<Found[]> {
  return descriptionsIn(await outlineData(file, source));
}

/** Reads a schema or a tool without running its file. With no name, it is the one that no other in the file uses. */
export function readSchema(file: string, source: string, name: string | undefined): Promise<Schema> {
  return visitOutline(file, source, (outline) => schemaIn(file, outline, name));
}

/** The names that `readSchema` takes, each with the offset of its definition. */
export function listSchemas(file: string, source: string): Promise<{ name: string; start: number }[]> {
  return visitOutline(file, source, (outline) =>
    (outline ? definitionsIn(outline) : []).flatMap(({ name, term, role }) =>
      role === "piece" ? [] : [{ name, start: term.start }],
    ),
  );
}

/** Those of them that are tools. */
export function listTools(file: string, source: string): Promise<string[]> {
  return visitOutline(file, source, (outline) =>
    (outline ? definitionsIn(outline) : []).flatMap(({ name, role }) => (role === "tool" ? name : [])),
  );
}

function descriptionsIn(outline: Outline | undefined): Found[] {
  return outline ? descriptionsOf(definitionsIn(outline), outline) : [];
}

function outlineOf(file: string, source: string, strings: CodeString[], root: Node): Outline | undefined {
  const syntax = syntaxOf(file);
  return syntax && outlineCode(file, source, strings, root, syntax);
}

async function visitOutline<T>(file: string, source: string, visit: (outline: Outline | undefined) => T): Promise<T> {
  const visited = await visitStrings(file, source, (strings, root) => visit(outlineOf(file, source, strings, root)));
  return visited ?? visit(await outlineData(file, source));
}
