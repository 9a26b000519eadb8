import { objectsIn } from "../../base/json";
import type { Case } from "../../cases/case";
import { answerOf, labelsOf } from "../../cases/labels";
import { asObject } from "../../checks/fields";
import { withSection } from "./layout";
import { childWith, layoutOf, type Move, NONE } from "./move";
import { mainPart } from "./targets";

interface Format {
  sentence: string;
  fits(output: string): boolean;
}

const LONGEST_SENTENCE = 1500;
const SCREENED = 4;

/** States the form that all the training answers share, when a third of the parent's failures stray from it. */
export const format: Move = {
  name: "format",
  reflects: false,
  propose({ search, parent, lesson }) {
    const part = mainPart(search.parts);
    const shown = formatOf(search.train.filter(({ expected }) => expected !== undefined));
    if (!part || !shown || shown.sentence.length > LONGEST_SENTENCE) return NONE;
    const strays = lesson.failures.filter(({ output }) => !shown.fits(output.trim()));
    const { instruction, examples } = layoutOf(parent, part);
    if (strays.length === 0 || strays.length < lesson.failures.length / 3 || instruction.includes(shown.sentence))
      return NONE;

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

function formatOf(cases: readonly Case[]): Format | undefined {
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
    : undefined;
}
