import * as z from "zod";
import { keys } from "../../base/schema";
import { defineSection } from "../../suite/schema/section";

const text = z.string().min(1);

const align = keys({
  output: text.optional().describe("The column that people labelled. As a check, the judge gets the output there."),
  reference: text.optional().describe("The column with a right answer, which cheap metrics compare the output with."),
  costs: z
    .record(z.string(), z.record(z.string(), z.number().min(0)))
    .optional()
    .describe("What each mistake costs, as { RIGHT: { PICKED: cost } }. The default is 1."),
  scores: z
    .record(z.string(), z.number().min(0).max(1))
    .optional()
    .describe("What each label is worth when the judge serves as a check."),
});

export const alignSection = defineSection({
  keys: {
    align: align
      .optional()
      .describe("The prompt is a judge, and the answers are people's labels. A run reports their agreement."),
    rulings: text.optional().describe("The file of your own verdicts on outputs that the judge graded."),
  },
  needsTaskModel: ["rulings"],
  // The fingerprint has the rulings themselves.
  mayChangeOnResume: ["rulings"],
});
