import type { Node } from "@vscode/tree-sitter-wasm";
import { fieldText, partsOf } from "../../literals/language";

/** A name that a file takes from another module, for its own use or to export it again. */
export interface Import {
  /** `undefined` for all of the module's names at once. */
  local: string | undefined;
  module: string;
  /** Its name in that module. `undefined` for the module itself, or for all of its names. */
  name: string | undefined;
}

export function importsInPython(root: Node): Import[] {
  return root.descendantsOfType(["import_statement", "import_from_statement"]).flatMap((statement): Import[] => {
    const from = fieldText(statement, "module_name");
    if (from && statement?.lastNamedChild?.type === "wildcard_import")
      return [{ local: undefined, module: from, name: undefined }];
    return (statement?.childrenForFieldName("name") ?? []).map((each) => {
      const name = fieldText(each, "name") || (each?.text ?? "");
      const local = fieldText(each, "alias") || name;
      return from ? { local, module: from, name } : { local, module: name, name: undefined };
    });
  });
}

export function importsInScript(root: Node): Import[] {
  return partsOf(root).flatMap((statement): Import[] => {
    const module = fieldText(statement, "source").slice(1, -1);
    if (!module || !/^(import|export)_statement$/.test(statement.type)) return [];
    if (/^export\s*\*\s*from\b/.test(statement.text)) return [{ local: undefined, module, name: undefined }];
    return statement.descendantsOfType("identifier").flatMap((identifier): Import[] => {
      const { parent = null, text: local = "" } = identifier ?? {};
      if (parent?.type === "import_clause") return [{ local, module, name: "default" }];
      if (parent?.type.startsWith("namespace_")) return [{ local, module, name: undefined }];
      const name = fieldText(parent, "name");
      return local === (fieldText(parent, "alias") || name) ? [{ local, module, name }] : [];
    });
  });
}
