import * as z from "zod";
import { appendLine, readLines } from "./versioned-lines";

/** A person's own verdicts on outputs that a judge graded, one on each line of a JSON Lines file. */

const rulingSchema = z.object({
  input: z.string(),
  output: z.string(),
  pass: z.boolean(),
  /** What the judge had said when the person ruled. */
  judged: z.boolean(),
  reason: z.string().default(""),
});
export type Ruling = z.infer<typeof rulingSchema>;

const FORMAT = {
  name: "rulings",
  version: 1,
  schema: rulingSchema,
  needs: 'A line needs the "input" and the "output" as text, and "pass" and "judged" as true or false.',
};

export const saveRuling = (file: string, ruling: Ruling): Promise<void> => appendLine(FORMAT, file, ruling);

export const keyOfRuling = ({ input, output }: Pick<Ruling, "input" | "output">): string =>
  JSON.stringify([input, output.trim()]);

/** A later ruling on the same output replaces an earlier one. */
export async function readRulings(file: string): Promise<Ruling[]> {
  const all = (await readLines(FORMAT, file)).map(({ location, ...ruling }) => ruling);
  return [...new Map(all.map((each) => [keyOfRuling(each), each])).values()];
}
