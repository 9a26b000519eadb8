import * as z from "zod";
import { modelSchema } from "../../providers/settings/schema";
import { defineSection } from "../../suite/schema/section";

export const draftingSection = defineSection({
  keys: {
    teacher: modelSchema.optional().describe("A stronger model that labels logged and drafted cases."),
    unlabelled: z.string().min(1).optional().describe("The log that more cases are picked from for labelling."),
  },
  mayChangeOnResume: ["teacher", "unlabelled"],
});
