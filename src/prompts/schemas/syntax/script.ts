import type { Node } from "@vscode/tree-sitter-wasm";
import { fieldText, partsOf } from "../../literals/language";
import { ancestor, type ExprConverter, isDeclared, numberForm, type SchemaSyntax } from "./code";
import { type MapEntry, type SchemaExprForm, textOf } from "./tree";

const LITERALS = /\b(?:properties|input_?[sS]chema|parameters)["']?\s*:|["']function["']|\b(?:t|registerT)ool\(/g;
const ZOD = /\bz(?:od)?\s*\.|\.(?:describe|meta|extend|safeExtend|merge|pick|omit|partial|required|array)\(/;
const ZOD_AND_LITERALS = new RegExp(`${ZOD.source}|${LITERALS.source}`, "g");

const DECLARERS = {
  ...{ formal_parameters: "", required_parameter: "pattern", optional_parameter: "pattern" },
  ...{ arrow_function: "parameter", catch_clause: "parameter", for_in_statement: "left" },
  ...{ assignment_pattern: "left", pair_pattern: "value", array_pattern: "", rest_pattern: "" },
};
const SCOPES =
  /function|method|^(constructor_type|\w+_signature|for_in_statement|catch_clause|statement_block|program)$/;

/** JavaScript and TypeScript. */
export const script: SchemaSyntax = {
  hints: (source) => (/\bz(?:od)?\s*\.\s*\w+\s*[(.]|\.describe\(/.test(source) ? ZOD_AND_LITERALS : LITERALS),
  bindings: { variable_declarator: "name", assignment_expression: "left", enum_declaration: "name" },
  scope: (binding) => ancestor(binding, /^(statement_block|program)$/),
  hides: (identifier) =>
    identifier.type === "shorthand_property_identifier_pattern" || isDeclared(identifier, DECLARERS)
      ? ancestor(identifier, SCOPES)
      : null,
  form,
};

function form(node: Node, convert: ExprConverter): SchemaExprForm | undefined {
  const { type } = node;
  switch (type) {
    case "identifier":
    case "shorthand_property_identifier":
      return { kind: "name", name: node.text };
    case "member_expression": {
      const of = convert.field(node, "object");
      return of && { kind: "member", of, name: fieldText(node, "property") };
    }
    case "call_expression":
    case "new_expression": {
      const of = convert.field(node, type === "new_expression" ? "constructor" : "function");
      const items = partsOf(node.childForFieldName("arguments")).map(convert.expr);
      return of && { kind: "call", of, items, entries: [] };
    }
    case "object":
      return { kind: "map", entries: partsOf(node).map((part) => entry(part, convert)) };
    case "array":
      return { kind: "list", items: partsOf(node).map(convert.expr) };
    case "number":
    case "unary_expression":
      return numberForm(node.text);
    case "true":
    case "false":
    case "null":
      return { kind: "scalar", value: type === "null" ? null : type === "true" };
    case "regex":
      return { kind: "pattern", value: fieldText(node, "pattern") };
    case "spread_element":
      return node.firstNamedChild ? { kind: "spread", of: convert.expr(node.firstNamedChild) } : undefined;
    case "parenthesized_expression":
    case "as_expression":
    case "satisfies_expression":
    case "non_null_expression":
    case "await_expression":
      return partsOf(node).slice(0, 1).map(convert.expr)[0];
    case "variable_declarator":
    case "public_field_definition":
    case "field_definition":
    case "assignment_expression": {
      const value = convert.field(node, type === "assignment_expression" ? "right" : "value");
      const name = /[\p{L}\p{N}_$]+$/u.exec(
        partsOf(node).find((part) => !/modifier|decorator/.test(part.type))?.text ?? "",
      );
      return value && name ? { kind: "binding", name: name[0], value } : undefined;
    }
    case "enum_declaration":
      return { kind: "map", entries: partsOf(node.childForFieldName("body")).map((part) => entry(part, convert)) };
    case "arrow_function":
    case "function_expression":
      return thunk(node, convert);
    case "function_declaration":
    case "method_definition":
      return {
        kind: "function",
        name: fieldText(node, "name"),
        decorators: [],
        fields: [],
        items: convert.hinted(node),
      };
    default:
      return undefined;
  }
}

function entry(node: Node, convert: ExprConverter): MapEntry {
  const { type } = node;
  if (type === "pair" || type === "enum_assignment") {
    const key = keyOf(node.firstNamedChild, convert);
    const value = convert.field(node, "value");
    if (key !== undefined && value) return { key, value };
  }
  const getter = type === "method_definition" && /^get\s/.test(node.text) ? thunk(node, convert) : undefined;
  if (getter) return { key: keyOf(node.firstNamedChild, convert), value: { ...convert.expr(node), ...getter } };
  const value = convert.expr(node);
  if (value.kind === "spread") return { key: undefined, value: value.of };
  return { key: value.kind === "name" || value.kind === "function" ? value.name : undefined, value };
}

function keyOf(key: Node | null, convert: ExprConverter): string | undefined {
  if (!key || key.type === "computed_property_name") return undefined;
  return key.type === "string" ? textOf(convert.expr(key)) : key.text;
}

function thunk(node: Node, convert: ExprConverter): SchemaExprForm | undefined {
  const body = node.childForFieldName("body");
  if (!body || node.childForFieldName("parameters")?.namedChildCount !== 0) return undefined;
  if (body.type !== "statement_block") return { kind: "thunk", value: convert.expr(body) };
  const [first] = partsOf(body);
  const [value] = first?.type === "return_statement" ? partsOf(first) : [];
  return value && { kind: "thunk", value: convert.expr(value) };
}
