import { stat } from "node:fs/promises";
import { digest } from "../../base/digest";
import { unlessBroken } from "../../base/problem";
import { holdsCalls } from "../../cases/traces";
import type { CallCount } from "../../features/record/count-calls";
import type { OpenFile } from "./open-file";
import { parseFile } from "./parsed-file";

/** A table is read whole, on the thread that serves the lenses. */
const MOST_TABLE_BYTES = 20_000_000;
const MOST_KEPT = 2000;

/** By a log's stamp and a prompt's text. */
const counted = new Map<string, CallCount | undefined>();

/** For each prompt of a file by its name: the log that has most of its calls, if any has one. */
export async function recordedCallsFor(
  open: OpenFile,
  logs: readonly string[],
): Promise<Map<string, CallCount & { file: string }>> {
  const found = (await parseFile(open).catch(unlessBroken))?.found ?? [];
  const prompts = found.filter(({ kind, schema }) => kind !== "other" && schema === undefined);
  const best = new Map<string, CallCount & { file: string }>();
  if (counted.size > MOST_KEPT) counted.clear();
  for (const file of prompts.length > 0 ? logs : []) {
    const { size = 0, mtimeMs } = (await stat(file).catch(() => undefined)) ?? {};
    const keyOf = ({ slot }: (typeof prompts)[number]): string => digest([file, size, mtimeMs, slot.text]);
    const fresh = prompts.filter((prompt) => !counted.has(keyOf(prompt)));
    if (fresh.length > 0) {
      const isRead = /\.csv$/i.test(file) ? size <= MOST_TABLE_BYTES : await holdsCalls(file, { chatLogs: true });
      const { countCalls } = await import("../../features/record/count-calls");
      const sought = fresh.map(({ slot }) => ({ file: open.file, slot }));
      const read = isRead ? await countCalls(sought, file).catch(unlessBroken) : undefined;
      for (const [at, prompt] of fresh.entries()) counted.set(keyOf(prompt), read?.counts[at]);
    }
    for (const prompt of prompts) {
      const count = counted.get(keyOf(prompt));
      if (count && count.calls > (best.get(prompt.name)?.calls ?? 0)) best.set(prompt.name, { ...count, file });
    }
  }
  return best;
}
