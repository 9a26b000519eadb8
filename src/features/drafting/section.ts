import { modelSchema } from "../../models/setting";
import { defineSection } from "../../suite/section";

export const draftingSection = defineSection({
  keys: {
    teacher: modelSchema.optional().describe("A stronger model that writes the expected answers of drafted cases."),
  },
  mayChangeOnResume: ["teacher"],
});
