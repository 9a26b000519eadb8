import type { TextPassage } from "../moves/passages";
import type { ScoredExample } from "../reflection-examples";

/** The sections of a skill or an instruction file, each from a heading to the next. */

export function markdownSections(text: string): TextPassage[] {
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
export function sectionToRewrite(
  text: string,
  failures: readonly ScoredExample[],
  turn: number,
): TextPassage | undefined {
  const sections = markdownSections(text);
  const wordsOf = (each: string): Set<string> => new Set(each.toLowerCase().match(/\p{L}{4,}/gu));
  const failed = wordsOf(failures.map((each) => `${each.case.input} ${each.feedback}`).join(" "));
  const vocabularies = sections.map((section) => wordsOf(section.text));
  const ranked = sections
    .map((section, at) => ({
      section,
      shared: [...(vocabularies[at] ?? [])].filter(
        (word) => failed.has(word) && !vocabularies.every((other) => other.has(word)),
      ).length,
    }))
    .sort((a, b) => b.shared - a.shared);
  const near = ranked.filter(({ shared }) => 2 * shared >= (ranked[0]?.shared ?? 0));
  return sections.length > 1 ? near[turn % near.length]?.section : undefined;
}

/** Tells the reflector that it is rewriting one section, and names the others. */
export function describeOtherSections(text: string, own: TextPassage): string {
  const others = markdownSections(text).flatMap(
    ({ start, text: body }) => (start !== own.start && /^#+ +(.*)/.exec(body)?.[1]) || [],
  );
  return `That is one section of a longer prompt, and the only one to write. The others stay as they are: ${others.join("; ") || "its opening"}.\n\n`;
}

/** Replaces a section's body. The heading is kept, since links may point to it. */
export function replaceSection(text: string, { start, end, text: old }: TextPassage, written: string): string {
  const heading = /^#.*\n+/.exec(old)?.[0] ?? "";
  return (
    text.slice(0, start) +
    heading +
    (heading ? written.trim().replace(/^#+ .*\n+/, "") : written.trim()) +
    text.slice(end)
  );
}
