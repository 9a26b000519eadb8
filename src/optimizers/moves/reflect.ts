import { shortened } from "../../base/wording";
import { labelsOf } from "../../cases/labels";
import type { Part } from "../../prompts/part";
import { fill } from "../../prompts/template";
import type { Observation } from "../lesson";
import { askReflector } from "./ask-reflector";
import { clustersOf } from "./clusters";
import { layoutOf, type Move, type MoveContext, NONE } from "./move";
import request from "./reflect.md";
import requestOnText from "./reflect-text.md";
import { inTermsOf } from "./reflection";
import { changesIn } from "./sections";
import { partToRewrite } from "./targets";

const FAILURES_SHOWN = 4;
const SUCCESSES_SHOWN = 2;
const REJECTED_SHOWN = 3;
/** A shorter instruction is as quickly written anew as edited. */
const EDITED_FROM = 600;

const MEND =
  "Write a better prompt. Work out the general rule or the answer format that the model missed, and state it plainly. Keep what works, and keep it short.";
const RETHINK =
  "Write a new prompt from the ground up. Work out from the feedback what the task really is, and say exactly what a right answer looks like.";

const ON_TEXT = {
  mend: "Write a text that scores higher. Mend what the feedback names, and keep what works.",
  rethink: "Write a text that scores higher. Take another approach, if the feedback points to one.",
};

/** Shows the reflector one cluster of failures, with successes to protect, and asks for a small change. */
export const reflect: Move = reflecting("reflect", MEND, true, ({ search, lesson, turn }) => {
  const clusters = clustersOf(lesson.failures, labelsOf(search.train));
  const first = turn % Math.max(1, clusters.length);
  return [...clusters.slice(first), ...clusters.slice(0, first)].flat();
});

/** Shows it a failure of each kind, and asks for a whole new text. */
export const rewrite: Move = reflecting("rewrite", RETHINK, false, ({ search, lesson }) =>
  clustersOf(lesson.failures, labelsOf(search.train))
    .flatMap((cluster) => cluster.map((failure, at) => ({ failure, at })))
    .sort((a, b) => a.at - b.at)
    .map(({ failure }) => failure),
);

/** GEPA's own: the cases as they came, and no memory of rejected edits. */
export const rewriteFromAll: Move = {
  ...rewrite,
  propose: (context) =>
    reflecting("rewrite", MEND, false, ({ lesson }) => lesson.failures).propose({ ...context, rejected: [] }),
};

function reflecting(name: string, aim: string, edits: boolean, rank: (context: MoveContext) => Observation[]): Move {
  return {
    name,
    reflects: true,
    propose(context) {
      const part = partToRewrite(context);
      const failures = rank(context).slice(0, FAILURES_SHOWN);
      if (!part || failures.length === 0) return NONE;
      const shown = [...failures, ...context.lesson.successes.slice(0, SUCCESSES_SHOWN)];
      return askReflector(context, {
        part,
        task: (room) =>
          fill(part.verbatim ? requestOnText : inTermsOf(part, request), {
            cases: spell(shown, room, part),
            rejected: rejectedEdits(context, part),
            aim: part.verbatim ? ON_TEXT[edits ? "mend" : "rethink"] : inTermsOf(part, aim),
          }),
        asEdits: edits && layoutOf(context.parent, part).instruction.length >= EDITED_FROM,
        reason: `Rewritten after the reflector saw ${failures.length} of its parent's failures`,
        screenOn: shown.map((observation) => observation.case),
      });
    },
  };
}

function spell(shown: readonly Observation[], room: number, { verbatim }: Part): string {
  const cut = (text: string, share: number): string =>
    shortened(text.trim(), Math.floor((room / shown.length) * share));
  return shown
    .map(({ case: { input }, output, feedback }) =>
      verbatim
        ? `${input && `Case: ${cut(input, 0.4)}\n`}${cut(feedback, 0.6)}`
        : `Input: ${cut(input, 0.5)}\nOutput: ${cut(output, 0.25)}\nFeedback: ${cut(feedback, 0.25)}`,
    )
    .join("\n\n");
}

/** So that the reflector does not propose again what has failed. */
function rejectedEdits({ rejected, search }: MoveContext, part: Part): string {
  const added = rejected.map((child) => {
    const [before, after] = [layoutOf(child.parent ?? search.original, part), layoutOf(child, part)];
    const inserts = changesIn(before.instruction, after.instruction, part).map(({ insert }) => insert);
    return inserts.join(" ").replace(/\s+/g, " ").trim();
  });
  const lines = [...new Set(added)].filter((text) => text !== "").slice(-REJECTED_SHOWN);
  return lines.length === 0
    ? ""
    : `\nThese wordings were tried, and did not help:\n${lines.map((text) => `- ${shortened(text, 200)}\n`).join("")}`;
}
