import { groupBy, sum } from "../../base/lists";
import { estimateTokens } from "../../base/tokens";
import type { Found } from "../../prompts/found";
import { listedAmong } from "../../prompts/listing/listed";
import type { Listed, OpenFile, RunsAt, Sighting } from "../protocol";
import { read, skipProblem } from "./parsed-file";
import { sentFromOthers } from "./schema-indexes";
import { scoresIn } from "./scores";

const GLIMPSE_CHARACTERS = 300;

/** What a user sees as one thing: a prompt, or all the descriptions of a schema or a tool. */
export function entriesOf<T extends Found>(found: readonly T[]): (Listed & { first: T; texts: T[] })[] {
  const listed = found.filter(({ kind }) => kind !== "other");
  return [...groupBy(listed, (each) => each.schema ?? each).values()].flatMap((texts) =>
    texts.slice(0, 1).map((first) => ({
      name: first.schema ?? first.name,
      kind: first.schema === undefined ? "prompt" : "schema",
      tokens: sum(texts.map(({ slot }) => estimateTokens(slot.text))),
      glimpse: first.slot.text.trim().slice(0, GLIMPSE_CHARACTERS),
      first,
      texts,
    })),
  );
}

export async function listPrompts(open: OpenFile, runs: RunsAt | undefined): Promise<Sighting[]> {
  const reading = await read(open).catch(skipProblem);
  const source = open.sheets.map(({ text }) => text).join("\n");
  const file = open.notebook ? `${open.file}.py` : open.file;
  const entries = entriesOf(await listedAmong(file, source, reading?.found ?? [], () => sentFromOthers(open.file)));
  const scores = reading && runs && entries.length > 0 ? await scoresIn(reading, runs) : undefined;
  return entries.map(({ first, texts, ...listed }) => ({
    ...listed,
    spot: { uri: first.sheet.uri, start: first.slot.start, end: first.slot.end },
    score: texts.map((text) => scores?.get(text)).find((score) => score !== undefined),
  }));
}
