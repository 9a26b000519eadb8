import type { Node } from "@vscode/tree-sitter-wasm";
import { fieldText, partsOf } from "../literals/language";

/** A name that a file takes from another module, for its own use or to export it again. */
export interface ImportedName {
  /** The name in the importing file. `undefined` where all of the module's names are imported at once. */
  local: string | undefined;
  module: string;
  /** The name in the imported module. `undefined` for the module itself, or for all of its names. */
  name: string | undefined;
}

/** The names of one `import` or `from … import` statement. */
export function pythonImports(statement: Node): ImportedName[] {
  const from = fieldText(statement, "module_name");
  if (from && partsOf(statement).some(({ type }) => type === "wildcard_import"))
    return [{ local: undefined, module: from, name: undefined }];
  return statement.childrenForFieldName("name").flatMap((part) => {
    if (!part) return [];
    const name = fieldText(part, "name") || part.text;
    const local = fieldText(part, "alias") || name;
    return from ? { local, module: from, name } : { local, module: name, name: undefined };
  });
}

/** The names of one `import … from` or `export … from` statement. Any other statement has none. */
export function scriptImports(statement: Node): ImportedName[] {
  const module = fieldText(statement, "source").slice(1, -1);
  if (!module || !/^(?:import|export)_statement$/.test(statement.type)) return [];
  if (/^export\s*\*\s*from\b/.test(statement.text)) return [{ local: undefined, module, name: undefined }];
  const parts = partsOf(statement).flatMap((part) => (part.type === "import_clause" ? partsOf(part) : part));
  return parts.flatMap((part): ImportedName[] => {
    if (part.type === "identifier") return [{ local: part.text, module, name: "default" }];
    if (part.type.startsWith("namespace_"))
      return [{ local: part.firstNamedChild?.text ?? "", module, name: undefined }];
    if (part.type !== "named_imports" && part.type !== "export_clause") return [];
    return partsOf(part).map((specifier) => {
      const name = fieldText(specifier, "name");
      return { local: fieldText(specifier, "alias") || name, module, name };
    });
  });
}
