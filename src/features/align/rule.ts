import path from "node:path";
import { Problem } from "../../base/problem";
import { saveRuling } from "../../cases/rulings";
import { isIgnored, keepOutOfGit } from "../../jobs/keep-out-of-git";
import { resolvePath } from "../../prompts/place";
import { candidateIn } from "../../runs/changes";
import { readView } from "../../runs/journal/read";
import { journalIn, rootOf } from "../../runs/store";
import { passed } from "../../runs/view";
import { readSuiteFile } from "../../suite/schema/parse";
import { addToCompanion } from "../../suite/writing/companion";

export interface RulingChoice {
  /** The default is the run's best. */
  candidate: number | undefined;
  /** From 0. */
  case: number;
  pass: boolean;
  reason: string;
}

/** Keeps a person's verdict on one output of a run with that run's suite. Returns the suite and the file of rulings. */
export async function rule(folder: string, choice: RulingChoice): Promise<{ suite: string; file: string }> {
  const view = await readView(journalIn(folder));
  if (view.started.models.judge === undefined)
    throw new Problem("No judge graded this run. If a case is scored wrongly, correct its expected answer.");
  const candidate = candidateIn(view, choice.candidate);
  const [on, result] = [view.cases.get(choice.case), candidate.results.get(choice.case)];
  if (!on || !result || result.output === null || result.score === null)
    throw new Problem(`Candidate ${candidate.id} has no graded output for case ${choice.case + 1}. Name another case.`);
  const { pass, reason } = choice;
  const ruling = { input: on.input, output: result.output, pass, judged: passed(result), reason: reason.trim() };
  const suite = path.resolve(rootOf(folder), view.started.suite);
  const file = await addToCompanion(suite, "rulings", (target) => saveRuling(target, ruling));
  // A ruling quotes its case.
  const { data } = (await readSuiteFile(suite)).settings;
  if (typeof data === "string" && (await isIgnored(resolvePath(path.dirname(suite), data)))) await keepOutOfGit(file);
  return { suite, file };
}
