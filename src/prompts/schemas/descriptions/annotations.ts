import type { Node } from "@vscode/tree-sitter-wasm";
import type { Found } from "../../found";
import { fieldText, partsOf } from "../../literals/language";
import type { CodeString } from "../../literals/syntaxes";
import { ancestor } from "../syntax/code";
import { uniqueNamer } from "./location";

/** The code right before a description, in C# and in Java. */
const OPENING =
  /(?:[[,:@]\s*(?:\w+\.)*(?:Description|Tool|P|Json(?:Property|Class)Description)\s*\((?:\s*value\s*=)?|@Tool(?:Param)?\s*\([^()]*\b(?:description|value)\s*=)\s*$/;
const OPENING_LENGTH = 200;
/** `Description` also labels things for people, so it counts only in a file that uses one of these model libraries. */
const LIBRARIES =
  /SemanticKernel|KernelFunction|Extensions\.AI|ModelContextProtocol|McpServerTool|OpenAI|langchain4j|springframework\.ai|Json(Property|Class)Description/;
const DECLARATION = /_declaration$|^(formal_)?parameter$/;
const TYPE = /^(class|record|struct|interface|enum)_declaration$/;

/** The descriptions in C# attributes and Java annotations. Only these are read, and not the schemas around them. */
export function annotatedDescriptions(source: string, strings: readonly CodeString[]): Found[] {
  if (!LIBRARIES.test(source)) return [];
  const unique = uniqueNamer();
  return strings.flatMap(({ node, slot }): Found[] => {
    if (!OPENING.test(source.slice(Math.max(0, slot.start - OPENING_LENGTH), slot.start))) return [];
    const annotation = ancestor(node, /^(attribute|annotation)$/);
    const path = pathOf(annotation && ancestor(annotation, DECLARATION));
    return path[0] ? [{ name: unique(path), slot, kind: "description", schema: path[0] }] : [];
  });
}

/**
 * The names that lead to a declaration. The first is that of a method, which is a tool, or of a type, which is a
 * schema.
 */
function pathOf(declaration: Node | null): string[] {
  if (!declaration) return [];
  const variables = partsOf(declaration).find(({ type }) => type === "variable_declaration") ?? declaration;
  const name = fieldText(partsOf(variables).find(({ type }) => type === "variable_declarator") ?? declaration, "name");
  if (TYPE.test(declaration.type) || declaration.type === "method_declaration") return [name];
  return [...pathOf(ancestor(declaration, DECLARATION)), name];
}
