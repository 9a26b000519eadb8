import path from "node:path";
import { isPython } from "../../../prompts/source-code/languages";
import {
  ABSENT,
  type CallArguments,
  constant,
  type List,
  list,
  NULL,
  positionalArguments,
  type SymbolicValue,
} from "../../values";
import { isOneElement, mayBeList } from "../../values/contents";
import { staticValue } from "../../values/static";
import { append, branchOn, collect, counter, elementsOf, forEach, pickBranch, repeated, snapshot } from "../guards";
import { attachNotice } from "../observations";
import type { CallPosition, Tracer } from "../tracer";

/** Stubs for the methods of lists. Each function returns `undefined` for a method that it does not handle. */

export function changeList(
  tracer: Tracer,
  target: List,
  key: string,
  { items }: CallArguments,
  at: CallPosition,
): SymbolicValue | undefined {
  const [first = NULL, second = NULL] = items;
  const added = (values: readonly SymbolicValue[]): SymbolicValue[] =>
    values.map((item) => repeated(tracer.guards, target.createdUnder, item));
  switch (key) {
    case "append":
    case "push":
    case "extend":
      for (const item of key === "extend" ? [...elementsOf(tracer, first)] : items) append(tracer, target, item);
      tracer.appended.push(...items);
      return NULL;
    case "unshift":
      target.items.unshift(...added(items));
      return NULL;
    case "insert":
      target.items.splice(Number(staticValue(first) ?? 0), 0, ...added([second]));
      return NULL;
    case "copy":
    case "slice":
      return items.length === 0 ? snapshot(target, tracer.guards, 1) : undefined;
    default:
      if (!/^(?:pop|shift|splice|clear|reverse|sort|remove)$/.test(key)) return undefined;
      return (
        (isCertain(tracer, target) ? rearranged(target, key, items) : undefined) ?? leftAsItIs(tracer, target, key, at)
      );
  }
}

/** Whether a list has the same elements for every case, and the current code always runs. */
function isCertain({ guards }: Tracer, { items, createdUnder }: List): boolean {
  return (
    guards.every((guard) => createdUnder.includes(guard) || ("test" in guard && guard.passed)) &&
    items.every(isOneElement)
  );
}

function rearranged(target: List, key: string, args: readonly SymbolicValue[]): SymbolicValue | undefined {
  const { items } = target;
  const [start, count] = args.slice(0, 2).map((each) => Number(staticValue(each)));
  if (Number.isNaN(start) || Number.isNaN(count)) return undefined;
  if (key === "pop" || key === "shift") return items.splice(start ?? (key === "pop" ? -1 : 0), 1)[0];
  if (key === "splice" || key === "clear")
    return list(items.splice(start ?? 0, count ?? items.length, ...args.slice(2)));
  if (key !== "reverse") return undefined;
  items.reverse();
  return target;
}

function leftAsItIs(tracer: Tracer, target: List, key: string, { file }: CallPosition): undefined {
  const notice = `The code changes a list with ${key}() in ${path.basename(file)}, which Burnish cannot follow. The list is taken as it was before.`;
  attachNotice(tracer, target, notice);
}

/** JavaScript's methods of arrays that leave the array as it is. */
export function ofSequence(
  tracer: Tracer,
  sequence: SymbolicValue,
  key: string,
  { items }: CallArguments,
  at: CallPosition,
): SymbolicValue | undefined {
  if (isPython(at.file)) return undefined;
  const [first = NULL] = items;
  const next = counter(tracer);
  const apply = (item: SymbolicValue): SymbolicValue => tracer.invoke(first, positionalArguments(item, next()), at);
  switch (key) {
    case "join":
      return { kind: "join", separator: items[0] ?? constant(","), items: [...elementsOf(tracer, sequence)] };
    case "map":
      return collect(tracer, sequence, apply);
    case "flatMap": {
      const result = list([], tracer.guards);
      forEach(tracer, sequence, (item) => {
        const made = apply(item);
        const isMany = mayBeList(made);
        for (const each of isMany ? elementsOf(tracer, made) : [made]) append(tracer, result, each);
      });
      return result;
    }
    case "entries":
      return collect(tracer, sequence, (item) => list([next(), item]));
    case "filter":
      return collect(tracer, sequence, (item) =>
        branchOn(
          tracer,
          apply(item),
          () => item,
          () => ABSENT,
        ),
      );
    case "forEach":
      forEach(tracer, sequence, apply);
      return NULL;
    case "concat":
      return list(
        [sequence, ...items].flatMap((each) =>
          pickBranch(tracer, each).kind === "mapping" ? each : elementsOf(tracer, each),
        ),
        tracer.guards,
      );
    default:
      return undefined;
  }
}
