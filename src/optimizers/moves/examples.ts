import { groupBy } from "../../base/lists";
import { shuffled } from "../../base/random";
import { count } from "../../base/wording";
import type { Case } from "../../cases/case";
import { answerOf, labelsOf } from "../../cases/labels";
import { conform } from "../../prompts/conform";
import type { Part } from "../../prompts/part";
import { asLiteral, placeholdersIn, tokensOf } from "../../prompts/template";
import { putTogether, takeApart } from "./layout";
import type { Move, MoveContext } from "./move";
import { mainPart } from "./targets";

/** Examples are paid for on every call in production, so they may add only about a thousand tokens. */
const MAX_CHARACTERS = 4000;
const SWAPS = 4;

/** Quotes training cases with their answers in the prompt: the parent's failures first, and every label in turn. */
export const examples: Move = {
  name: "examples",
  reflects: false,
  propose(context) {
    const { search, parent } = context;
    const part = mainPart(search.parts);
    if (!part || search.maxExamples === 0) return { kind: "none" };
    const layout = takeApart(parent.texts[part.name] ?? part.text);
    const chosen = withinLimits(choose(context, part, layout.examples), search.maxExamples);
    const fresh = chosen.filter((example) => !layout.examples.includes(example)).length;
    const child = conform(putTogether({ ...layout, examples: shuffled(chosen, context.random) }, part), part);
    if (fresh === 0 || "fault" in child) return { kind: "none" };
    return {
      kind: "child",
      texts: { ...parent.texts, [part.name]: child.text },
      reason:
        layout.examples.length === 0
          ? `Shows ${count(fresh, "training case")} as examples`
          : `Brings in ${count(fresh, "new example")}, from the cases that its parent gets wrong first`,
      // It quotes the answers to the failures, so they would prove nothing.
      screenOn: [],
    };
  },
};

/** Examples in order of preference. A parent that has some keeps most of them. */
function choose({ search, lesson, random }: MoveContext, part: Part, present: readonly string[]): string[] {
  const failed = lesson.failures.map((failure) => failure.case);
  const spelled = (cases: readonly Case[]): string[] => cases.flatMap((each) => exampleOf(each, part) ?? []);
  const ranked = [...new Set([...failed, ...shuffled(search.train, random)])];
  if (present.length === 0) return spelled(labelsOf(search.train) ? byLabelInTurn(ranked) : ranked);
  const swappedIn = spelled(failed).filter((example) => !present.includes(example));
  return [...swappedIn.slice(0, SWAPS), ...shuffled(present, random)];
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
