import type { Observation } from "../lesson";
import type { Section } from "./sections";

/** The sections of a skill or an instruction file, each from a heading to the next. */

export function chaptersOf(text: string): Section[] {
  const prose = text.replace(/^(`{3,}|~{3,})[\s\S]*?^\1/gm, (code) => code.replace(/[^\n]/g, " "));
  const starts = [0, ...[...prose.matchAll(/^#{1,6} +\S/gm)].map(({ index }) => index)];
  return starts.flatMap((start, at) => {
    const body = text.slice(start, starts[at + 1]).trimEnd();
    // A heading with no text under it is not a section.
    return body.replace(/^#.*/, "").trim() === "" ? [] : { start, end: start + body.length, text: body };
  });
}

/**
 * Picks the section to rewrite. The sections that share the most distinctive words with the failures take turns.
 * `undefined` if the text has only one section.
 */
export function chapterFor(text: string, failures: readonly Observation[], turn: number): Section | undefined {
  const chapters = chaptersOf(text);
  const wordsOf = (each: string): Set<string> => new Set(each.toLowerCase().match(/\p{L}{4,}/gu));
  const failed = wordsOf(failures.map((each) => `${each.case.input} ${each.feedback}`).join(" "));
  const vocabularies = chapters.map((chapter) => wordsOf(chapter.text));
  const ranked = chapters
    .map((chapter, at) => ({
      chapter,
      shared: [...(vocabularies[at] ?? [])].filter(
        (word) => failed.has(word) && !vocabularies.every((other) => other.has(word)),
      ).length,
    }))
    .sort((a, b) => b.shared - a.shared);
  const near = ranked.filter(({ shared }) => 2 * shared >= (ranked[0]?.shared ?? 0));
  return chapters.length > 1 ? near[turn % near.length]?.chapter : undefined;
}

/** Tells the reflector that it is rewriting one section, and names the others. */
export function placeOfChapter(text: string, own: Section): string {
  const others = chaptersOf(text).flatMap(
    ({ start, text: body }) => (start !== own.start && /^#+ +(.*)/.exec(body)?.[1]) || [],
  );
  return `That is one section of a longer prompt, and the only one to write. The others stay as they are: ${others.join("; ") || "its opening"}.\n\n`;
}

/** Replaces a section's body. The heading is kept, since links may point to it. */
export function withChapter(text: string, { start, end, text: old }: Section, written: string): string {
  const heading = /^#.*\n+/.exec(old)?.[0] ?? "";
  return (
    text.slice(0, start) +
    heading +
    (heading ? written.trim().replace(/^#+ .*\n+/, "") : written.trim()) +
    text.slice(end)
  );
}
