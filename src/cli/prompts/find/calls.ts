import path from "node:path";
import { readTextFile } from "../../../base/files/text-file";
import { groupBy } from "../../../base/lists";
import { type CallCount, countCalls, type PromptInSource } from "../../../features/record/count-calls";
import { findAll } from "../../../prompts/find";
import { harmless, tell } from "../../terminal";

/** The listed prompts, each with the number of calls in a file that send it. */
export async function withCalls<Row extends { file: string; name: string }>(
  listed: readonly Row[],
  calls: string,
): Promise<(Row & Partial<CallCount>)[]> {
  const prompts = new Map<Row, PromptInSource>();
  for (const [file, rows] of groupBy(listed, (row) => path.resolve(row.file))) {
    const found = await findAll(file, (await readTextFile(file)).text);
    for (const row of rows) {
      const slot = found.find(({ name }) => name === row.name)?.slot;
      if (slot) prompts.set(row, { file, slot });
    }
  }
  const { counts, notices } = await countCalls([...prompts.values()], calls);
  for (const notice of notices) tell(harmless(notice));
  const byRow = new Map([...prompts.keys()].map((row, at) => [row, counts[at]]));
  return listed.map((row) => ({ ...row, ...byRow.get(row) }));
}
