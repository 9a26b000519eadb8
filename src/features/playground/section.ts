import * as z from "zod";
import { defineSection } from "../../suite/schema/section";

export const playgroundSection = defineSection({
  keys: {
    feedback: z.string().min(1).optional().describe("The file of conversations that you rated in the playground."),
  },
  needsTaskModel: ["feedback"],
});
