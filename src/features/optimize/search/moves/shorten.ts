import { estimateTokens, tokensOfAll } from "../../../../base/text/tokens";
import { count, shortened } from "../../../../base/text/wording";
import type { Candidate } from "../../../../engine/evaluation/evaluator";
import { askReflector } from "../reflection/ask-reflector";
import { partToRewrite } from "../reflection/targets";
import { childWith, layoutOf, type Move, type MoveContext, type MoveResult, NO_PROPOSAL } from "./move";
import { removableParagraphs, removableSentences, withoutPassage } from "./passages";

/** Instructions are bloated once they exceed twice the original's length by this many tokens. */
const SLACK_TOKENS = 150;

export function isBloated({ parts, original }: MoveContext["search"], candidate: Candidate): boolean {
  const size = (of: Candidate): number => estimateTokens(parts.map((part) => layoutOf(of, part).instruction).join(""));
  return size(candidate) > 2 * size(original) + SLACK_TOKENS;
}

/** Has the reflector say the same in fewer words. */
export const condense: Move = {
  name: "shorten",
  reflects: true,
  async propose(context) {
    const part = partToRewrite(context);
    if (!part) return NO_PROPOSAL;
    const proposal = await askReflector(context, {
      part,
      task: () =>
        "Say the same in about half the words. Keep every rule that could change an answer. Drop repetition, politeness and explanation.",
      reason: "Says the same in fewer words",
    });
    const longer = proposal.kind === "child" && tokensOfAll(proposal.texts) >= tokensOfAll(context.parent.texts);
    return longer ? NO_PROPOSAL : proposal;
  },
};

/**
 * Removes the largest paragraph, sentence or group of examples that is not in `tried`, and adds the removed text to
 * `tried`.
 */
export function cuts(tried: Set<string>): Move {
  return {
    name: "cut",
    reflects: false,
    propose({ search, parent }) {
      const options = search.parts.flatMap((part) => {
        const { instruction, examples } = layoutOf(parent, part);
        const half = Math.ceil(examples.length / 2);
        const sections = [...removableParagraphs(instruction, part), ...removableSentences(instruction, part)];
        return [
          ...[examples, examples.slice(0, half), examples.slice(half)].map((gone) => ({
            part,
            text: gone.join("\n\n"),
            layout: { instruction, examples: examples.filter((example) => !gone.includes(example)) },
            reason: `Leaves out ${count(gone.length, "example")}`,
          })),
          ...sections.map((section) => ({
            part,
            text: section.text,
            layout: { instruction: withoutPassage(instruction, section), examples },
            reason: `Leaves out: ${shortened(section.text, 120)}`,
          })),
        ];
      });
      let proposal: MoveResult = NO_PROPOSAL;
      for (const { part, text, layout, reason } of options.sort((a, b) => b.text.length - a.text.length)) {
        if (proposal.kind === "child" || text === "" || tried.has(text)) continue;
        tried.add(text);
        proposal = childWith(parent, part, layout, reason);
      }
      return proposal;
    },
  };
}
