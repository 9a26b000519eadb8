import { distance } from "fastest-levenshtein";
import type { Slot } from "../../prompts/slot";
import { variablesIn } from "../../prompts/templates/variables";
import { type Finding, toFileFinding } from "./finding";
import type { VariableSource } from "./variable-sources";

/** The words of a file in lower case, without the name that follows an opening brace. */
const wordsOutsideBraces = (source: string): string[] =>
  source
    .replace(/(?<=\{\s*)\w+/g, "")
    .toLowerCase()
    .match(/[\p{L}\p{N}_]+/gu) ?? [];

/** Findings for variables that nothing fills, and for provided values that no variable uses. */
export function variableFaults(slots: readonly Slot[], source: string, provided: VariableSource): Finding[] {
  const uses = slots.flatMap((slot) => variablesIn(slot).map((name) => ({ slot, name, given: provided.fills(name) })));
  const spare = provided.names.filter((name) => !uses.some(({ given }) => given === name));
  const unknown = uses
    .filter(({ given, name }) => given === undefined && !/^\d+$/.test(name))
    .map((use) => ({ ...use, meant: spare.find((name) => distance(name, use.name) <= Math.max(2, name.length / 3)) }));

  // Of two spellings, the one that the file also uses as a word of its own is likelier to be right.
  const mentionsOf = (name: string): number =>
    wordsOutsideBraces(source).filter((word) => word === name.toLowerCase()).length -
    Number(provided.meant.some((each) => each.name === name && each.at !== undefined));

  const lacking = unknown.map(({ slot, name, meant }) => {
    const inBraces = [...slot.text.matchAll(/\{[^{}]*\}/g)].find(([token]) => token.includes(name));
    const start = Math.max(0, slot.text.indexOf(name, inBraces?.index));
    const span = { start, end: start + name.length };
    const isGivenWrongly = meant !== undefined && mentionsOf(name) > mentionsOf(meant);
    const advice = isGivenWrongly
      ? `It gives "${meant}", which looks like a typo: correct it there.`
      : meant
        ? `Did you mean "${meant}"?`
        : `It gives: ${provided.names.join(", ")}.`;
    const message = `The variable "${name}" is unknown to ${provided.by}. ${advice}`;
    // An interpolation of the source language is code, and renaming a variable there could break the program.
    const fixable = meant !== undefined && !isGivenWrongly && slot.interpolations.length === 0;
    const fix = fixable
      ? { title: `Change to "${meant}"`, edit: { ...span, insert: meant }, changesVariables: true }
      : undefined;
    return toFileFinding({ code: "unknown-variable", severity: "warning", message, ...span, fix }, slot, source);
  });
  const unused = provided.meant
    .filter(({ name }) => spare.includes(name) && !unknown.some(({ meant }) => meant === name))
    .map(({ name, at }): Finding => {
      const start = at ?? slots[0]?.start ?? 0;
      const message = `"${name}" is unused: ${provided.by} gives it, and the prompt has no such variable.`;
      return {
        code: "unused-variable",
        severity: at === undefined ? "hint" : "warning",
        message,
        start,
        end: start + (at === undefined ? 1 : name.length),
      };
    });
  return [...lacking, ...unused];
}
