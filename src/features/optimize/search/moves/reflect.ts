import { inTurns } from "../../../../base/lists";
import { shortened } from "../../../../base/text/wording";
import { labelsOf } from "../../../../cases/labels";
import type { Part } from "../../../../prompts/part";
import { fill } from "../../../../prompts/templates/template";
import { linesOfTrace, stepsBefore } from "../../../../runs/view/trace";
import { askReflector } from "../reflection/ask-reflector";
import { partToBlame } from "../reflection/blame";
import { clustersOf } from "../reflection/clusters";
import { sectionToRewrite } from "../reflection/markdown-sections";
import { inTermsOf } from "../reflection/request";
import { partToRewrite } from "../reflection/targets";
import type { ScoredExample } from "../reflection-examples";
import { layoutOf, type Move, type MoveContext, NO_PROPOSAL } from "./move";
import { changesIn } from "./passages";
import request from "./reflect.md";
import requestOnText from "./reflect-text.md";

const FAILURES_SHOWN = 4;
const SUCCESSES_SHOWN = 2;
const REJECTED_SHOWN = 3;
/** In characters. A shorter instruction is rewritten whole, which is as quick as editing it. */
const EDITED_FROM = 600;

const FIX =
  "Write a better prompt. Work out the general rule or the answer format that the model missed, and state it plainly. Keep what works, and keep it short.";
const RETHINK =
  "Write a new prompt from the ground up. Work out from the feedback what the task really is, and say exactly what a right answer looks like.";

const ON_TEXT = {
  edit: "Write a text that scores higher. Mend what the feedback names, and keep what works.",
  rethink: "Write a text that scores higher. Take another approach, if the feedback points to one.",
};

/** Shows the reflector one cluster of failures, with successes to protect, and asks for a small change. */
export const reflect: Move = reflecting("reflect", FIX, true, ({ search, reflectionExamples, turn }) => {
  const clusters = clustersOf(reflectionExamples.failures, labelsOf(search.train));
  const first = turn % Math.max(1, clusters.length);
  return [...clusters.slice(first), ...clusters.slice(0, first)].flat();
});

/** Shows the reflector a failure from each cluster, and asks for a whole new text. */
export const rewrite: Move = reflecting("rewrite", RETHINK, false, ({ search, reflectionExamples }) =>
  inTurns(clustersOf(reflectionExamples.failures, labelsOf(search.train))),
);

/** The reflection of the GEPA paper: failures are not clustered, and rejected edits are not mentioned. */
export const gepaRewrite: Move = {
  ...rewrite,
  propose: (context) =>
    reflecting("rewrite", FIX, false, ({ reflectionExamples }) => reflectionExamples.failures).propose({
      ...context,
      rejected: [],
    }),
};

function reflecting(name: string, aim: string, edits: boolean, rank: (context: MoveContext) => ScoredExample[]): Move {
  return {
    name,
    reflects: true,
    async propose(context) {
      const failures = rank(context).slice(0, FAILURES_SHOWN);
      const part = edits && failures.length > 0 ? await partToBlame(context, failures) : partToRewrite(context);
      if (!part || failures.length === 0) return NO_PROPOSAL;
      const { instruction } = layoutOf(context.parent, part);
      const section =
        part.sectioned && part.role !== "description"
          ? sectionToRewrite(instruction, failures, context.turn)
          : undefined;
      const shown = [...failures, ...context.reflectionExamples.successes.slice(0, SUCCESSES_SHOWN)];
      return askReflector(context, {
        part,
        task: (room) =>
          fill(part.verbatim ? requestOnText : inTermsOf(part, request), {
            cases: formatExamples(shown, room, part),
            rejected: rejectedEdits(context, part),
            aim: part.verbatim ? ON_TEXT[edits ? "edit" : "rethink"] : inTermsOf(part, aim),
          }),
        section,
        asEdits: edits && !section && instruction.length >= EDITED_FROM,
        reason: `${part.step ? `The step "${part.step}" was rewritten` : "Rewritten"} after the reflector saw ${failures.length} of its parent's failures`,
        screenOn: shown.map((observation) => observation.case),
      });
    },
  };
}

function formatExamples(shown: readonly ScoredExample[], room: number, { verbatim, step }: Part): string {
  const limit = (share: number): number => Math.floor((room / shown.length) * share);
  const cut = (text: string, share: number): string => shortened(text.trim(), limit(share));
  return shown
    .map(({ case: { input }, output, feedback, trace = [] }) => {
      if (verbatim) return `${input && `Case: ${cut(input, 0.4)}\n`}${cut(feedback, 0.6)}`;
      const own = trace.find(({ name }) => name === step);
      const said = `Feedback: ${cut(feedback, 0.25)}`;
      if (own) {
        const final = own === trace.at(-1) ? "" : `The last step made of that: ${cut(output, 0.15)}\n`;
        return `Input: ${cut(own.input, 0.35)}\nOutput: ${cut(own.output, 0.25)}\n${final}${said}`;
      }
      const before = stepsBefore(output, trace);
      const steps = linesOfTrace(before, Math.max(40, limit(0.3 / before.length))).map((line) => `  ${line}\n`);
      const stepLines = steps.length > 0 ? `Steps:\n${steps.join("")}` : "";
      return `Input: ${cut(input, stepLines ? 0.2 : 0.5)}\n${stepLines}Output: ${cut(output, 0.25)}\n${said}`;
    })
    .join("\n\n");
}

/** Lists the wordings that were tried and rejected, so that the reflector does not propose them again. */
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
