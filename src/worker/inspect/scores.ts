import { existsSync } from "node:fs";
import path from "node:path";
import { readTextFile } from "../../base/files/text-file";
import { unlessBroken } from "../../base/problem";
import { summaryFor } from "../../features/summaries";
import type { Texts } from "../../prompts/part";
import { locate, type Place } from "../../prompts/place";
import { listRuns, type RunSummary } from "../../runs/history";
import { readView } from "../../runs/journal/read";
import { journalIn, rootOf, storeFor } from "../../runs/store";
import { bestOf } from "../../runs/view";
import { isSame, type LocatedText, locateIn, type ParsedFile } from "./parsed-file";

export interface PromptScore {
  /** The folder of the run that gave the score. */
  folder: string;
  value: number;
  cases: number;
  /** The cases that ended in errors under this text. */
  errors?: number;
  heldOut: boolean;
  unbounded?: boolean;
}

/** The folders where runs are stored. `version` goes up whenever a run starts or ends. */
export interface StoreSnapshot {
  stores: string[];
  version: number;
}

/** Lenses are asked for after every pause in typing, and the runs change far less often. */
const listed = new Map<string, { version: number; runs: Promise<RunSummary[]> }>();
const winners = new Map<string, Promise<Texts | undefined>>();

/** The newest score of each text in a file. A score holds only while every part of its run still has the scored text. */
export async function scoresIn(
  parsedFile: ParsedFile,
  { stores, version }: StoreSnapshot,
): Promise<Map<LocatedText, PromptScore>> {
  const { file } = parsedFile.open;
  const places = new Map<string, Promise<{ text: string; here?: LocatedText } | undefined>>();
  const find = async (place: Place): Promise<{ text: string; here?: LocatedText }> => {
    if (place.file !== file) return locate(place, (await readTextFile(place.file)).text);
    const located = await locateIn(parsedFile, place);
    return { text: located.slot.text, here: parsedFile.found.find((each) => isSame(each, located)) };
  };

  const scores = new Map<LocatedText, PromptScore>();
  for (const run of await runsIn([...stores, storeFor(file)], version)) {
    const { started, ended, folder } = run;
    // A test of robustness has a score too, but it is not the prompt's score on its cases.
    if (ended?.status !== "finished" || started.only || !summaryFor(started.job).comparableResults) continue;
    // Its two scores are from two models, and a lens would not say which.
    if (started.baseline) continue;
    const parts = started.parts.map(({ name, place, text }) => ({
      name,
      text,
      place: { ...place, file: path.resolve(rootOf(folder), place.file) },
    }));
    if (!parts.some(({ place }) => place.file === file || !existsSync(place.file))) continue;
    const now = await Promise.all(
      parts.map(async ({ name, place, text }) => {
        const key = JSON.stringify(place);
        places.set(key, places.get(key) ?? find(place).catch(unlessBroken));
        const found = await places.get(key);
        if (found) return found;
        // A prompt that was renamed or moved is known by its text.
        const texts = [text, (await winnerOf(run))?.[name]];
        const here = parsedFile.found.find(({ slot }) => texts.includes(slot.text));
        return here && { text: here.slot.text, here };
      }),
    );
    const unscored = now.flatMap((part) => (part?.here && !scores.has(part.here) ? [part.here] : []));
    const holds = (texts: Texts | undefined): boolean =>
      parts.every(({ name }, at) => now[at] !== undefined && now[at].text === texts?.[name]);
    const score = unscored.length > 0 ? await scoreOf(run, holds) : undefined;
    if (score)
      for (const located of unscored)
        scores.set(located, { ...score, ...(run.started.unbounded && { unbounded: true }) });
  }
  return scores;
}

async function scoreOf(
  { folder, started, ended }: RunSummary,
  holds: (texts: Texts | undefined) => boolean,
): Promise<PromptScore | undefined> {
  const original = holds(Object.fromEntries(started.parts.map(({ name, text }) => [name, text])));
  const { test, score, errors } = ended ?? {};
  if (!test) {
    const cases = started.plan.cases.validation;
    return original && typeof score === "number"
      ? { folder, value: score, cases, errors: errors?.after, heldOut: false }
      : undefined;
  }
  const scored = { folder, cases: test.cases, heldOut: true };
  if (original) return { ...scored, value: test.before, errors: errors?.before };
  return holds(await winnerOf({ folder, ended })) ? { ...scored, value: test.after, errors: errors?.after } : undefined;
}

async function winnerOf({ folder, ended }: Pick<RunSummary, "folder" | "ended">): Promise<Texts | undefined> {
  if (!ended?.test) return undefined;
  const winner = winners.get(folder) ?? readView(journalIn(folder)).then((view) => bestOf(view)?.texts, unlessBroken);
  winners.set(folder, winner);
  return winner;
}

function runsIn(stores: readonly string[], version: number): Promise<RunSummary[]> {
  const key = JSON.stringify(stores);
  const known = listed.get(key);
  const runs = known?.version === version ? known.runs : listRuns(stores);
  listed.set(key, { version, runs });
  return runs;
}
