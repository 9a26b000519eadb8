import * as z from "zod";
import { Problem, suggest } from "../../base/problem";
import { keys } from "../../base/schema";
import { defineSection } from "../../suite/schema/section";
import { STRATEGY_NAMES } from "./search/strategies/names";

/** The keys of a suite that steer the search. */

const text = z.string().min(1);

/** A text, a list whose items all go in, or a choice. */
export type Option = string | Option[] | Choice;
export interface Choice {
  oneOf?: Option[];
  someOf?: Option[];
}

const option: z.ZodType<Option, Option> = z.lazy(() => z.union([z.string(), z.array(option).min(1), nestedChoice]));
const choiceKeys = {
  oneOf: z.array(option).min(2).optional().describe('Exactly one of these goes in. "" stands for none.'),
  someOf: z.array(option).min(1).optional().describe("Any of these go in."),
};
const isOneKind = ({ oneOf, someOf }: Choice): boolean => (oneOf === undefined) !== (someOf === undefined);
const ONE_KIND = 'Give either "oneOf" or "someOf".';
const nestedChoice = keys(choiceKeys).refine(isOneKind, ONE_KIND);

const range = (most: number): z.ZodType<[number, number], [number, number]> =>
  z
    .tuple([z.number().min(0).max(most), z.number().min(0).max(most)])
    .refine(([low, high]) => low <= high, "Give the lower end first.");

const searchKeys = {
  strategy: z.enum(STRATEGY_NAMES).default("auto").describe("How candidates are searched for."),
  objective: text.optional().describe("What a better prompt should achieve, in your words. The reflector reads it."),
  background: text.optional().describe("What the reflector should know of the product, its users and its rules."),
  target: z
    .number()
    .optional()
    .describe("The search stops at this validation score, from 0 to 1 unless the evaluator is unbounded."),
  patience: z.int().positive().optional().describe("The search stops after this many rounds in a row with no gain."),
  maxExamples: z
    .int()
    .min(0)
    .default(16)
    .describe("The most training cases that a candidate may quote. 0 keeps them all out."),
  maxPromptTokens: z.int().positive().optional().describe("The most tokens of a candidate, all its parts together."),
  tokenPenalty: z
    .number()
    .min(0)
    .default(0)
    .describe("The score that 1,000 more tokens must gain to be worth it, such as 0.05."),
  parameters: keys({
    temperature: range(2).optional().describe("[lowest, highest]"),
    topP: range(1).optional().describe("[lowest, highest]"),
  })
    .optional()
    .describe('The ranges within which the strategy "genetic" tunes the model\'s parameters.'),
  alternatives: z
    .array(
      keys({
        ...choiceKeys,
        replace: text.optional().describe("The passage that the choice replaces. Without it, the choice is added."),
      }).refine(isOneKind, ONE_KIND),
    )
    .min(1)
    .optional()
    .describe('The choices that the strategy "combine" searches.'),
  seed: z.int().default(0).describe("Decides the split, and every choice of the search."),
};

export type SearchSettings = z.infer<z.ZodObject<typeof searchKeys>>;

export const searchSection = defineSection({
  keys: searchKeys,
  override(settings, { strategy = settings.strategy }) {
    const named = STRATEGY_NAMES.find((name) => name === strategy);
    if (!named) throw new Problem(`There is no strategy "${strategy}". ${suggest(strategy, STRATEGY_NAMES)}`);
    return { strategy: named };
  },
});
