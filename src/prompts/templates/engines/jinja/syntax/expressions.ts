import type { TokenCursor } from "./cursor";
import type { FilterCall, JinjaArguments, JinjaExpression } from "./tree";

/** Jinja's expressions, from the operator that binds least to the one that binds most. */

const CONSTANTS = new Map([
  ["true", true],
  ["True", true],
  ["false", false],
  ["False", false],
  ["none", null],
  ["None", null],
]);
const COMPARISONS = [["=="], ["!="], ["<"], ["<="], [">"], [">="], ["in"], ["not", "in"]];

/** One expression, or a tuple of several with commas and no brackets. */
export function expressionList(cursor: TokenCursor, item = expression): JinjaExpression {
  const first = item(cursor);
  if (!cursor.sees(",")) return first;
  const items = [first];
  while (cursor.skip(",") && !["}}", "%}", ")"].some((end) => cursor.sees(end))) items.push(item(cursor));
  return { type: "tuple", items };
}

export function expression(cursor: TokenCursor): JinjaExpression {
  let body = disjunction(cursor);
  while (cursor.skip("if")) {
    const test = disjunction(cursor);
    body = { type: "conditional", test, body, otherwise: cursor.skip("else") ? expression(cursor) : undefined };
  }
  return body;
}

/** An expression that ends before an `if`. */
export function disjunction(cursor: TokenCursor): JinjaExpression {
  let left = conjunction(cursor);
  while (cursor.skip("or")) left = { type: "or", left, right: conjunction(cursor) };
  return left;
}

function conjunction(cursor: TokenCursor): JinjaExpression {
  let left = negation(cursor);
  while (cursor.skip("and")) left = { type: "and", left, right: negation(cursor) };
  return left;
}

function negation(cursor: TokenCursor): JinjaExpression {
  if (cursor.skip("not")) return { type: "not", operand: negation(cursor) };
  const operand = sum(cursor);
  const chain: [string, JinjaExpression][] = [];
  for (;;) {
    const operator = COMPARISONS.find((words) => cursor.skip(...words));
    if (!operator) return chain.length > 0 ? { type: "compare", operand, chain } : operand;
    chain.push([operator.join(" "), sum(cursor)]);
  }
}

function arithmetic(
  operators: string[],
  operand: (cursor: TokenCursor) => JinjaExpression,
): (cursor: TokenCursor) => JinjaExpression {
  return (cursor) => {
    let left = operand(cursor);
    while (operators.some((operator) => cursor.sees(operator)))
      left = { type: "arithmetic", operator: cursor.next().value, left, right: operand(cursor) };
    return left;
  };
}

const product = arithmetic(["*", "/", "//", "%"], arithmetic(["**"], filtered));
const sum = arithmetic(["+", "-"], (cursor) => {
  const first = product(cursor);
  const items = [first];
  while (cursor.skip("~")) items.push(product(cursor));
  return items.length > 1 ? { type: "concat", items } : first;
});

function filtered(cursor: TokenCursor): JinjaExpression {
  for (let operand = signed(cursor); ; ) {
    if (cursor.skip("|")) operand = { type: "filter", operand, ...filterCall(cursor) };
    else if (cursor.skip("is", "not")) operand = { type: "not", operand: test(cursor, operand) };
    else if (cursor.skip("is")) operand = test(cursor, operand);
    else if (cursor.sees("(")) operand = { type: "call", operand, args: argumentList(cursor) };
    else return operand;
  }
}

export function filterCall(cursor: TokenCursor): FilterCall {
  let name = cursor.name();
  while (cursor.skip(".")) name += `.${cursor.name()}`;
  return { name, args: cursor.sees("(") ? argumentList(cursor) : { positional: [], named: [] } };
}

/** A test's one argument needs no brackets: `n is divisibleby 3`. */
function test(cursor: TokenCursor, operand: JinjaExpression): JinjaExpression {
  const bracketed = cursor.peek(1).value === "(";
  const { name, args } = filterCall(cursor);
  const startsValue = cursor.peek().type !== "symbol" || cursor.sees("[") || cursor.sees("{");
  if (!bracketed && startsValue && !["else", "or", "and"].some((word) => cursor.sees(word)))
    args.positional.push(postfix(cursor));
  return { type: "test", operand, name, args };
}

function signed(cursor: TokenCursor): JinjaExpression {
  if (cursor.skip("-")) return { type: "negative", operand: signed(cursor) };
  return cursor.skip("+") ? { type: "positive", operand: signed(cursor) } : postfix(cursor);
}

function postfix(cursor: TokenCursor): JinjaExpression {
  for (let operand = primary(cursor); ; ) {
    if (cursor.skip(".")) {
      operand =
        cursor.peek().type === "integer"
          ? { type: "item", operand, key: primary(cursor) }
          : { type: "attribute", operand, name: cursor.name() };
    } else if (cursor.skip("[")) operand = subscript(cursor, operand);
    else if (cursor.sees("(")) operand = { type: "call", operand, args: argumentList(cursor) };
    else return operand;
  }
}

function subscript(cursor: TokenCursor, operand: JinjaExpression): JinjaExpression {
  const bound = (): JinjaExpression | undefined =>
    cursor.sees(":") || cursor.sees("]") ? undefined : expressionList(cursor);
  const bounds = [bound()];
  while (bounds.length < 3 && cursor.skip(":")) bounds.push(bound());
  cursor.expect("]");
  if (bounds.length > 1) return { type: "slice", operand, bounds };
  return { type: "item", operand, key: bounds[0] ?? { type: "tuple", items: [] } };
}

function argumentList(cursor: TokenCursor): JinjaArguments {
  const args: JinjaArguments = { positional: [], named: [] };
  cursor.expect("(");
  cursor.listUntil(")", () => {
    if (args.spreadNamed) cursor.fail("an argument follows **");
    else if (cursor.skip("**")) args.spreadNamed = expression(cursor);
    else if (!args.spread && cursor.skip("*")) args.spread = expression(cursor);
    else if (cursor.peek().type === "name" && cursor.sees(cursor.peek().value, "=")) {
      const name = cursor.name();
      cursor.expect("=");
      args.named.push([name, expression(cursor)]);
    } else if (args.spread || args.named.length > 0) cursor.fail("an argument with no name follows one with a name");
    else args.positional.push(expression(cursor));
  });
  return args;
}

function primary(cursor: TokenCursor): JinjaExpression {
  if (cursor.skip("(", ")")) return { type: "tuple", items: [] };
  if (cursor.skip("(")) {
    const inner = expressionList(cursor);
    cursor.expect(")");
    return inner;
  }
  if (cursor.skip("[")) return { type: "list", items: cursor.listUntil("]", () => expression(cursor)) };
  if (cursor.skip("{")) return { type: "dict", entries: cursor.listUntil("}", () => entry(cursor)) };

  if (["symbol", "end"].includes(cursor.peek().type)) cursor.unexpected("a value");
  const { type, value, offset } = cursor.next();
  if (type === "integer") return { type: "literal", value: BigInt(value.replaceAll("_", "")) };
  if (type === "float") return { type: "literal", value: Number(value.replaceAll("_", "")) };
  if (type === "name") {
    const constant = CONSTANTS.get(value);
    return constant === undefined ? { type: "name", name: value, offset } : { type: "literal", value: constant };
  }
  let text = value;
  while (cursor.peek().type === "string") text += cursor.next().value;
  return { type: "literal", value: text };
}

function entry(cursor: TokenCursor): [JinjaExpression, JinjaExpression] {
  const key = expression(cursor);
  cursor.expect(":");
  return [key, expression(cursor)];
}
