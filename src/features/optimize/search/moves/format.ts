import { objectsIn } from "../../../../base/json";
import { count } from "../../../../base/text/wording";
import type { Case } from "../../../../cases/case";
import { answerOf, labelsOf } from "../../../../cases/labels";
import { asObject } from "../../../../checks/json/fields";
import { withSection } from "../../../../jobs/few-shot/layout";
import { partToAddTo } from "../../../../programs/main-part";
import type { Part } from "../../../../prompts/part";
import { childWith, layoutOf, type Move, NO_PROPOSAL } from "./move";

interface Format {
  sentence: string;
  fits(output: string, on: Case): boolean;
}

const LONGEST_SENTENCE = 1500;
const SCREENED = 4;
/** In words. The length of a longer answer says little about the length of the next case's answer. */
const LONGEST_SPAN = 12;

/**
 * States the format that all the training answers share, when at least a third of the parent's failures do not follow
 * it.
 */
export const format: Move = {
  name: "format",
  reflects: false,
  propose({ search, parent, reflectionExamples }) {
    const part = partToAddTo(search.parts);
    const shown = formatOf(search.train);
    if (!part || !shown) return NO_PROPOSAL;
    const strays = reflectionExamples.failures.filter((failure) => !shown.fits(failure.output.trim(), failure.case));
    const { instruction, examples } = layoutOf(parent, part);
    if (
      strays.length === 0 ||
      strays.length < reflectionExamples.failures.length / 3 ||
      instruction.includes(shown.sentence)
    )
      return NO_PROPOSAL;

    const reason = `States the answers' format, which ${strays.length} of the parent's outputs did not follow`;
    const child = childWith(
      parent,
      part,
      { instruction: withSection(instruction, shown.sentence, part), examples },
      reason,
    );
    return child.kind === "child"
      ? { ...child, screenOn: strays.slice(0, SCREENED).map((stray) => stray.case) }
      : child;
  },
};

/** Adds a sentence on the training answers' format, if they share a format that the instruction does not state yet. */
export function withFormat(instruction: string, train: readonly Case[], part: Part): string {
  const sentence = formatOf(train)?.sentence;
  return sentence === undefined || instruction.includes(sentence)
    ? instruction
    : withSection(instruction, sentence, part);
}

function formatOf(cases: readonly Case[]): Format | undefined {
  const shared = sharedBy(cases.filter(({ expected }) => expected !== undefined));
  return shared && shared.sentence.length <= LONGEST_SENTENCE ? shared : undefined;
}

function sharedBy(cases: readonly Case[]): Format | undefined {
  if (cases.length === 0) return undefined;
  const objects = cases.map(({ expected }) => asObject(expected ?? null)).filter((object) => object !== undefined);
  if (objects.length === cases.length) {
    const names = [...new Set(objects.flatMap(Object.keys))];
    const always = objects.every((object) => Object.keys(object).length === names.length);
    return {
      sentence: `Answer with one JSON object and nothing else, with ${always ? "these keys" : "those of these keys that apply"}: ${names.join(", ")}.`,
      fits: (output) => objectsIn(output).some((object) => Object.keys(object).every((name) => names.includes(name))),
    };
  }
  const labels = labelsOf(cases);
  if (labels) {
    return {
      sentence: `Answer with exactly one of these, and nothing else: ${labels.join(", ")}`,
      fits: (output) => labels.includes(output),
    };
  }
  const isNumber = (text: string): boolean => /^-?\d+(?:\.\d+)?$/.test(text);
  return cases.map(answerOf).every(isNumber)
    ? { sentence: "Answer with the number alone, and nothing else.", fits: isNumber }
    : spanFormat(cases);
}

/** The format of answers that are copied from the input, as in extraction or a choice among given options. */
function spanFormat(cases: readonly Case[]): Format | undefined {
  const wordsIn = (text: string): number => text.split(/\s+/).length;
  const most = cases.reduce((longest, each) => Math.max(longest, wordsIn(answerOf(each))), 0);
  const fits = (output: string, { input }: Case): boolean =>
    output !== "" && wordsIn(output) <= most && input.includes(output);
  return most <= LONGEST_SPAN && cases.every((each) => fits(answerOf(each), each))
    ? { sentence: `Answer with at most ${count(most, "word")} copied from the input, and nothing else.`, fits }
    : undefined;
}
