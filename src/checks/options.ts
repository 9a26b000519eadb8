import * as z from "zod";

/** Options that several checks share. An option of a single check is declared in that check's file. */

/** YAML reads `1` and `true` as a number and a boolean, where a user who writes a label means the text. */
export const scalarAsText = z.union([z.string(), z.number(), z.boolean()]).transform(String);

export const ORDERED_OPTION = {
  ordered: z.boolean().optional().describe("For fields, state and tool-calls: the items must be in order."),
};

export const VOTES_OPTION = {
  votes: z.int().min(1).max(15).optional().describe("For a judge: how many times it is asked. The majority decides."),
};

export const BATCH_OPTION = {
  batch: z.int().min(2).max(50).optional().describe("For a judge: how many outputs may share one call."),
};
