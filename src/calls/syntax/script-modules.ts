import type { Node } from "@vscode/tree-sitter-wasm";
import { fieldText, partsOf, spanOf } from "../../prompts/literals/language";
import type { Converter } from "./converter";
import { binding, boundBy, type Statement } from "./tree";

/** `import` and `export`. Every name of a module counts as exported, so an export only ever adds a name. */

function sourceOf(node: Node): string {
  return fieldText(node, "source").slice(1, -1);
}

export function importsOf(node: Node): Statement[] {
  const [span, from] = [spanOf(node), sourceOf(node)];
  const clause = partsOf(node).find(({ type }) => type === "import_clause");
  return partsOf(clause).flatMap((part) => {
    if (part.type === "identifier") return binding(span, part.text, { kind: "import", from, name: "default" });
    if (part.type === "namespace_import")
      return binding(span, part.firstNamedChild?.text ?? "", { kind: "import", from });
    return partsOf(part).map((specifier) => {
      const name = fieldText(specifier, "name");
      return binding(span, fieldText(specifier, "alias") || name, { kind: "import", from, name });
    });
  });
}

export function exportsOf(node: Node, convert: Converter): Statement[] {
  const [span, from] = [spanOf(node), sourceOf(node)];
  const value = convert.optional(node, "value");
  if (value) return [binding(span, "default", value)];
  const declared = convert.statements(node.childForFieldName("declaration"));
  const name = declared[0] && boundBy(declared[0])?.name;
  if (name !== undefined && /^export\s+default\b/.test(node.text))
    return [...declared, binding({ start: span.end, end: span.end }, "default", { kind: "name", name })];
  const [clause] = partsOf(node);
  if (clause?.type === "namespace_export")
    return [binding(span, clause.firstNamedChild?.text ?? "", { kind: "import", from })];
  if (clause?.type !== "export_clause") return from ? [{ ...span, kind: "import-all", from }] : declared;
  return partsOf(clause).flatMap((specifier) => {
    const [own, alias] = [fieldText(specifier, "name"), fieldText(specifier, "alias")];
    if (from) return binding(span, alias || own, { kind: "import", from, name: own });
    return alias ? binding(span, alias, { kind: "name", name: own }) : [];
  });
}
