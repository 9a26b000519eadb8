import type { Node } from "@vscode/tree-sitter-wasm";
import { fieldText, partsOf, spanOf } from "../../prompts/literals/language";
import { evaluating, literalAt, numberIn, type TreeConverter } from "./converter";
import {
  type AssignmentTarget,
  binding,
  type ExpressionForm,
  type Parameter,
  type SourceExpression,
  type SourceStatement,
  type SyntaxItem,
} from "./tree";

/** The expressions of JavaScript and TypeScript. */

const OPERATORS: Record<string, string> = { "===": "==", "&&": "and", "||": "or" };

export function expression(node: Node, convert: TreeConverter): ExpressionForm | undefined {
  const { type } = node;
  const field = (name: string): SourceExpression => convert.field(node, name);
  switch (type) {
    case "identifier":
    case "shorthand_property_identifier":
    case "shorthand_property_identifier_pattern":
    case "this":
    case "super":
      return { kind: "name", name: node.text };
    case "number":
      return numberIn(node);
    case "true":
    case "false":
      return { kind: "literal", value: type === "true" };
    case "null":
    case "undefined":
      return { kind: "literal", value: null };
    case "regex":
      return { kind: "pattern", source: fieldText(node, "pattern"), flags: fieldText(node, "flags") };
    case "await_expression":
    case "as_expression":
    case "satisfies_expression":
    case "non_null_expression":
    case "instantiation_expression":
    case "computed_property_name":
    case "parenthesized_expression":
      return partsOf(node).slice(0, 1).map(convert.expression)[0];
    case "member_expression":
      return { kind: "member", of: field("object"), key: literalAt(node, fieldText(node, "property")) };
    case "subscript_expression":
      return { kind: "member", of: field("object"), key: field("index") };
    case "call_expression":
    case "new_expression": {
      const list = node.childForFieldName("arguments");
      const items = list?.type === "template_string" ? [{ value: field("arguments") }] : itemsOf(list, convert);
      const [from] = items.map(({ value }) => value);
      if (/^(?:require|import)$/.test(fieldText(node, "function")) && from?.kind === "string")
        return { kind: "import", from: from.slot.text };
      return { kind: "call", callee: field(type === "new_expression" ? "constructor" : "function"), items };
    }
    case "array":
      return { kind: "list", items: itemsOf(node, convert) };
    case "object":
      return { kind: "map", items: partsOf(node).map((part) => entryOf(part, convert)) };
    case "unary_expression":
      return node.text.startsWith("!")
        ? { kind: "operation", operator: "not", operands: [field("argument")] }
        : numberIn(node);
    case "binary_expression": {
      const spelled = fieldText(node, "operator");
      const operator = spelled.startsWith("!=") ? "==" : (OPERATORS[spelled] ?? spelled);
      const result: SourceExpression = {
        ...spanOf(node),
        kind: "operation",
        operator,
        operands: [field("left"), field("right")],
      };
      return spelled.startsWith("!=") ? { kind: "operation", operator: "not", operands: [result] } : result;
    }
    case "ternary_expression":
      return { kind: "conditional", test: field("condition"), yes: field("consequence"), no: field("alternative") };
    case "assignment_expression":
      return {
        kind: "assignment",
        target: targetOf(node.childForFieldName("left") ?? node, convert),
        value: field("right"),
      };
    case "augmented_assignment_expression": {
      const [place, spelled] = [field("left"), fieldText(node, "operator").slice(0, -1)];
      const operator = OPERATORS[spelled] ?? spelled;
      const combined: SourceExpression = {
        ...spanOf(node),
        kind: "operation",
        operator,
        operands: [place, field("right")],
      };
      const appends = operator === "+";
      return {
        kind: "assignment",
        target: { kind: "place", place },
        value: appends ? field("right") : combined,
        appends,
      };
    }
    case "arrow_function":
    case "function_expression":
    case "function_declaration":
    case "generator_function_declaration":
    case "method_definition":
      return functionOf(node, convert);
    case "class":
    case "class_declaration":
    case "abstract_class_declaration":
      return classOf(node, convert);
    case "yield_expression":
      return { kind: "other", parts: partsOf(node).map(convert.expression) };
    default:
      return undefined;
  }
}

function itemsOf(node: Node | null, convert: TreeConverter): SyntaxItem[] {
  return partsOf(node).map((part): SyntaxItem => {
    const inner = part.type === "spread_element" && part.firstNamedChild;
    return inner ? { value: convert.expression(inner), spread: "items" } : { value: convert.expression(part) };
  });
}

export function entryOf(part: Node, convert: TreeConverter): SyntaxItem {
  const first = part.firstNamedChild;
  if (part.type === "spread_element" && first) return { value: convert.expression(first), spread: "entries" };
  const key = part.childForFieldName("key") ?? part.childForFieldName("name") ?? part;
  return {
    key: /identifier$/.test(key.type) ? literalAt(key, key.text) : convert.expression(key),
    value: convert.optional(part, "value") ?? convert.expression(part),
  };
}

export function targetOf(node: Node, convert: TreeConverter): AssignmentTarget {
  if (!/^(?:object|array)_pattern$/.test(node.type)) return { kind: "place", place: convert.expression(node) };
  const parts = partsOf(node).map((part, at) => {
    if (part.type === "rest_pattern")
      return { key: undefined, target: targetOf(part.firstNamedChild ?? part, convert) };
    const value = part.type === "pair_pattern" ? (part.childForFieldName("value") ?? part) : part;
    const inner = value.childForFieldName("left") ?? value;
    const key = node.type === "array_pattern" ? at : (part.childForFieldName("key") ?? inner).text;
    return { key, target: targetOf(inner, convert), initial: convert.optional(value, "right") };
  });
  return { kind: "parts", parts };
}

function functionOf(node: Node, convert: TreeConverter): ExpressionForm {
  const lone = node.childForFieldName("parameter");
  const written = lone ? [lone] : partsOf(node.childForFieldName("parameters"));
  const parameters = written.map((part): Parameter => {
    const pattern = part.childForFieldName("pattern") ?? part.childForFieldName("left") ?? part;
    const rest = pattern.type === "rest_pattern" ? pattern.firstNamedChild : null;
    const initial = convert.optional(part, "value") ?? convert.optional(part, "right");
    return {
      target: targetOf(rest ?? pattern, convert),
      initial,
      type: typeOf(part),
      rest: rest ? "items" : undefined,
    };
  });
  // `constructor(private model: Model)` also sets `this.model`.
  const properties = written.flatMap((part) => {
    const name = /^(?:(?:private|public|protected|readonly)\s+)+(\w+)/.exec(part.text)?.[1];
    const span = spanOf(part);
    if (name === undefined) return [];
    const place: SourceExpression = {
      ...span,
      kind: "member",
      of: { ...span, kind: "name", name: "this" },
      key: literalAt(part, name),
    };
    return evaluating(part, {
      kind: "assignment",
      target: { kind: "place", place },
      value: { ...span, kind: "name", name },
    });
  });
  const block = node.childForFieldName("body");
  const body: SourceStatement[] =
    block?.type === "statement_block"
      ? convert.statements(block)
      : [{ ...spanOf(node), kind: "return", value: convert.field(node, "body") }];
  const isGetter = node.type === "method_definition" && node.children.some((child) => child?.type === "get");
  const decorators: SourceExpression[] = isGetter ? [{ ...spanOf(node), kind: "name", name: "property" }] : [];
  return { kind: "function", name: fieldText(node, "name"), parameters, body: [...properties, ...body], decorators };
}

function typeOf(node: Node): SourceExpression | undefined {
  const name = /^:\s*([A-Z]\w*)\s*$/.exec(fieldText(node, "type"))?.[1];
  return name === undefined ? undefined : { ...spanOf(node), kind: "name", name };
}

function classOf(node: Node, convert: TreeConverter): ExpressionForm {
  const heritage = partsOf(node).find(({ type }) => type === "class_heritage")?.firstNamedChild;
  const base = heritage?.type === "extends_clause" ? heritage.firstNamedChild : heritage;
  const body = partsOf(node.childForFieldName("body")).flatMap((part): SourceStatement[] => {
    const name = fieldText(part, "name") || fieldText(part, "property");
    const value = part.type === "method_definition" ? convert.expression(part) : convert.optional(part, "value");
    return value ? [binding(spanOf(part), name, value)] : [];
  });
  const bases = base && base.type !== "implements_clause" ? [convert.expression(base)] : [];
  return { kind: "class", name: fieldText(node, "name"), bases, body };
}
