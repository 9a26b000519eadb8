import { groupBy, sum } from "../../base/lists";
import { unlessBroken } from "../../base/problem";
import { estimateTokens } from "../../base/text/tokens";
import type { Found } from "../../prompts/found";
import { listedAmong } from "../../prompts/listing/listed";
import type { DocumentRange, OpenFile } from "./open-file";
import { parseFile } from "./parsed-file";
import { sentFromOthers } from "./schema-indexes";
import { type PromptScore, type StoreSnapshot, scoresIn } from "./scores";

const EXCERPT_CHARACTERS = 300;

/** What a user sees as one thing: a prompt, or all the descriptions of a schema or a tool. */
export interface ListedPrompt {
  name: string;
  kind: "prompt" | "schema";
  tokens: number;
  /** The start of its text. */
  excerpt: string;
}

/** Where a prompt stands in an open file, with its last score. */
export type PromptLocation = ListedPrompt & { range: DocumentRange; score: PromptScore | undefined };

/** Groups the texts that were found into the prompts that a user sees. */
export function entriesOf<T extends Found>(found: readonly T[]): (ListedPrompt & { first: T; texts: T[] })[] {
  const listed = found.filter(({ kind }) => kind !== "other");
  return [...groupBy(listed, (each) => each.schema ?? each).values()].flatMap((texts) =>
    texts.slice(0, 1).map((first) => ({
      name: first.schema ?? first.name,
      kind: first.schema === undefined ? "prompt" : "schema",
      tokens: sum(texts.map(({ slot }) => estimateTokens(slot.text))),
      excerpt: first.slot.text.trim().slice(0, EXCERPT_CHARACTERS),
      first,
      texts,
    })),
  );
}

/** The same groups without their texts, as plain data for the host. */
export function listedIn(found: readonly Found[]): ListedPrompt[] {
  return entriesOf(found).map(({ first, texts, ...listed }) => listed);
}

/** With `runs`, each prompt comes with its newest score in those runs. */
export async function listPrompts(open: OpenFile, runs: StoreSnapshot | undefined): Promise<PromptLocation[]> {
  const parsedFile = await parseFile(open).catch(unlessBroken);
  const source = open.sheets.map(({ text }) => text).join("\n");
  const file = open.notebook ? `${open.file}.py` : open.file;
  const entries = entriesOf(await listedAmong(file, source, parsedFile?.found ?? [], () => sentFromOthers(open.file)));
  const scores = parsedFile && runs && entries.length > 0 ? await scoresIn(parsedFile, runs) : undefined;
  return entries.map(({ first, texts, ...listed }) => ({
    ...listed,
    range: { uri: first.document.uri, start: first.slot.start, end: first.slot.end },
    score: texts.map((text) => scores?.get(text)).find((score) => score !== undefined),
  }));
}
