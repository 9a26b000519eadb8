import type { Slot } from "../../prompts/slot";
import type { SourceText, SymbolicValue } from ".";

/** Queries on the structure of symbolic values. */

/** The values that a choice may result in, through any nested choices. */
export function branchesOf(value: SymbolicValue, seen: Set<SymbolicValue> = new Set()): SymbolicValue[] {
  if (seen.has(value)) return [];
  seen.add(value);
  return value.kind === "choice" ? [...branchesOf(value.yes, seen), ...branchesOf(value.no, seen)] : [value];
}

export function mayBeList(value: SymbolicValue): boolean {
  return branchesOf(value).some(({ kind }) => kind === "list");
}

/** Whether an item of a list stands for exactly one element, whichever branch is taken. */
export function isOneElement(item: SymbolicValue): boolean {
  return branchesOf(item).every(({ kind }) => kind !== "each" && kind !== "absent");
}

const MOST_FORKS = 12;

/**
 * Whether a choice is small enough to visit every path. Choices share branches, so paths can multiply without limit.
 */
export function hasFewForks(value: SymbolicValue): boolean {
  const count = (inner: SymbolicValue, before: number): number =>
    inner.kind !== "choice" || before > MOST_FORKS ? before : count(inner.no, count(inner.yes, before + 1));
  return count(value, 0) <= MOST_FORKS;
}

/** The values that a value directly contains. A choice's test is not among them. */
export function contentsOf(value: SymbolicValue): SymbolicValue[] {
  switch (value.kind) {
    case "sourceText":
      return value.holes;
    case "fill":
    case "template":
      return [value.of, value.values];
    case "join":
    case "list":
      return value.items;
    case "choice":
      return [value.yes, value.no];
    case "each":
      return [value.body ?? value.over];
    case "operation":
      return value.operands;
    case "mapping":
      return [...value.entries.values()];
    case "chain":
      return value.steps;
    case "unknown":
      // A library's object, such as a message or an agent, still contains the arguments that it was created with.
      if (!value.library) return value.defaultValue ? [value.defaultValue] : [];
      return [value.of ?? [], value.args ? [...value.args.items, value.args.named] : []].flat();
    default:
      return [];
  }
}

/** A value and its contents at any depth, each once, in the order of the text. */
export function allContentsOf(value: SymbolicValue, found: Set<SymbolicValue> = new Set()): Set<SymbolicValue> {
  if (found.has(value)) return found;
  found.add(value);
  for (const inner of contentsOf(value)) allContentsOf(inner, found);
  return found;
}

/** Whether a value is made of a source text that `wanted` accepts. */
export function containsSourceText(
  value: SymbolicValue,
  wanted: (sourceText: SourceText) => boolean,
  seen: Set<SymbolicValue> = new Set(),
): boolean {
  if (seen.has(value)) return false;
  seen.add(value);
  return (
    (value.kind === "sourceText" && wanted(value)) ||
    contentsOf(value).some((inner) => containsSourceText(inner, wanted, seen))
  );
}

/** A text with `filler` in the place of each of its interpolations. */
export function withoutInterpolations(
  { text, interpolations }: Pick<Slot, "text" | "interpolations">,
  filler: string,
): string {
  return interpolations.reduce((rest, { token }) => rest.replaceAll(token, filler), text);
}

/** Whether a text has three words or more, and so is more than a label or a separator. */
export function isProseText({ text, interpolations }: Slot): boolean {
  const own = withoutInterpolations({ text: text.slice(0, 2000), interpolations }, " ");
  return /\p{L}\S*\s+\S*\p{L}\S*\s+\S*\p{L}|[\p{sc=Han}\p{sc=Hiragana}\p{sc=Thai}]{4}/u.test(own);
}

export function containsProse(value: SymbolicValue): boolean {
  return containsSourceText(value, ({ slot }) => isProseText(slot));
}
