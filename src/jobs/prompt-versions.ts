import { statSync } from "node:fs";
import path from "node:path";
import { readTextFile } from "../base/files/text-file";
import { messageOf, Problem, unlessBroken } from "../base/problem";
import { type Part, type Texts, textsOf } from "../prompts/part";
import { locate, type Place, parsePlace, spellPlace } from "../prompts/place";
import { placeholdersIn } from "../prompts/templates/template";
import { similarity } from "../prompts/write-back/words";
import { candidateIn } from "../runs/changes";
import { findRun } from "../runs/history";
import { readView } from "../runs/journal/read";
import { journalIn } from "../runs/store";
import { isSearch } from "../runs/view";
import { textAtRevision } from "../suite/revision/versions";
import type { Suite } from "../suite/suite";

/** The versions of a prompt that a user can name: `working`, a git revision, a file, or `run:RUN` with perhaps `#CANDIDATE`. */

export const WORKING = "working";

export interface PromptVersion {
  name: string;
  texts: Texts;
}

type Prompted = Pick<Suite, "file" | "parts" | "cases">;

export async function loadPromptVersion(spelled: string, suite: Prompted): Promise<PromptVersion> {
  const [, run, id] = /^run:(.+?)(?:#(\d+))?$/.exec(spelled) ?? [];
  if (spelled === WORKING) return { name: "working copy", texts: textsOf(suite.parts) };
  const version = run === undefined ? await atRevisionOrIn(spelled, suite) : await ofRun(run, id, suite);
  for (const part of suite.parts) {
    const text = version.texts[part.name];
    const known = new Set(placeholdersIn(part.text).map(({ token }) => token));
    const stray = part.verbatim
      ? undefined
      : placeholdersIn(text ?? "").find(
          ({ token, name, double }) => !known.has(token) && (double || suite.cases[0]?.values[name] !== undefined),
        );
    const fault =
      text === undefined
        ? `It has no part "${part.name}".`
        : stray
          ? `It has ${stray.token}, which the working copy lacks.`
          : part.unwritable(text);
    if (fault)
      throw new Problem(
        `The prompt of ${version.name} cannot run in this suite. ${fault} Leave it out.`,
        part.location,
      );
  }
  return version;
}

/** A file is looked for from the working folder, and then from the suite's. */
async function atRevisionOrIn(spelled: string, { file, parts }: Prompted): Promise<PromptVersion> {
  const place = [process.cwd(), path.dirname(file)]
    .map((folder) => parsePlace(spelled, folder))
    .find((each) => statSync(each.file, { throwIfNoEntry: false })?.isFile());
  if (!place) return atRevision(spelled, parts);
  // A name that is both a revision and a file is the revision.
  const revision = path.isAbsolute(spelled) ? undefined : await atRevision(spelled, parts).catch(unlessBroken);
  return revision ?? inFile(place, parts);
}

/** A file with no `#NAME` is read as a copy of the prompt's own, or else as holding one prompt. */
async function inFile(place: Place, parts: readonly Part[]): Promise<PromptVersion> {
  const { text: source } = await readTextFile(place.file);
  const texts: Record<string, string> = {};
  for (const { name, place: own } of place.name === undefined ? parts : []) {
    const isWhole = own.name === undefined && !own.anchor;
    const slot = isWhole ? undefined : await locate({ ...own, file: place.file }, source).catch(unlessBroken);
    if (slot) texts[name] = slot.text;
  }
  if (Object.keys(texts).length === 0) {
    const { text } = await locate(place, source);
    const words = (each: string): string[] => each.split(/\s+/);
    const likeness = (part: Part): number => similarity(words(part.text), words(text));
    // Of several parts, the text stands in for the one that it is most like.
    for (const { name } of parts.toSorted((a, b) => likeness(b) - likeness(a)).slice(0, 1)) texts[name] = text;
  }
  return { name: spellPlace(place, path.dirname(place.file)), texts: { ...textsOf(parts), ...texts } };
}

async function atRevision(revision: string, parts: readonly Part[]): Promise<PromptVersion> {
  const texts: Record<string, string> = {};
  for (const { name, place } of parts) {
    try {
      texts[name] = await textAtRevision(place, revision);
    } catch (error) {
      throw new Problem(
        `Cannot read the prompt at "${revision}": ${(error instanceof Problem ? error.reason : messageOf(error)).replace(/\.?$/, ".")} Give "${WORKING}", a git revision, a file, or run:RUN.`,
        { file: place.file },
      );
    }
  }
  return { name: revision, texts };
}

async function ofRun(run: string, id: string | undefined, { file }: Prompted): Promise<PromptVersion> {
  const view = await readView(journalIn(await findRun(run, path.dirname(file), { search: true })));
  const candidate = candidateIn(view, id === undefined ? undefined : Number(id));
  const which = isSearch(view.started) || id !== undefined ? `#${candidate.id} of run` : "as in run";
  return { name: `${which} ${view.started.run.slice(-4)}`, texts: candidate.texts };
}
