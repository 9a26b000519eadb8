import { existsSync } from "node:fs";
import path from "node:path";
import { readTextFile } from "../../base/files/text-file";
import { unlessBroken } from "../../base/problem";
import { placeOf } from "../../prompts/find";
import { expand, type Place } from "../../prompts/place";
import { similarity } from "../../prompts/write-back/words";
import { placesOf } from "../../suite/places";
import { readSuiteFile } from "../../suite/schema/parse";
import type { ListedPrompt } from "./list";
import type { OpenFile } from "./open-file";
import { locateIn, parseFile } from "./parsed-file";

/** Finds a prompt again after its file or its name has changed. */

/** A text that shares this much of its words with the lost prompt may be that prompt. */
const LEAST_SIMILARITY = 0.6;
const MOST_FILES = 5;

function likeness(text: string, known: readonly string[]): number {
  const words = (each: string): string[] => each.match(/[\p{L}\p{N}]+/gu) ?? [];
  return Math.max(...known.map((each) => similarity(words(text), words(each))));
}

export async function isThere(place: Place, open: OpenFile): Promise<boolean> {
  const parsed = place.anchor?.verbatim ? { open, found: [] } : await parseFile(open).catch(unlessBroken);
  return parsed !== undefined && (await locateIn(parsed, place).catch(unlessBroken)) !== undefined;
}

/** The files whose listed prompts start most like one of `texts`. */
export function likelyFiles(listed: readonly [file: string, ListedPrompt[]][], texts: readonly string[]): string[] {
  const startsLike = ({ excerpt }: ListedPrompt): number =>
    likeness(
      excerpt,
      texts.map((text) => text.trim().slice(0, excerpt.length)),
    );
  return listed
    .map(([file, prompts]) => ({ file, like: Math.max(...prompts.map(startsLike)) }))
    .sort((a, b) => b.like - a.like)
    .slice(0, MOST_FILES)
    .map(({ file }) => file);
}

/**
 * The place in `files` that a lost prompt is likeliest to be at, given the `texts` that it has had. Its own suite's word
 * counts most, and a prompt that another suite names is the last choice.
 */
export async function whereIs(
  lost: Place,
  texts: readonly string[],
  files: readonly OpenFile[],
  suites: { own: string; all: readonly string[] },
): Promise<Place | undefined> {
  const places: { place: Place; like: number }[] = [];
  for (const open of files) {
    const parsed = (await parseFile(open).catch(unlessBroken)) ?? { open, found: [] };
    const same = { ...lost, file: open.file };
    const underItsName = await locateIn(parsed, same).catch(unlessBroken);
    if (underItsName) places.push({ place: same, like: likeness(underItsName.slot.text, texts) });
    for (const found of lost.anchor ? [] : parsed.found)
      places.push({ place: placeOf(open.file, found), like: likeness(found.slot.text, texts) });
  }
  const parsed = await Promise.all(suites.all.map((suite) => readSuiteFile(suite).catch(unlessBroken)));
  const pointsOf = ({ place, like }: (typeof places)[number]): number => {
    const naming = parsed.flatMap((suite) =>
      suite && placesOf(suite).some(([, { file, name }]) => file === place.file && name === place.name)
        ? suite.file
        : [],
    );
    const claim = naming.some((file) => path.basename(file) === path.basename(suites.own))
      ? 1
      : -Math.sign(naming.length);
    return (
      like +
      claim +
      (Number(place.name === lost.name) + Number(path.extname(place.file) === path.extname(lost.file))) / 10
    );
  };
  return places.filter(({ like }) => like >= LEAST_SIMILARITY).sort((a, b) => pointsOf(b) - pointsOf(a))[0]?.place;
}

/** The suites that name a prompt which is gone, and which `place` may be under another name or path. */
export async function orphansFor(place: Place, suites: readonly string[]): Promise<{ suite: string; lost: Place }[]> {
  const orphans: { suite: string; lost: Place }[] = [];
  for (const suite of suites) {
    const parsed = await readSuiteFile(suite).catch(unlessBroken);
    for (const [, lost] of parsed ? placesOf(parsed) : []) {
      const exists = existsSync(lost.file);
      const isRenamedFile = !exists && path.dirname(lost.file) === path.dirname(place.file) && lost.name === place.name;
      const mayBe =
        isRenamedFile ||
        lost.file === place.file ||
        (lost.name !== undefined && lost.name === place.name) ||
        (!exists && path.basename(lost.file) === path.basename(place.file));
      if (!mayBe || lost.anchor || place.anchor) continue;
      const found =
        exists &&
        (await readTextFile(lost.file)
          .then(({ text }) => expand(lost, text))
          .catch(unlessBroken));
      if (!found) orphans.push({ suite, lost });
    }
  }
  return orphans;
}
