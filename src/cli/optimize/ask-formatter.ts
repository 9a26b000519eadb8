import path from "node:path";
import { unlessBroken } from "../../base/problem";
import { FORMATTER_LABELS } from "../../prompts/templates/formatters";
import { loadBare } from "../../suite/bare";
import { isImportable } from "../../suite/importers";
import { formattersInDoubtOf } from "../../suite/parts/unknown-formatters";
import { amendFile } from "../../suite/writing/amend";
import { question, tell } from "../terminal";

/** Asks how the application fills the prompt, where nothing shows that, and keeps the answer in the suite. */
export async function askFormatter(suite: string): Promise<void> {
  if (isImportable(suite)) return;
  // The run says what is wrong with a suite that cannot be read.
  const loaded = await loadBare(suite).catch(unlessBroken);
  const formatters = formattersInDoubtOf(loaded?.parts ?? []);
  if (formatters.length === 0) return;
  tell("How does your application fill this prompt's placeholders? A candidate is escaped for that.");
  for (const [at, formatter] of formatters.entries()) tell(`  ${at + 1}. ${FORMATTER_LABELS[formatter]}`);
  const template = formatters[Number(await question("Its number, or nothing if you are not sure: ")) - 1];
  if (template) await amendFile(path.resolve(suite), { template });
}
