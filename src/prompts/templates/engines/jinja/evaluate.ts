import { applyFilter } from "./filters";
import { passes } from "./filters/tests";
import { attributeOf, itemOf, sliceOf } from "./python/access";
import { calculate } from "./python/arithmetic";
import { holds } from "./python/compare";
import { spend, spendOnText } from "./python/limits";
import { joined } from "./python/print";
import {
  Dict,
  Instance,
  isInteger,
  isText,
  type JinjaCall,
  listOf,
  mismatch,
  type PyValue,
  Sequence,
  textOf,
  truthOf,
  Undefined,
} from "./python/values";
import type { JinjaScope } from "./scope";
import type { JinjaArguments, JinjaExpression } from "./syntax/tree";

export interface ExpressionContext {
  scope: JinjaScope;
  autoescape: boolean;
}

export function evaluate(node: JinjaExpression, within: ExpressionContext): PyValue {
  const value = compute(node, within);
  spend();
  // Reading a variable costs no more steps: its size was counted when it was made.
  if (node.type === "name" || node.type === "attribute" || node.type === "item") return value;
  if (isText(value)) spendOnText(textOf(value).length);
  else if (Array.isArray(value) || value instanceof Sequence)
    spend((Array.isArray(value) ? value : value.items).length);
  return value;
}

function compute(node: JinjaExpression, within: ExpressionContext): PyValue {
  const of = (operand: JinjaExpression): PyValue => evaluate(operand, within);
  switch (node.type) {
    case "literal":
      return node.value;
    case "name":
      return within.scope.lookUp(node.name);
    case "list":
      return node.items.map(of);
    case "tuple":
      return new Sequence("tuple", node.items.map(of));
    case "dict":
      return new Dict(node.entries.map(([key, value]) => [of(key), of(value)]));
    case "concat":
      return joined(node.items.map(of), "", within.autoescape);
    case "attribute":
      return attributeOf(of(node.operand), node.name);
    case "item":
      return itemOf(of(node.operand), of(node.key));
    case "slice":
      return sliceOf(
        of(node.operand),
        node.bounds.map((bound) => (bound ? of(bound) : null)),
      );
    case "call":
      return invoke(of(node.operand), callWith(node.args, within));
    case "filter":
      return applyFilter(node.name, of(node.operand), callWith(node.args, within));
    case "test":
      return passes(node.name, of(node.operand), callWith(node.args, within));
    case "not":
      return !truthOf(of(node.operand));
    case "negative":
    case "positive": {
      const value = of(node.operand);
      const number = isInteger(value) ? BigInt(value) : typeof value === "number" ? value : mismatch("a number", value);
      return node.type === "negative" ? -number : number;
    }
    case "and":
    case "or": {
      const left = of(node.left);
      return truthOf(left) === (node.type === "or") ? left : of(node.right);
    }
    case "arithmetic":
      return calculate(node.operator, of(node.left), of(node.right));
    case "compare": {
      let left = of(node.operand);
      return node.chain.every(([operator, operand]) => {
        const before = left;
        left = of(operand);
        return holds(operator, before, left);
      });
    }
    case "conditional":
      if (truthOf(of(node.test))) return of(node.body);
      return node.otherwise ? of(node.otherwise) : new Undefined('an inline "if" is false and has no "else"');
  }
}

export function callWith(
  { positional, named, spread, spreadNamed }: JinjaArguments,
  within: ExpressionContext,
): JinjaCall {
  const of = (operand: JinjaExpression): PyValue => evaluate(operand, within);
  const args = [...positional.map(of), ...(spread ? listOf(of(spread)) : [])];
  const call = { args, named: new Map(named.map(([name, value]) => [name, of(value)])), autoescape: within.autoescape };
  if (!spreadNamed) return call;
  const more = of(spreadNamed);
  for (const [name, value] of (more instanceof Dict ? more : mismatch("a dict after **", more)).entries())
    call.named.set(textOf(name), value);
  return call;
}

export function invoke(callee: PyValue, call: JinjaCall): PyValue {
  return callee instanceof Instance && callee.members.call ? callee.members.call(call) : mismatch("a function", callee);
}
