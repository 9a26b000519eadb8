import { defineSection } from "../../suite/schema/section";
import { queueSchema } from "./address";

export const queueSection = defineSection({
  keys: {
    queue: queueSchema.optional().describe("A Redis address. Cases go through it to `burnish worker` processes."),
  },
  needsTrust: ["queue"],
  mayChangeOnResume: ["queue"],
});
