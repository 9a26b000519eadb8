import { Problem } from "../../base/problem";
import { visitStrings } from "../literals/syntaxes";
import type { Slot } from "../slot";
import { outlineAround } from "./outlines/code";
import { syntaxOf } from "./outlines/syntaxes";
import { constant, follow, itemsOf, type Reading, startReading } from "./reading";
import { isPython } from "./source-code/languages";
import { type Term, textOf, wordOf } from "./term";

/** What the program prints for those of a text's interpolations that hold constants of its file, by token. */
export async function constantsIn(file: string, source: string, slot: Slot): Promise<Map<string, string>> {
  const syntax = syntaxOf(file);
  if (!syntax || slot.interpolations.length === 0) return new Map();
  const printed = await visitStrings(file, source, (strings, root) => {
    const reading = startReading(outlineAround([], { file, source, strings, root, syntax }));
    return slot.interpolations.flatMap(({ token, expression }): [string, string][] => {
      // A conversion or a format specification prints something other than the value.
      if (token.replace(/^\$?\{|\}$/g, "").trim() !== expression || mayChange(expression, source)) return [];
      const term = occurrence(expression, slot, reading);
      const text = term && whereKnown(() => print(term, reading));
      return text === undefined ? [] : [[token, text]];
    });
  });
  return new Map(printed);
}

/** The expression's own term. Its spelling may also stand in the text's words. */
function occurrence(expression: string, { start, end }: Slot, { outline }: Reading): Term | undefined {
  const { source } = outline;
  for (let at = source.indexOf(expression, start); at >= 0 && at < end; at = source.indexOf(expression, at + 1)) {
    const term = outline.termAt?.({ start: at, end: at + expression.length });
    if (term?.start === at && term.end === at + expression.length && term.kind !== "other") return term;
  }
  return undefined;
}

/** Whether a function may give one of an expression's variables another value. */
function mayChange(expression: string, source: string): boolean {
  return (expression.match(/\w+/g) ?? []).some((name) => {
    const writes = source.match(new RegExp(`(?<![\\w.])${name}\\s*(?:\\+\\+|--|[-+*/|&?]*=(?![=>]))`, "g")) ?? [];
    return writes.length > 1 && new RegExp(`\\b(?:let|var|global|nonlocal)\\s+(?:\\w+,\\s*)*${name}\\b`).test(source);
  });
}

function whereKnown(work: () => string | undefined): string | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof Problem) return undefined;
    throw error;
  }
}

/** A plain value, a list that is joined, or a list's length. */
function print(reference: Term, reading: Reading): string | undefined {
  const term = follow(reference, reading);
  const python = isPython(reading.outline.file);
  const [first] = term.kind === "call" ? term.items : [];
  if (term.kind === "member" && term.name === "length") return String(itemsOf(term.of, reading).length);
  if (first && wordOf(term) === "len") return String(itemsOf(first, reading).length);
  if (first && term.kind === "call" && term.of.kind === "member" && term.of.name === "join") {
    const [list, separator] = python ? [first, term.of.of] : [term.of.of, first];
    const items = itemsOf(list, reading).map((item) => spelled(item, reading));
    const joint = textOf(follow(separator, reading));
    return joint === undefined || items.includes(undefined) ? undefined : items.join(joint);
  }
  return spelled(term, reading);
}

function spelled(reference: Term, reading: Reading): string | undefined {
  const { file, source } = reading.outline;
  const term = follow(reference, reading);
  if (term.kind === "text") return String(constant(term, reading));
  if (term.kind !== "scalar") return undefined;
  if (!isPython(file)) return String(term.value);
  if (typeof term.value !== "number") return source.slice(term.start, term.end);
  // Python prints a whole float as 3.0.
  const isFloat = /^[^x]*[.e]/i.test(source.slice(term.start, term.end));
  return isFloat && Number.isInteger(term.value) ? term.value.toFixed(1) : String(term.value);
}
