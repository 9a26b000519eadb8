import { argumentsOf, type JinjaExpression, type JinjaExpressionOf, operandsOf } from "../syntax/tree";

/** What a template does with a value, which shows what kind of value it expects. */
export type OperandUsage =
  /** Printed, or handed to something that takes text. */
  | "printed"
  /** Tested for truth. */
  | "tested"
  /** Compared with `true`, `false` or `none`. */
  | "constant"
  | "number"
  /** Added to another variable, or used as a key: text and numbers both work, with different results. */
  | "textOrNumber"
  | "looped"
  /** Reached into, measured, or otherwise treated as a list or a dict. */
  | "structure"
  /** Compared with this text. */
  | `is ${string}`
  /** Assigned to this variable or parameter, and so used in every way that the variable is. */
  | `as ${string}`
  | "other";

export interface Operand {
  node: JinjaExpression;
  usage: OperandUsage;
  /** The operand may be undefined, or may never be evaluated. */
  optional: boolean;
}

const words = (text: string): Set<string> => new Set(text.split(" "));
const LOOPING_FILTERS = words(
  "batch groupby join list map max min reject rejectattr select selectattr slice sort sum unique",
);
const STRUCTURE_FILTERS = words("count dictsort dump first items last length reverse tojson");
const NUMBER_FILTERS = words("abs round");
const WITH_NUMBER_ARGUMENTS = words("batch center indent range round slice truncate wordwrap");
const GIVING_NUMBERS = words("abs count float int length round sum wordcount");
const CONSTANT_TESTS = words("boolean false none sameas true");
const NUMBER_TESTS = words("divisibleby even float integer number odd");
const COMPARING_TESTS = words("eq equalto ge greaterthan gt in le lessthan lt ne");
const STRUCTURE_METHODS = words("append copy count extend get index items keys pop sort update values");

/** How a value is used when it is compared with, or added to, another. */
function beside(other: JinjaExpression | undefined, otherwise: OperandUsage): OperandUsage[] {
  if (other?.type === "list" || other?.type === "tuple") return other.items.flatMap((item) => beside(item, otherwise));
  if (other?.type === "negative") return ["number"];
  if (other?.type === "filter" && GIVING_NUMBERS.has(other.name)) return ["number"];
  if (other?.type === "attribute" && other.operand.type === "name" && other.operand.name === "loop") return ["number"];
  if (other?.type !== "literal") return [otherwise];
  if (typeof other.value === "string") return [`is ${other.value}`];
  return [other.value === null || typeof other.value === "boolean" ? "constant" : "number"];
}

function used(node: JinjaExpression | undefined, usages: OperandUsage | OperandUsage[], optional = false): Operand[] {
  if (!node) return [];
  const all = [usages].flat();
  return (all.length > 0 ? all : ["other" as const]).map((usage) => ({ node, usage, optional }));
}

/** An expression's operands, given how its own value is used. `parametersOf` knows the macros' parameters. */
export function operandsUsed(
  node: JinjaExpression,
  usage: OperandUsage,
  parametersOf: (macro: string) => string[],
): Operand[] {
  switch (node.type) {
    case "not":
      return used(node.operand, "tested", true);
    case "and":
    case "or":
      return [...used(node.left, ["tested", usage], true), ...used(node.right, usage, true)];
    case "conditional":
      return [
        ...used(node.test, "tested", true),
        ...used(node.body, usage, true),
        ...used(node.otherwise, usage, true),
      ];
    case "negative":
    case "positive":
      return used(node.operand, "number");
    case "attribute":
      return used(node.operand, "structure");
    case "item":
      return [...used(node.operand, "structure"), ...used(node.key, "textOrNumber")];
    case "slice":
      return [...used(node.operand, ["structure", usage]), ...node.bounds.flatMap((bound) => used(bound, "number"))];
    case "concat":
      return node.items.flatMap((item) => used(item, "printed"));
    case "arithmetic":
      return inArithmetic(node);
    case "compare":
      return node.chain.flatMap(([operator, right], at) => {
        const left = node.chain[at - 1]?.[1] ?? node.operand;
        if (operator.endsWith("in")) return [...used(left, beside(right, "other")), ...used(right, "structure")];
        const otherwise = operator === "==" || operator === "!=" ? "other" : "number";
        return [...used(left, beside(right, otherwise)), ...used(right, beside(left, otherwise))];
      });
    case "filter":
      return inFilter(node, usage);
    case "test":
      return [
        ...used(node.operand, inTest(node), true),
        ...argumentsOf(node.args).flatMap((arg) => used(arg, "other")),
      ];
    case "call":
      return inCall(node, parametersOf);
    default:
      return operandsOf(node).flatMap((operand) => used(operand, "other"));
  }
}

function inArithmetic({ operator, left, right }: JinjaExpressionOf<"arithmetic">): Operand[] {
  if (operator === "%" && isText(left))
    return (right.type === "tuple" ? right.items : [right]).flatMap((value) => used(value, formattedBy(left)));
  const usage = (other: JinjaExpression): OperandUsage[] => {
    if (operator !== "+") return ["number"];
    return other.type === "list" ? ["structure"] : isText(other) ? ["printed"] : beside(other, "textOrNumber");
  };
  return [...used(left, usage(right)), ...used(right, usage(left))];
}

function isText(node: JinjaExpression): boolean {
  if (node.type === "arithmetic") return node.operator === "+" && (isText(node.left) || isText(node.right));
  return node.type === "literal" && typeof node.value === "string";
}

/** Whether a format such as `"%.2f"` or `"{:d}"` takes numbers. */
function formattedBy(format: JinjaExpression): OperandUsage {
  const takesNumbers =
    format.type === "literal" && /%[-+ \d.]*[defgix]|\{\w*:[^}]*[,defg%]\}/.test(String(format.value));
  return takesNumbers ? "number" : "printed";
}

function inFilter({ name, operand, args }: JinjaExpressionOf<"filter">, usage: OperandUsage): Operand[] {
  const given = argumentsOf(args);
  if (name === "default" || name === "d") {
    const own = used(operand, given.length > 1 ? ["tested", usage] : usage, true);
    return [...own, ...given.flatMap((arg) => used(arg, usage, true))];
  }
  const ofArguments = name === "format" ? formattedBy(operand) : WITH_NUMBER_ARGUMENTS.has(name) ? "number" : "other";
  let own: OperandUsage = GIVING_NUMBERS.has(name) ? "other" : "printed";
  if (LOOPING_FILTERS.has(name)) own = "looped";
  if (STRUCTURE_FILTERS.has(name)) own = "structure";
  if (NUMBER_FILTERS.has(name)) own = "number";

  return [...used(operand, own), ...given.flatMap((arg) => used(arg, ofArguments))];
}

function inTest({ name, args }: JinjaExpressionOf<"test">): OperandUsage | OperandUsage[] {
  if (COMPARING_TESTS.has(name)) return beside(args.positional[0], "other");
  if (name === "mapping" || name === "sequence" || name === "iterable" || name === "string") return "structure";
  return CONSTANT_TESTS.has(name) ? "constant" : NUMBER_TESTS.has(name) ? "number" : "other";
}

/** A name that is called is a macro or the application's function, and never a case's value. */
function inCall({ operand, args }: JinjaExpressionOf<"call">, parametersOf: (macro: string) => string[]): Operand[] {
  const name = operand.type === "name" || operand.type === "attribute" ? operand.name : "";
  const receiver = operand.type === "attribute" ? operand.operand : operand.type === "name" ? undefined : operand;
  const parameters = parametersOf(name);
  const usageOf = (parameter: string | undefined): OperandUsage => {
    if (parameter !== undefined && parameters.includes(parameter)) return `as ${parameter}`;
    if (name === "format" && receiver) return formattedBy(receiver);
    return name === "join" ? "looped" : WITH_NUMBER_ARGUMENTS.has(name) ? "number" : "other";
  };
  return [
    ...used(receiver, STRUCTURE_METHODS.has(name) ? "structure" : "printed"),
    ...args.positional.flatMap((arg, at) => used(arg, usageOf(parameters[at]))),
    ...args.named.flatMap(([parameter, arg]) => used(arg, usageOf(parameter))),
    ...[args.spread, args.spreadNamed].flatMap((arg) => used(arg, "structure")),
  ];
}
