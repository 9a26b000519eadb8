import { shuffled } from "../../../../base/random";
import { shortened } from "../../../../base/text/wording";
import type { Candidate } from "../../../../engine/evaluation/evaluator";
import { spliced } from "../../../../prompts/splice";
import { describeParameters } from "../../../../runs/view/wording";
import { askReflector } from "../reflection/ask-reflector";
import { partToRewrite } from "../reflection/targets";
import { groundedWith } from "./grounded";
import { joined } from "./merge";
import { childWith, layoutOf, type Move, NO_PROPOSAL } from "./move";
import { removableSentences, type TextPassage, withoutPassage } from "./passages";

/** The moves of the genetic strategy. They look at no failures: selection does the learning. */

/** A move that has the reflector rewrite a part, with a fixed task. */
function byReflector(name: string, task: string, reason: string): Move {
  return {
    name,
    reflects: true,
    propose(context) {
      const part = partToRewrite(context);
      return part ? askReflector(context, { part, task: () => task, reason }) : NO_PROPOSAL;
    },
  };
}

/** A move that needs no model. `change` gets the instruction, and its removable sentences in a random order. */
function bySentences(
  name: string,
  change: (text: string, sentences: TextPassage[]) => [text: string, reason: string] | undefined,
): Move {
  return {
    name,
    reflects: false,
    propose(context) {
      const part = partToRewrite(context);
      if (!part) return NO_PROPOSAL;
      const { instruction, examples } = layoutOf(context.parent, part);
      const changed = change(instruction, shuffled(removableSentences(instruction, part), context.random));
      return changed ? childWith(context.parent, part, { instruction: changed[0], examples }, changed[1]) : NO_PROPOSAL;
    },
  };
}

export const MUTATIONS: readonly Move[] = [
  byReflector("rephrase", "Say the same in other words.", "Says the same in other words"),
  byReflector("emphasize", "Change its emphasis: make the rule that matters most stand out.", "Shifts the emphasis"),
  groundedWith("add", ["Keep all that it says, and add one sentence that would help."]),
  bySentences(
    "remove",
    (text, [gone]) => gone && [withoutPassage(text, gone), `Leaves out: ${shortened(gone.text, 120)}`],
  ),
  bySentences("reorder", (text, sentences) => {
    const [first, second] = sentences.slice(0, 2).sort((a, b) => a.start - b.start);
    if (!first || !second) return undefined;
    return [
      spliced(text, [
        { ...first, insert: second.text },
        { ...second, insert: first.text },
      ]),
      "Swaps two sentences",
    ];
  }),
];

/** Takes about half of the mate's changes, section by section. */
export function crossover(mate: Candidate): Move {
  return {
    name: "crossover",
    reflects: false,
    propose: (context) => joined(context, mate, () => context.random() < 0.5),
  };
}

/**
 * Moves each of the suite's `parameters` by up to a quarter of its range. A parameter that the parent lacks is drawn at
 * random.
 */
export const tuneParameters: Move = {
  name: "tune",
  reflects: false,
  propose({ search, parent, random }) {
    const moved = (name: "temperature" | "topP"): number | undefined => {
      const [low, high] = search.settings.parameters?.[name] ?? [];
      if (low === undefined || high === undefined) return undefined;
      const from = parent.parameters?.[name];
      const to = from === undefined ? low + random() * (high - low) : from + ((random() - 0.5) * (high - low)) / 2;
      return Math.min(high, Math.max(low, Math.round(to * 100) / 100));
    };
    const parameters = { temperature: moved("temperature"), topP: moved("topP") };
    return {
      kind: "child",
      texts: parent.texts,
      parameters,
      reason: `Tries ${describeParameters(parameters)}`,
      screenOn: [],
    };
  },
};
