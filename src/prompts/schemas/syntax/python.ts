import type { Node } from "@vscode/tree-sitter-wasm";
import { fieldText, partsOf } from "../../literals/language";
import { ancestor, type ExprConverter, isDeclared, numberForm, type SchemaSyntax } from "./code";
import { type DeclaredField, lastNameOf, type MapEntry, type SchemaExpr, type SchemaExprForm, textOf } from "./tree";

const LITERALS =
  /\b(?:properties|input_?[sS]chema|args_schema)["']?\s*[:=]|["'](?:function|parameters)["']|@[\w.]*tool/g;
const MODELS_AND_LITERALS = new RegExp(`\\bclass\\s+\\w+\\s*[[(]|\\bField\\(|${LITERALS.source}`, "g");

const DECLARERS = {
  ...{ parameters: "", lambda_parameters: "", typed_parameter: "", default_parameter: "name" },
  ...{ typed_default_parameter: "name", for_statement: "left", for_in_clause: "left" },
  ...{ pattern_list: "", tuple_pattern: "", as_pattern_target: "" },
};

export const python: SchemaSyntax = {
  hints: (source) => (/pydantic|BaseModel|dspy/.test(source) ? MODELS_AND_LITERALS : LITERALS),
  bindings: {
    assignment: "left",
    augmented_assignment: "left",
    class_definition: "name",
    function_definition: "name",
  },
  scope: (binding) => {
    const scope = ancestor(binding, /^(function_definition|class_definition|module)$/);
    // A class's field is not visible by name: a field called `date` does not shadow the type `date`.
    return scope?.type === "class_definition" && binding.type !== "class_definition" ? null : scope;
  },
  hides: (identifier) => {
    if (!isDeclared(identifier, DECLARERS)) return null;
    const scope = ancestor(identifier, /^(function_definition|lambda|module|generator_expression)$|_comprehension$/);
    // A function's annotations and defaults do not see its parameters.
    return scope?.type === "function_definition" ? scope.childForFieldName("body") : scope;
  },
  form,
};

function form(node: Node, convert: ExprConverter): SchemaExprForm | undefined {
  const { type } = node;
  switch (type) {
    case "identifier":
      return { kind: "name", name: node.text };
    case "ellipsis":
      return { kind: "name", name: "..." };
    case "type":
    case "parenthesized_expression":
    case "decorator":
      return partsOf(node).map(convert.expr)[0];
    case "attribute": {
      const of = convert.field(node, "object");
      return of && { kind: "member", of, name: fieldText(node, "attribute") };
    }
    case "subscript":
    case "generic_type": {
      const parts = partsOf(node).flatMap((part) => (part.type === "type_parameter" ? partsOf(part) : [part]));
      const [of, ...items] = parts.map(convert.expr);
      return of && { kind: "index", of, items };
    }
    case "binary_operator":
    case "union_type":
      if (type === "binary_operator" && fieldText(node, "operator") !== "|") return undefined;
      return { kind: "union", items: partsOf(node).map(convert.expr) };
    case "call": {
      const of = convert.field(node, "function");
      const given = argumentsOf(node.childForFieldName("arguments"), convert);
      if (of?.kind === "name" && of.name === "dict" && given.items.length === 0)
        return { kind: "map", entries: given.entries };
      return of && { kind: "call", of, ...given };
    }
    case "dictionary":
      return { kind: "map", entries: partsOf(node).map((part) => entry(part, convert)) };
    case "list":
    case "tuple":
      return { kind: "list", items: partsOf(node).map(convert.expr) };
    case "list_splat":
      return node.firstNamedChild ? { kind: "spread", of: convert.expr(node.firstNamedChild) } : undefined;
    case "integer":
    case "float":
    case "unary_operator":
      return numberForm(node.text);
    case "true":
    case "false":
    case "none":
      return { kind: "scalar", value: type === "none" ? null : type === "true" };
    case "assignment": {
      const value = convert.field(node, "right");
      return value && { kind: "binding", name: lastNameOf(convert.field(node, "left")), value };
    }
    case "class_definition":
    case "function_definition":
      return declaration(node, convert);
    case "decorated_definition":
      return convert.field(node, "definition");
    default:
      return undefined;
  }
}

function argumentsOf(list: Node | null, convert: ExprConverter): { items: SchemaExpr[]; entries: MapEntry[] } {
  const parts = partsOf(list);
  const named = (part: Node): boolean => /^(keyword_argument|dictionary_splat)$/.test(part.type);
  return {
    items: parts.filter((part) => !named(part)).map(convert.expr),
    entries: parts.filter(named).map((part) => entry(part, convert)),
  };
}

function entry(node: Node, convert: ExprConverter): MapEntry {
  const { type, firstNamedChild: first } = node;
  if (type === "dictionary_splat" && first) return { key: undefined, value: convert.expr(first) };
  const key = type === "keyword_argument" ? first?.text : textOf(convert.field(node, "key"));
  const value = key === undefined ? undefined : convert.field(node, "value");
  return { key, value: value ?? convert.expr(node) };
}

function declaration(node: Node, convert: ExprConverter): SchemaExprForm {
  const body = node.childForFieldName("body");
  const statements = partsOf(body).map((part) => (part.type === "expression_statement" ? part.firstNamedChild : null));
  const [first] = statements;
  const decorators = node.previousNamedSibling?.type === "decorator" ? partsOf(node.parent).slice(0, -1) : [];
  const shared = {
    name: fieldText(node, "name"),
    decorators: decorators.map(convert.expr),
    returns: convert.field(node, "return_type"),
    doc: first && /string$/.test(first.type) ? convert.expr(first) : undefined,
    items: convert.hinted(body),
  };
  if (node.type === "function_definition") {
    const parameters = partsOf(node.childForFieldName("parameters"));
    return { kind: "function", ...shared, fields: parameters.flatMap((part) => field(part, "value", convert)) };
  }
  const { items: bases, entries } = argumentsOf(node.childForFieldName("superclasses"), convert);
  const fields = statements.flatMap((part) => (part?.type === "assignment" ? field(part, "right", convert) : []));
  const config = partsOf(body).filter(
    (part) => part.type === "class_definition" && fieldText(part, "name") === "Config",
  );
  const settings = config.map(convert.expr).flatMap((expr) => (expr.kind === "class" ? expr.fields : []));
  // The attributes of an inner `class Config` are treated as keywords of the outer class.
  entries.push(...settings.flatMap(({ name, value }) => (value ? [{ key: name, value }] : [])));
  return { kind: "class", ...shared, bases, entries, fields };
}

function field(node: Node, valueField: string, convert: ExprConverter): DeclaredField[] {
  const name = node.type === "identifier" ? node : node.firstNamedChild;
  if (name?.type !== "identifier" || /splat/.test(node.type)) return [];
  return [{ name: name.text, type: convert.field(node, "type"), value: convert.field(node, valueField) }];
}
