import { groupBy } from "../../base/lists";
import { shuffled } from "../../base/random";
import { count } from "../../base/wording";
import type { Case } from "../../cases/case";
import { answerOf, labelsOf } from "../../cases/labels";
import { conform } from "../../prompts/conform";
import type { Part } from "../../prompts/part";
import { asLiteral, placeholdersIn, tokensOf } from "../../prompts/template";
import { putTogether, takeApart } from "./layout";
import type { Move, MoveContext, Proposal } from "./move";
import { mainPart } from "./targets";

/** Examples are paid for on every call in production, so they may add only about a thousand tokens. */
const MAX_CHARACTERS = 4000;
const SWAPS = 4;

/**
 * Quotes a fresh draw of training cases with their answers, every label in turn. The draw ignores the parent's failures:
 * those are often the ambiguous or mislabelled cases, which teach badly.
 */
export const examples: Move = {
  name: "examples",
  reflects: false,
  propose: (context) =>
    withExamples(
      context,
      (spell) => {
        const drawn = shuffled(context.search.train, context.random);
        return spell(labelsOf(drawn) ? byLabelInTurn(drawn) : drawn);
      },
      (fresh) => `Shows ${count(fresh, "training case")} as examples`,
    ),
};

/** Keeps most of a parent's examples, and brings in a few of the cases that it still gets wrong. */
export const swapExamples: Move = {
  name: "swap",
  reflects: false,
  propose: (context) =>
    withExamples(
      context,
      (spell, present) => {
        const failed = spell(context.lesson.failures.map((failure) => failure.case)).filter(
          (example) => !present.includes(example),
        );
        return present.length === 0 ? [] : [...failed.slice(0, SWAPS), ...shuffled(present, context.random)];
      },
      (fresh) => `Brings in ${count(fresh, "example")} that its parent gets wrong`,
    ),
};

/** `rank` gives examples in order of preference, from a way to spell cases and those that the parent has. */
function withExamples(
  { search, parent, random }: MoveContext,
  rank: (spell: (cases: readonly Case[]) => string[], present: readonly string[]) => string[],
  reason: (fresh: number) => string,
): Proposal {
  const part = mainPart(search.parts);
  if (!part || search.maxExamples === 0) return { kind: "none" };
  const layout = takeApart(parent.texts[part.name] ?? part.text);
  const spell = (cases: readonly Case[]): string[] => cases.flatMap((each) => exampleOf(each, part) ?? []);
  const chosen = withinLimits(rank(spell, layout.examples), search.maxExamples);
  const fresh = chosen.filter((example) => !layout.examples.includes(example)).length;
  const child = conform(putTogether({ ...layout, examples: shuffled(chosen, random) }, part), part);
  if (fresh === 0 || "fault" in child) return { kind: "none" };
  // It may quote the answers to the parent's failures, so screening on them would prove nothing.
  return { kind: "child", texts: { ...parent.texts, [part.name]: child.text }, reason: reason(fresh), screenOn: [] };
}

function byLabelInTurn(cases: readonly Case[]): Case[] {
  return [...groupBy(cases, answerOf).values()]
    .flatMap((ofLabel) => ofLabel.map((each, turn) => ({ each, turn })))
    .sort((a, b) => a.turn - b.turn)
    .map(({ each }) => each);
}

/** `undefined` for a case with no answer, or whose text would be read as a variable or as the block's own markup. */
function exampleOf(quoted: Case, { template }: Part): string | undefined {
  const body = `${quoted.input.trim()}\nOutput: ${answerOf(quoted)}`;
  const unsafe =
    placeholdersIn(body).length > 0 ||
    /\{[{%#]|<\/?examples>|\n\nInput:|\r/.test(body) ||
    tokensOf(template).some((token) => body.includes(token));
  return answerOf(quoted) === "" || unsafe ? undefined : asLiteral(`Input: ${body}`, template);
}

function withinLimits(ranked: readonly string[], most: number): string[] {
  let room = MAX_CHARACTERS;
  const chosen = new Set<string>();
  for (const example of ranked) {
    if (chosen.size === most) break;
    if (example.length > room || chosen.has(example)) continue;
    room -= example.length;
    chosen.add(example);
  }
  return [...chosen];
}
