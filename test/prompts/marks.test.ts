import { describe, expect, test } from "vitest";
import { locate } from "../../src/prompts/place";
import { spliced } from "../../src/prompts/splice";
import { InterleavedText } from "../../src/prompts/write-back/interleaved";
import { decided } from "../../src/prompts/write-back/pending";
import { layOutReview, planReviewed, startReview, takeEdits } from "../../src/worker/inspect/review";

const BASE = "You sort parcels.\nOld crates go to the yard.\nAnswer with a word or two.";
const CANDIDATE = 'You sort parcels.\nSay "green" for plants.\nSay blue for water.\nAnswer with one word.';
const SOURCES = {
  "a triple-quoted string": ["a.py", "PROMPT", `PROMPT = """${BASE}"""\n`],
  "a one-line string": ["a.py", "PROMPT", `PROMPT = ${JSON.stringify(BASE)}\n`],
  "adjacent literals": [
    "a.py",
    "PROMPT",
    `PROMPT = (\n${BASE.split(/(?<=\n)/)
      .map((line) => `    ${JSON.stringify(line)}\n`)
      .join("")})\n`,
  ],
  "a template literal with CRLF": ["a.ts", "prompt", `const prompt = \`${BASE}\`;\n`.replaceAll("\n", "\r\n")],
  "a YAML block": ["a.yaml", "prompt", `prompt: |-\n${BASE.replace(/^/gm, "  ")}\nother: 1\n`],
  "a plain YAML value": ["a.yaml", "prompt", `prompt: ${JSON.stringify(BASE)}\n`],
  "a whole file": ["a.md", undefined, BASE],
};

async function review([file, name, source], candidate = CANDIDATE) {
  const place = { file, name };
  const files = [{ file, notebook: false, sheets: [{ uri: file, text: source }] }];
  const lineage = [BASE, candidate].map((text, id) => ({ candidate: id, why: "", cases: [], kinds: [], text }));
  const started = await startReview([{ place, text: candidate, replaces: [BASE, candidate], lineage }], files);
  const { parts, documents } = await layOutReview(started, files);
  const { changes } = documents[0];
  const copy = new InterleavedText(
    source,
    changes.flatMap(({ marks }) => marks),
  );
  const accepted = async () => {
    const [{ pending }] = await takeEdits(parts, files, changes);
    const whole = decided(pending, [...pending.changes.keys()], "accepted");
    const [edit] = await planReviewed([{ place, pending: whole }], files);
    return (await locate(place, spliced(source, edit.splices))).text;
  };
  const type = (after, insert) => {
    const at = copy.text.indexOf(after) + after.length;
    return copy.edit([{ start: at, end: at, insert }]);
  };
  return { copy, accepted, type };
}

describe.each(Object.entries(SOURCES))("the review of %s", (_, given) => {
  test("has the file's text and every added word, and nothing else", async () => {
    const { copy } = await review(given);
    const without = (side) =>
      spliced(
        copy.text,
        copy.spans.map((span) => ({ ...span[side], insert: "" })),
      );
    expect(without("added").replace(/\s/g, "")).toBe(given[2].replace(/\s/g, ""));
    expect(without("removed")).toMatch(/green.*for plants[\s\S]*Say blue for water[\s\S]*Answer with one word/);
    expect(without("removed")).not.toContain("yard");
  });

  test("writes the candidate with what was typed into its added text, and refuses typing elsewhere", async () => {
    const { type, accepted } = await review(given);
    expect([type("You so", "x"), type("Old cra", "x"), type("Say blue for", " deep")]).toEqual([false, false, true]);
    expect(await accepted()).toBe(CANDIDATE.replace("for water", "for deep water"));
  });
});

test.each([
  ["a YAML block", "  Say blue for water.\n"],
  ["adjacent literals", '    "Say blue for water.\\n"\n'],
])("lines that are added to %s are shown whole", async (name, line) => {
  const { copy } = await review(SOURCES[name], BASE.replace("Answer", "Say blue for water.\nAnswer"));
  expect(
    copy.spans.map(({ removed, added }) => [removed.end - removed.start, copy.text.slice(added.start, added.end)]),
  ).toEqual([[0, line]]);
});

test("an edit that ends the prompt's string is refused", async () => {
  const { type, accepted } = await review(SOURCES["a triple-quoted string"]);
  type("Say blue", '"""');
  await expect(accepted()).rejects.toThrow("breaks the string");
});
