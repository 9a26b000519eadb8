import * as z from "zod";
import type { JsonObject } from "../base/json";
import { shortened } from "../base/text/wording";
import { NO_SUCH_TOOL, type Row } from "./case";
import { appendLine, readLines } from "./versioned-lines";

/** The playground saves a user's thumbs up and down in a JSON Lines file, with one conversation on each line. */

export const FEEDBACK_CHECK = "feedback";
const QUOTED_CHARACTERS = 2000;

const text = z.union([z.string(), z.number().transform(String)]);
const feedbackSchema = z.object({
  group: text.default("general"),
  rating: z.enum(["up", "down"]),
  comment: text.default(""),
  /** The reply that was rated. */
  reply: text,
  /** The tool calls that led to the reply. */
  calls: z.array(z.object({ name: z.string(), args: z.json(), result: text })).optional(),
  /** The values of the case that the reply answered. */
  values: z.record(z.string(), z.json()),
});
export type Feedback = z.infer<typeof feedbackSchema>;

const FORMAT = {
  name: "feedback",
  version: 1,
  schema: feedbackSchema,
  needs: 'A line needs a "rating" of up or down, the "reply", and its case\'s "values".',
};

export const saveFeedback = (file: string, feedback: Feedback): Promise<void> => appendLine(FORMAT, file, feedback);

export type Rated = Feedback & Pick<Row, "location">;

/** A later rating of the same reply replaces an earlier one. */
export async function readFeedback(file: string): Promise<Rated[]> {
  const all = await readLines(FORMAT, file);
  return [...new Map(all.map((each) => [JSON.stringify([each.values, each.reply]), each])).values()];
}

/** Turns a rated conversation into a case, which the judge grades by the user's rating and comment. */
export function rowOf(
  { group, rating, comment, reply, calls = [], values, location }: Rated,
  constants: JsonObject = {},
): Row {
  const quoted = JSON.stringify(shortened(reply, QUOTED_CHARACTERS));
  const said = comment.trim() && ` They said: ${comment.trim()}`;
  const value =
    rating === "up"
      ? `The output is as good as a reply that a user liked, in any words.${said} That reply: ${quoted}`
      : `The output mends what a user disliked in an earlier reply.${said} That reply: ${quoted}`;
  const names = calls.map(({ name }) => name);
  const checks = [
    {
      type: "llm-rubric",
      name: FEEDBACK_CHECK,
      value: names.length > 0 ? `${value} It came after calls of: ${names.join(", ")}.` : value,
    },
    ...(rating === "up" && names.length > 0 ? [{ type: "tool-calls", name: FEEDBACK_CHECK, value: names }] : []),
  ];
  // The tools are mocked with their recorded results, so the case does not depend on what they would return today.
  const mocks = calls.length > 0 && {
    mocks: Object.fromEntries(
      calls.filter(({ result }) => !result.startsWith(NO_SUCH_TOOL)).map(({ name, result }) => [name, result]),
    ),
  };
  return { values: { ...constants, ...mocks, ...values }, group, grading: { checks }, location };
}
