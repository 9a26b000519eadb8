import * as z from "zod";
import { Problem, suggest } from "../../base/problem";
import { keys } from "../../base/schema";
import { defineSection } from "../../suite/schema/section";
import { VARIATION_KINDS } from "./variations/kinds";

const text = z.string().min(1);

const times = z.int().positive().max(100);

const robustness = keys({
  kinds: z
    .array(z.enum(VARIATION_KINDS))
    .min(1)
    .optional()
    .describe("The kinds of variation. The default is all that apply."),
  fields: z
    .array(text)
    .min(1)
    .optional()
    .describe("The columns and the parts of the prompt to vary. The default is the columns that reach the model."),
  perCase: times.optional().describe("The most variations of one case: 12 in a test, and 4 with `optimize`."),
  shots: times.optional().describe("How many examples the kind `examples` shows. The default is 3."),
  optimize: z
    .enum(["mean", "worst"])
    .optional()
    .describe("A case's score becomes the mean, or the worst, over the case and its variations."),
});

export const robustnessSection = defineSection({
  keys: {
    robustness: robustness.optional().describe("How cases are varied, in Test Robustness or in every score."),
  },
  needsTaskModel: ["robustness"],
  /** A robustness test scores each variation by itself, so the suite's `optimize` is dropped. */
  override({ robustness: own }, { robustness: given }) {
    if (!given) return {};
    const kinds = given.kinds?.map((name) => {
      const kind = VARIATION_KINDS.find((each) => each === name);
      if (!kind) throw new Problem(`There is no kind of variation "${name}". ${suggest(name, VARIATION_KINDS)}`);
      return kind;
    });
    const { fields = own?.fields, perCase = own?.perCase } = given;
    return { robustness: { kinds: kinds ?? own?.kinds, fields, perCase, shots: own?.shots } };
  },
});
