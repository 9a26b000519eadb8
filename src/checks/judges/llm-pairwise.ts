import * as z from "zod";
import { together } from "../../base/concurrency";
import { asText } from "../../base/json";
import { type CheckKind, quoted } from "../check";
import { unknownName } from "../unknown-name";
import { askJudge, reason } from "./ask";

const judgeTask = {
  task: 'Compare "outputA" with "outputB" by the "rubric". Neither their order nor their length is a merit.',
  form: '{"reason": "one sentence on what the better one does that the other does not", "better": "A" or "B" or "tie"}',
  verdict: z.object({
    reason,
    better: z
      .string()
      .toLowerCase()
      .transform((text) => text.replace(/^output ?/, ""))
      .pipe(z.enum(["a", "b", "tie"])),
  }),
};

const OPTIONS = {
  against: z
    .string()
    .optional()
    .describe("For llm-pairwise: the column to compare with, in place of your own prompt's output."),
};

export const llmPairwise: CheckKind<typeof OPTIONS> = {
  summary: "1 if the judge prefers the output to your own prompt's in both orders, 0.5 for a tie, and 0 for a loss.",
  judgeCalls: 2,
  passMark: 0.5,
  valueIsOptional: true,
  needsOriginal: true,
  options: OPTIONS,
  validateOptions: ({ against }, columns) => unknownName(against ? [against] : [], columns, "column"),
  requirement: () => "win the comparison",
  async grade(output, value, context) {
    const { against } = context.options;
    const { values, expected } = context.case;
    const column = against === undefined ? undefined : (values[against] ?? expected);
    const baseline = column === undefined || column === "" ? await context.original() : asText(column);
    if (baseline.trim() === output.trim())
      return { score: 0.5, feedback: "It is the output that it is compared with. A better one would win." };

    const rubric = value === null ? "The more correct and more helpful answer to the input." : asText(value);
    const [first, second] = await together([
      askJudge(judgeTask, { rubric, outputA: output, outputB: baseline }, context),
      askJudge(judgeTask, { rubric, outputA: baseline, outputB: output }, context),
    ]);
    const points = (better: string | undefined, ours: string): number =>
      better === "tie" ? 0.5 : Number(better === ours);
    const score = (points(first?.better, "a") + points(second?.better, "b")) / 2;
    const outcome = score > 0.5 ? "beat" : score < 0.5 ? "lost to" : "tied with";
    return { score, feedback: `As A, it ${outcome} B, which is ${quoted(baseline)}. ${first?.reason ?? ""}`.trim() };
  },
};
