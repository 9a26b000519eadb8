import { type Random, shuffled } from "../../../../base/random";
import { estimateTokens, tokensOfAll } from "../../../../base/text/tokens";
import { count } from "../../../../base/text/wording";
import type { Case } from "../../../../cases/case";
import { answerOf, labelsOf } from "../../../../cases/labels";
import { asObject } from "../../../../checks/json/fields";
import { exampleOf } from "../../../../jobs/few-shot/examples";
import { partToAddTo } from "../../../../programs/main-part";
import { withFormat } from "./format";
import { childWith, layoutOf, type Move, type MoveContext, type MoveResult, NO_PROPOSAL } from "./move";

/** The most tokens of examples, which the user pays for on every call in production. */
const MOST_TOKENS = 1000;
/** The tokens of the `<examples>` tags. */
const BLOCK_TOKENS = 8;
const SWAPS = 4;

/** Whether any training case could be quoted with its answer. */
export function canAddExamples({ parts, train, settings, mayQuote }: MoveContext["search"]): boolean {
  const part = partToAddTo(parts);
  return (
    part !== undefined &&
    settings.maxExamples > 0 &&
    train.some((each) => exampleOf(each, part) !== undefined && mayQuote(each))
  );
}

/**
 * Adds a random sample of training cases as few-shot examples. The sample ignores the parent's failures, which are
 * often ambiguous or mislabelled cases that teach badly.
 */
export const examples: Move = {
  name: "examples",
  reflects: false,
  propose: (context) =>
    withExamples(
      context,
      (toExamples) => toExamples(varied(context.search.train, context.random)),
      (shown) => `Shows ${count(shown, "training case")} as examples`,
    ),
};

/** Adds examples, and a sentence that states the answers' format. A small model may need to be both told and shown. */
export const formatAndExamples: Move = {
  ...examples,
  propose(context) {
    const { search, parent } = context;
    const part = partToAddTo(search.parts);
    if (!part) return NO_PROPOSAL;
    const layout = layoutOf(parent, part);
    const instruction = withFormat(layout.instruction, search.train, part);
    const told = childWith(parent, part, { ...layout, instruction }, "");
    if (told.kind !== "child" || instruction === layout.instruction) return examples.propose(context);
    return withExamples(
      { ...context, parent: { ...parent, texts: told.texts } },
      (toExamples) => toExamples(varied(search.train, context.random)),
      (shown) => `States the answers' format, and shows ${count(shown, "training case")} as examples`,
    );
  },
};

/** Adds up to `most` of a teacher's passing answers as examples. */
export function examplesFrom(demos: readonly Case[], most: number): Move {
  return {
    name: "bootstrap",
    reflects: false,
    propose: (context) =>
      withExamples(
        context,
        (toExamples) => toExamples(varied(demos, context.random)).slice(0, most),
        (shown) => `Shows ${shown} of the teacher's passing answers as examples`,
      ),
  };
}

/** Keeps most of a parent's examples, and brings in a few of the cases that it still gets wrong. */
export const swapExamples: Move = {
  name: "swap",
  reflects: false,
  propose: (context) =>
    withExamples(
      context,
      (toExamples, present) => {
        const failed = toExamples(context.reflectionExamples.failures.map((failure) => failure.case)).filter(
          (example) => !present.includes(example),
        );
        return present.length === 0 || failed.length === 0
          ? []
          : [...failed.slice(0, SWAPS), ...shuffled(present, context.random)];
      },
      (_, fresh) => `Brings in ${count(fresh, "example")} that its parent gets wrong`,
    ),
};

/**
 * Proposes the parent with a new set of examples. `rank` returns examples in order of preference. It gets a function
 * that formats cases as examples, and the examples that the parent has.
 */
function withExamples(
  { search, parent, random }: MoveContext,
  rank: (toExamples: (cases: readonly Case[]) => string[], present: readonly string[]) => string[],
  reason: (shown: number, fresh: number) => string,
): MoveResult {
  const part = partToAddTo(search.parts);
  if (!part) return NO_PROPOSAL;
  const { instruction, examples: present } = layoutOf(parent, part);
  const { maxExamples, maxPromptTokens = Number.POSITIVE_INFINITY } = search.settings;
  const spare = maxPromptTokens - tokensOfAll({ ...parent.texts, [part.name]: instruction }) - BLOCK_TOKENS;
  const toExamples = (cases: readonly Case[]): string[] =>
    cases.flatMap((each) => (search.mayQuote(each) && exampleOf(each, part)) || []);
  const chosen = withinLimits(rank(toExamples, present), maxExamples, Math.min(MOST_TOKENS, spare));
  const fresh = chosen.filter((example) => !present.includes(example)).length;
  // The child may quote the answers to the parent's failures, so it is not screened on those cases.
  return fresh === 0
    ? NO_PROPOSAL
    : childWith(parent, part, { instruction, examples: shuffled(chosen, random) }, reason(chosen.length, fresh));
}

/** Shuffles cases so that every label, and every field of a JSON answer, appears early. */
function varied(cases: readonly Case[], random: Random): Case[] {
  const labelled = labelsOf(cases) !== undefined;
  const turns = new Map<string, number>();
  return shuffled(cases, random)
    .map((each) => {
      const traits = labelled ? [answerOf(each)] : Object.keys(asObject(each.expected ?? null) ?? {});
      for (const trait of traits) turns.set(trait, (turns.get(trait) ?? 0) + 1);
      return { each, turn: Math.min(cases.length, ...traits.map((trait) => turns.get(trait) ?? 0)) };
    })
    .sort((a, b) => a.turn - b.turn)
    .map(({ each }) => each);
}

function withinLimits(ranked: readonly string[], most: number, tokens: number): string[] {
  let room = tokens;
  const chosen = new Set<string>();
  for (const example of ranked) {
    if (chosen.size === most) break;
    const size = estimateTokens(`${example}\n\n`);
    if (size > room || chosen.has(example)) continue;
    room -= size;
    chosen.add(example);
  }
  return [...chosen];
}
