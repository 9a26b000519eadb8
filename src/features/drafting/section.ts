import { modelSchema } from "../../providers/settings/schema";
import { defineSection } from "../../suite/schema/section";

export const draftingSection = defineSection({
  keys: {
    teacher: modelSchema.optional().describe("A stronger model that writes the expected answers of drafted cases."),
  },
  mayChangeOnResume: ["teacher"],
});
