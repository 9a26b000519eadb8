import { asText, type Json } from "../../base/json";
import { isPython } from "../../prompts/source-code/languages";
import { type Guard, isLibraryInstance, NULL, type SymbolicValue, type Unknown } from ".";
import { branchesOf, isProseText } from "./contents";
import { isTrue, operate, printed } from "./operations";

/** Constant folding: what can be known of a symbolic value without a case. */

/** Supplies a value for an unknown, or returns `undefined` to leave it unknown. */
export type Assume = (value: Unknown) => Json | undefined;

/** A cache of the values that depend on an unknown, since the tracer asks about the same values many times. */
const open = new WeakSet<SymbolicValue>();

/** `undefined` if the value depends on anything that `assume` leaves unknown. */
export function staticValue(value: SymbolicValue | undefined, assume?: Assume): Json | undefined {
  const results = new Map<SymbolicValue, Json | undefined>();
  const all = (values: readonly SymbolicValue[]): Json[] | undefined => {
    const items: Json[] = [];
    for (const each of values) {
      const branch = taken(each);
      if (branch?.kind === "absent") continue;
      const result = branch && of(branch);
      if (result === undefined) return undefined;
      items.push(result);
    }
    return items;
  };
  const taken = (inner: SymbolicValue): SymbolicValue | undefined => {
    if (inner.kind !== "choice") return inner;
    const test = of(inner.test);
    return test === undefined ? undefined : taken(isTrue(test, true) ? inner.yes : inner.no);
  };
  const of = (inner: SymbolicValue): Json | undefined => {
    if (!assume && open.has(inner)) return undefined;
    if (!results.has(inner)) results.set(inner, undefined).set(inner, compute(inner));
    if (!assume && results.get(inner) === undefined && inner.kind !== "list" && inner.kind !== "mapping")
      open.add(inner);
    return results.get(inner);
  };
  const compute = (inner: SymbolicValue): Json | undefined => {
    switch (inner.kind) {
      case "constant":
        return inner.value;
      case "absent":
        return null;
      case "unknown":
        return assume?.(inner);
      case "sourceText":
        return all(inner.holes)?.reduce(
          (text: string, hole, at) =>
            text.replaceAll(inner.slot.interpolations[at]?.token ?? "", () => printed(hole, isPython(inner.file))),
          inner.slot.text,
        );
      case "join": {
        const separator = of(inner.separator);
        return separator === undefined ? undefined : all(inner.items)?.map(asText).join(asText(separator));
      }
      case "choice": {
        const branch = taken(inner);
        return branch && of(branch);
      }
      case "operation": {
        const operands = all(inner.operands);
        return operands && operate(inner.operator, operands, inner.python);
      }
      case "list":
        return all(inner.items);
      case "mapping": {
        const entries = [...inner.entries].filter(([, each]) => taken(each)?.kind !== "absent");
        const items = inner.type ? undefined : all(entries.map(([, each]) => each));
        return items && Object.fromEntries(entries.map(([key], at) => [key, items[at] ?? null]));
      }
      default:
        return undefined;
    }
  };
  return value && of(value);
}

export function staticText(value: SymbolicValue | undefined, assume?: Assume): string | undefined {
  const result = staticValue(value, assume);
  return typeof result === "string" ? result : undefined;
}

/** Assumes that every unknown has its default. */
export const byDefault: Assume = (value) => staticValue(value.defaultValue, byDefault);

/** Whether a test holds when every unknown has its default, or is not set if it has none. */
export function holdsByDefault(test: SymbolicValue, assume: Assume = byDefault): boolean {
  if (test.kind === "choice") return holdsByDefault(holdsByDefault(test.test, assume) ? test.yes : test.no, assume);
  const [operand] = test.kind === "operation" ? test.operands : [];
  if (test.kind === "operation" && test.operator === "not" && operand) return !holdsByDefault(operand, assume);
  if (test.kind === "unknown" && test.defaultValue) return holdsByDefault(test.defaultValue, assume);
  const orUnset: Assume = (each) => {
    const given = assume(each);
    return given === undefined ? each.defaultValue !== undefined || isLibraryInstance(each) || null : given;
  };
  return truthOf(test, []) ?? isTrue(staticValue(test, orUnset) ?? false, true);
}

/** Whether a value is truthy. `undefined` if neither its form nor the guards in force decide that. */
export function truthOf(value: SymbolicValue, guards: readonly Guard[], depth = 0): boolean | undefined {
  for (const guard of guards) if ("test" in guard && guard.test === value) return guard.holds;
  switch (value.kind) {
    case "closure":
    case "class":
    case "module":
    case "template":
    case "chain":
      return true;
    case "unknown":
      return undefined;
    case "choice": {
      if (depth > 3) return undefined;
      const [test, yes, no] = [value.test, value.yes, value.no].map((each) => truthOf(each, guards, depth + 1));
      // `a or b` and `a and b` have their own test as a branch.
      const [ifYes, ifNo] = [value.yes === value.test || yes, value.no === value.test ? false : no];
      return test === undefined ? (ifYes === ifNo ? ifYes : undefined) : test ? ifYes : ifNo;
    }
    case "operation": {
      const [operand] = value.operands;
      const inner =
        operand && /^(?:not|bool|strip|dedent|cleandoc)$/.test(value.operator)
          ? truthOf(operand, guards, depth + 1)
          : undefined;
      if (inner !== undefined && (value.operator === "not" || value.operator === "bool" || isNonEmptyProse(operand)))
        return value.operator === "not" ? !inner : inner;
      break;
    }
    case "list":
      if (value.items.some(({ kind }) => kind !== "choice" && kind !== "each")) return true;
      break;
    case "mapping":
      if (value.type || [...value.entries.values()].some(({ kind }) => kind !== "choice")) return true;
      if (value.rest.length > 0) return undefined;
      break;
    default:
      if (isNonEmptyProse(value)) return true;
  }
  const result = staticValue(value);
  return result === undefined ? undefined : isTrue(result, true);
}

function isNonEmptyProse(value: SymbolicValue | undefined): boolean {
  if (value?.kind === "join") return value.items.some(isNonEmptyProse);
  return value?.kind === "fill" ? isNonEmptyProse(value.of) : value?.kind === "sourceText" && isProseText(value.slot);
}

/** Strips from the top of a value the choices and loops that the guards in force decide. */
export function narrowed(value: SymbolicValue, guards: readonly Guard[]): SymbolicValue {
  if (value.kind === "each" && value.body && guards.some((guard) => "item" in guard && guard.item === value.item))
    return narrowed(value.body, guards);
  const holds = value.kind === "choice" ? truthOf(value.test, guards) : undefined;
  return value.kind !== "choice" || holds === undefined ? value : narrowed(holds ? value.yes : value.no, guards);
}

/** The branch of a choice that is taken when every unknown has its default, or is not set if it has none. */
export function defaultBranch(value: SymbolicValue, assume: Assume = byDefault): SymbolicValue {
  return value.kind === "choice"
    ? defaultBranch(holdsByDefault(value.test, assume) ? value.yes : value.no, assume)
    : value;
}

export function isNothing(value: SymbolicValue): boolean {
  return value.kind === "absent" || (value.kind === "constant" && value.value === null);
}

/** Whether a value is a text, in one branch at least. */
export function isText(value: SymbolicValue): boolean {
  return branchesOf(value).some((branch) => {
    if (branch.kind === "operation")
      return branch.operator === "str" || branch.operator === "json" || isText(branch.operands[0] ?? NULL);
    if (branch.kind === "unknown") return branch.defaultValue !== undefined && isText(branch.defaultValue);
    return (
      /^(?:sourceText|fill|join)$/.test(branch.kind) || (branch.kind === "constant" && typeof branch.value === "string")
    );
  });
}
