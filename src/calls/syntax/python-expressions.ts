import type { Node } from "@vscode/tree-sitter-wasm";
import { fieldText, partsOf, spanOf } from "../../prompts/literals/language";
import { literalAt, numberIn, type TreeConverter } from "./converter";
import type {
  AssignmentTarget,
  ExpressionForm,
  Parameter,
  SourceExpression,
  SourceStatement,
  SyntaxItem,
} from "./tree";

/** Python's expressions. */

const WORDS: Record<string, boolean | null> = { true: true, false: false, none: null };

export function expression(node: Node, convert: TreeConverter): ExpressionForm | undefined {
  const { type } = node;
  const field = (name: string): SourceExpression => convert.field(node, name);
  switch (type) {
    case "identifier":
      return { kind: "name", name: node.text };
    case "integer":
    case "unary_operator":
      return numberIn(node);
    case "float":
      return {
        kind: "operation",
        operator: "float",
        operands: [literalAt(node, Number(node.text.replaceAll("_", "")))],
      };
    case "true":
    case "false":
    case "none":
      return { kind: "literal", value: WORDS[type] ?? null };
    case "type":
    case "await":
    case "decorator":
    case "case_pattern":
    case "parenthesized_expression":
      return partsOf(node).slice(0, 1).map(convert.expression)[0];
    case "attribute":
      return { kind: "member", of: field("object"), key: literalAt(node, fieldText(node, "attribute")) };
    case "subscript": {
      const slice = node.childForFieldName("subscript");
      if (slice?.type !== "slice") return { kind: "member", of: field("value"), key: field("subscript") };
      if (!/^:[^:]+$|^[^:]+:$/.test(slice.text)) return undefined;
      const operands = [field("value"), ...partsOf(slice).map(convert.expression)];
      return { kind: "operation", operator: slice.text.startsWith(":") ? "head" : "tail", operands };
    }
    case "call": {
      const list = node.childForFieldName("arguments");
      const items = list?.type === "argument_list" ? itemsOf(list, convert) : [{ value: field("arguments") }];
      return { kind: "call", callee: field("function"), items };
    }
    case "list":
    case "tuple":
    case "set":
    case "expression_list":
      return { kind: "list", items: itemsOf(node, convert), isTuple: !/^(?:list|set)$/.test(node.type) };
    case "dictionary":
      return { kind: "map", items: itemsOf(node, convert) };
    case "not_operator":
      return { kind: "operation", operator: "not", operands: [field("argument")] };
    case "boolean_operator":
    case "binary_operator":
      return { kind: "operation", operator: fieldText(node, "operator"), operands: [field("left"), field("right")] };
    case "comparison_operator":
      return comparison(node, convert);
    case "conditional_expression": {
      const [yes, test, no] = partsOf(node).map(convert.expression);
      return yes && test && no && { kind: "conditional", test, yes, no };
    }
    case "list_comprehension":
    case "generator_expression":
      return comprehension(node, convert);
    case "lambda": {
      const body: SourceStatement[] = [{ ...spanOf(node), kind: "return", value: field("body") }];
      return { kind: "function", name: "", parameters: parametersOf(node, convert), body, decorators: [] };
    }
    case "named_expression":
      return { kind: "assignment", target: { kind: "place", place: field("name") }, value: field("value") };
    case "assignment":
      return {
        kind: "assignment",
        target: targetOf(node.childForFieldName("left") ?? node, convert),
        value: field("right"),
      };
    case "augmented_assignment": {
      const [place, appends] = [field("left"), fieldText(node, "operator") === "+="];
      const value: SourceExpression = appends
        ? field("right")
        : { ...spanOf(node), kind: "other", parts: [field("right")] };
      return { kind: "assignment", target: { kind: "place", place }, value, appends };
    }
    case "yield":
      return { kind: "other", parts: partsOf(node).map(convert.expression) };
    default:
      return undefined;
  }
}

function itemsOf(node: Node, convert: TreeConverter): SyntaxItem[] {
  return partsOf(node).map((part): SyntaxItem => {
    if (part.type === "pair") return { key: convert.field(part, "key"), value: convert.field(part, "value") };
    if (part.type === "keyword_argument")
      return { key: literalAt(part, fieldText(part, "name")), value: convert.field(part, "value") };
    const inner = /_splat$/.test(part.type) && part.firstNamedChild;
    if (!inner) return { value: convert.expression(part) };
    return { value: convert.expression(inner), spread: part.type === "list_splat" ? "items" : "entries" };
  });
}

function comparison(node: Node, convert: TreeConverter): ExpressionForm | undefined {
  const [left, right, chained] = partsOf(node);
  if (!left || !right || chained) return undefined;
  const spelled = node.text.slice(left.endIndex - node.startIndex, right.startIndex - node.startIndex).trim();
  const operator = /\bis\b|^[!=]=$/.test(spelled) ? "==" : /\bin$/.test(spelled) ? "in" : spelled;
  const test: SourceExpression = {
    ...spanOf(node),
    kind: "operation",
    operator,
    operands: [left, right].map(convert.expression),
  };
  return /not|!=/.test(spelled) ? { kind: "operation", operator: "not", operands: [test] } : test;
}

function comprehension(node: Node, convert: TreeConverter): ExpressionForm | undefined {
  const [, loop, filter, more] = partsOf(node);
  const left = loop?.childForFieldName("left");
  if (!loop || !left || more || filter?.type === "for_in_clause") return undefined;
  const [test] = partsOf(filter).map(convert.expression);
  const [element, over] = [convert.field(node, "body"), convert.field(loop, "right")];
  return { kind: "comprehension", element, target: targetOf(left, convert), over, test };
}

export function targetOf(node: Node, convert: TreeConverter): AssignmentTarget {
  if (!/^(?:pattern_list|tuple_pattern|list_pattern)$/.test(node.type))
    return { kind: "place", place: convert.expression(node) };
  return { kind: "parts", parts: partsOf(node).map((part, key) => ({ key, target: targetOf(part, convert) })) };
}

export function parametersOf(node: Node, convert: TreeConverter): Parameter[] {
  return partsOf(node.childForFieldName("parameters")).flatMap((part): Parameter[] => {
    const [, stars, name] = /^(\*{0,2})([\p{L}_][\p{L}\p{N}_]*)/u.exec(part.text) ?? [];
    if (name === undefined) return [];
    const target: AssignmentTarget = { kind: "place", place: { ...spanOf(part), kind: "name", name } };
    const rest = stars === "*" ? "items" : stars ? "entries" : undefined;
    return [
      {
        target,
        rest,
        initial: convert.optional(part, "value"),
        type: typeOf(part),
        contextType: typeOf(part, /^\w*(?:Runtime|Context\w*)\[([A-Z]\w*)/),
      },
    ];
  });
}

/** The class that an annotation names, without `Optional[…]`, `| None` or quotes. */
export function typeOf(
  node: Node,
  pattern = /^["']?(?:(?:Optional|[tT]ype)\[)?["']?([A-Z]\w*)/,
): SourceExpression | undefined {
  const name = pattern.exec(fieldText(node, "type"))?.[1];
  return name === undefined ? undefined : { ...spanOf(node), kind: "name", name };
}
