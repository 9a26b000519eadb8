import path from "node:path";
import { readTextFile } from "../../base/files/text-file";
import { Problem } from "../../base/problem";
import { Conflict, planEdits } from "../../prompts/write-back/edits";
import { writeChanges } from "../../prompts/write-back/write-files";
import { candidatesJson, summaryJson } from "../../reports/json";
import { shortStatusOf } from "../../reports/status";
import { followSuite } from "../../runner/follow-suite";
import { candidateIn, changesFor } from "../../runs/changes";
import { findRun, listRuns } from "../../runs/history";
import { readView } from "../../runs/journal/read";
import { withLaterRun } from "../../runs/later-runs";
import { afterMoves } from "../../runs/moves";
import { journalIn, storesAround } from "../../runs/store";
import type { CandidateView, RunView } from "../../runs/view";
import { OBJECTIVES } from "../../runs/view/tradeoffs";
import { cautionFor, nameOf, scoreBesideErrors } from "../../runs/view/wording";
import { EXIT } from "../exit-codes";
import { harmless, print, printJson, table, tell } from "../terminal";
import { printDiff } from "./print";

export interface HistoryFlags {
  json?: boolean;
  candidate?: number;
  force?: boolean;
}

export async function runs({ json }: HistoryFlags): Promise<number> {
  const found = await listRuns(await storesAround(process.cwd()), (problem) => tell(harmless(problem.message)));
  if (json) printJson(found.map(summaryJson));
  else if (found.length === 0) tell('There are no runs here yet. Start one with "burnish optimize SUITE".');
  else {
    const rows = found.map(({ started, ended, live }) => [
      started.run,
      nameOf(started),
      shortStatusOf(started, ended, live),
      `${ended?.usage.calls ?? ""}`,
    ]);
    print(harmless(table([["RUN", "PROMPT", "RESULT", "CALLS"], ...rows])));
  }
  return EXIT.done;
}

async function open(
  name: string,
  id: number | undefined,
): Promise<{ folder: string; view: RunView; candidate: CandidateView }> {
  const folder = await findRun(name, process.cwd(), { search: true });
  const view = await readView(journalIn(folder));
  return { folder, view, candidate: candidateIn(view, id) };
}

export async function candidates(name: string, { json }: HistoryFlags): Promise<number> {
  const { view } = await open(name, undefined);
  const all = candidatesJson(view);
  const rows = all.map((each) => [
    `#${each.id}${each.best ? " best" : ""}`,
    each.score === null ? "dropped" : scoreBesideErrors(view.started, each),
    ...(["tokens", "usd", "ms"] as const).map((objective) => {
      const amount = each[objective];
      return amount === null
        ? "–"
        : OBJECTIVES[objective].spell(amount) + (each.fronts.includes(objective) ? " *" : "");
    }),
    each.parent === null ? "" : `${each.move} from #${each.parent}`,
  ]);
  if (json) printJson(all);
  else
    print(
      `${table([["", "SCORE", "PROMPT", "COST", "LATENCY", "ORIGIN"], ...rows])}\n* On the Pareto front: nothing else scores as well for less.`,
    );
  return EXIT.done;
}

export async function diff(name: string, flags: HistoryFlags): Promise<number> {
  const { folder, view, candidate } = await open(name, flags.candidate);
  if (flags.json) {
    const changes = changesFor(folder, view, candidate);
    printJson(
      view.started.parts.map((part, at) => ({
        part: part.name,
        file: changes[at]?.place.file,
        before: part.text,
        after: changes[at]?.text,
      })),
    );
  } else if (candidate.id === 0) tell("There is no difference: the run's best candidate is your own prompt.");
  else printDiff(view, candidate);
  return EXIT.done;
}

export async function apply(name: string, flags: HistoryFlags): Promise<number> {
  const { folder, view, candidate } = await open(name, flags.candidate);
  // Candidate 0 restores the original, which only a user who names it can want.
  const nothingWon = candidate.id === 0 && flags.candidate === undefined;
  const caution = nothingWon ? "Nothing was written: no candidate beat your prompt." : cautionFor(view, candidate);
  if (caution) tell(caution);
  const files = nothingWon ? [] : await writeCandidate(folder, view, candidate, flags.force);
  if (flags.json) printJson({ run: view.started.run, candidate: candidate.id, files });
  return EXIT.done;
}

export async function writeCandidate(
  folder: string,
  view: RunView,
  candidate: CandidateView,
  overwrite = false,
): Promise<string[]> {
  const moves = await followSuite(folder, view.started);
  const moved = changesFor(folder, view, candidate).map((each) => ({ ...each, place: afterMoves(each.place, moves) }));
  const { changes, run: later } = await withLaterRun(folder, moved);
  const files = await writeChanges(changes, { overwrite }).catch((error: unknown) => {
    if (!(error instanceof Conflict)) throw error;
    const { run } = view.started;
    throw new Problem(
      `${error.reason} See the candidate with "burnish diff ${run}", or replace your edit with "burnish apply ${run} --force".`,
      error.location,
    );
  });
  const where = files.map((file) => path.relative("", file)).join(", ");
  const replaced = later ? `, in place of the text from run ${later.run}` : "";
  if (files.length > 0) tell(`Wrote candidate ${candidate.id} into ${where}${replaced}.`);
  else if ((await planEdits(changes, async (file) => (await readTextFile(file)).text)).some(({ merged }) => merged))
    tell(`The prompt is candidate ${candidate.id} with your own edits. "--force" drops those.`);
  else tell(`Candidate ${candidate.id} is in place already.`);
  return files;
}
