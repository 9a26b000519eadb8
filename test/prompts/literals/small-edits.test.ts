import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readerFor } from "../../../src/prompts/literals/syntaxes";
import { type Splice, spliced } from "../../../src/prompts/splice";
import { named } from "../finders/listing";
import { written } from "./rewrites";
import { STYLES, sourceOf } from "./styles";

const WORDS = ["calm", "naïve", "中文", "a😀z", "it's", "5%z", "(so)", "two more"];
const LINE_ENDS: Record<string, (line: number) => string> = {
  LF: () => "\n",
  CRLF: () => "\r\n",
  mixed: (line) => (line % 2 ? "\n" : "\r\n"),
};

/** Each way to change, add or remove a word or a line of a text, with `word` as what is new. */
function smallEdits(text: string, tokens: readonly string[], word: string): Splice[] {
  const plain = tokens.reduce((rest, token) => rest.replaceAll(token, "~".repeat(token.length)), text);
  const words = [...plain.matchAll(/(?<=^|\s)\p{L}+(?=[\s.,:]|$)/gu)].flatMap(({ 0: { length }, index: start }) => [
    { start, end: start + length, insert: word },
    ...(/^ \w/.test(plain.slice(start + length)) ? [{ start, end: start + length + 1, insert: "" }] : []),
    ...(plain[start - 1] === " " ? [{ start, end: start, insert: `${word} ` }] : []),
  ]);
  const lines = [...plain.matchAll(/(?<=^|\n)\S.*(\r?\n)(?=\S)/g)].flatMap(({ 0: line, 1: lineEnd, index: start }) => [
    { start: start + line.length, end: start + line.length, insert: `Add ${word}.${lineEnd}` },
    { start, end: start + line.length, insert: "" },
  ]);
  const end = text.trimEnd().length;
  return [...words, ...lines, { start: end, end, insert: ` Add ${word}.` }];
}

function isSubsequence(lines: readonly string[], all: readonly string[]): boolean {
  return all.reduce((at, line) => (line === lines[at] ? at + 1 : at), 0) === lines.length;
}

describe.each(STYLES)("$extension, $label", (style) => {
  // PHP and C# leave a file's line ends in the value, where mixed ones would be part of the text.
  const kinds = Object.entries(LINE_ENDS).filter(([kind]) => kind !== "mixed" || !/^(php|cs)$/.test(style.extension));

  test.each(kinds)("a small edit leaves every other line as it was, with %s line ends", async (_kind, lineEnd) => {
    const file = `app.${style.extension}`;
    const lines = sourceOf(style)
      .split(/(?<=\n)/)
      .map((line, at) => line.replace("\n", lineEnd(at)));
    const source = lines.join("");
    const { slot } = await named(file, source, "prompt");
    const { atoms = [] } =
      (await readerFor(file))?.(source).expressions.find(({ start }) => start === slot.start) ?? {};
    const lineOf = atoms.flatMap(({ text, start }) =>
      text.split("").map(() => source.slice(0, start).split("\n").length - 1),
    );
    const tokens = slot.interpolations.map(({ token }) => token);

    const keepsOtherLines = async (word: string, pick: number): Promise<void> => {
      const edits = smallEdits(slot.text, tokens, word);
      const edit = edits[pick % edits.length] ?? { start: 0, end: 0, insert: "" };
      const text = spliced(slot.text, [edit]);
      // A string that is left with only a variable needs an empty literal to stay one.
      fc.pre(!tokens.includes(text));
      const edited = written({ source, slot }, text);
      expect((await named(file, edited, "prompt")).slot.text).toBe(text);

      const { start, end, insert } = edit;
      // A new line between two source lines touches neither. New words may join either.
      const between = insert.endsWith("\n") && lineOf[start - 1] !== lineOf[start];
      const [first = 0, last = first] =
        end > start ? [lineOf[start], lineOf[end - 1]] : [lineOf[start - 1], lineOf[start]];
      // A removed line takes along the blank line of a folded break. If it had the opening quotes, the next line gets them.
      const removesLine = !insert && slot.text[end - 1] === "\n";
      const getsQuotes = start === 0 && /=|prompt/.test(lines[first] ?? "");
      const until = removesLine ? (lineOf[end] ?? 0) - Number(!getsQuotes) : last;
      const others = lines.filter((_, at) => between || at < first || at > until);
      expect(isSubsequence(others, edited.split(/(?<=\n)/)), `${JSON.stringify(text)} gave:\n${edited}`).toBe(true);
    };
    const property = fc.asyncProperty(fc.constantFrom(...WORDS), fc.nat(), keepsOtherLines);
    await fc.assert(property, { seed: source.length, numRuns: 15, endOnFailure: true });
  });
});
