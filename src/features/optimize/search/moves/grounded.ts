import { shuffled } from "../../../../base/random";
import { shortened } from "../../../../base/text/wording";
import { answerOf } from "../../../../cases/labels";
import { fill } from "../../../../prompts/templates/template";
import { askReflector } from "../reflection/ask-reflector";
import { inTermsOf } from "../reflection/request";
import { partToRewrite } from "../reflection/targets";
import request from "./grounded.md";
import { type Move, NO_PROPOSAL } from "./move";

const CASES_SHOWN = 6;
/** Different tips make one run's proposals differ from each other. */
const TIPS = [
  "Say exactly what form the answer takes.",
  "Keep it as short and plain as you can.",
  "Name the rules that tell hard cases apart.",
  "Give the model a role that suits the task.",
];

export const grounded: Move = groundedWith("propose", TIPS);

/**
 * MIPRO's grounded proposal: asks for an instruction from a sample of the data alone, so the parent need not have been
 * run. The tips take turns.
 */
export function groundedWith(name: string, tips: readonly string[]): Move {
  return {
    name,
    reflects: true,
    propose(context) {
      const part = partToRewrite(context);
      if (!part) return NO_PROPOSAL;
      const shown = shuffled(context.search.train, context.random).slice(0, CASES_SHOWN);
      const tip = tips[context.turn % tips.length] ?? "";
      const task = (room: number): string => {
        const cut = (text: string): string => shortened(text.trim(), Math.floor(room / shown.length / 2));
        const cases = shown.map(
          (on) => `Input: ${cut(on.input)}${answerOf(on) && `\nRight answer: ${cut(answerOf(on))}`}`,
        );
        return fill(inTermsOf(part, request), { cases: cases.join("\n\n"), tip });
      };
      return askReflector(context, { part, task, reason: `Written from ${shown.length} training cases` });
    },
  };
}
