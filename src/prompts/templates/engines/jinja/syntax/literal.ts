import type { Json } from "../../../../../base/json";
import { parse } from "./parser";
import type { JinjaExpression } from "./tree";

/** A list or a dict as Python prints it, such as `['a', None]`, or undefined for any other text. */
export function parseLiteral(text: string): Json | undefined {
  try {
    const [only, ...rest] = parse(`{{ ${text} }}`);
    return only?.type === "print" && rest.length === 0 && only.value.type !== "tuple" ? jsonOf(only.value) : undefined;
  } catch {
    return undefined;
  }
}

function jsonOf(node: JinjaExpression): Json {
  if (node.type === "literal") return typeof node.value === "bigint" ? Number(node.value) : node.value;
  if (node.type === "negative") return -Number(jsonOf(node.operand));
  if (node.type === "list" || node.type === "tuple") return node.items.map(jsonOf);
  if (node.type === "dict") return Object.fromEntries(node.entries.map((entry) => entry.map(jsonOf)));
  throw new Error("not a literal");
}
