import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { sourceMapOf } from "../../src/prompts/source-map";
import { spliced } from "../../src/prompts/splice";
import { Conflict, editedText, planEdits } from "../../src/prompts/write-back/edits";
import { hunksOf } from "../../src/prompts/write-back/hunks";
import { merge } from "../../src/prompts/write-back/merge";
import { decided, groupsOf, rebased } from "../../src/prompts/write-back/pending";
import { wordEdits, wordTokenizerOf } from "../../src/prompts/write-back/words";
import { explainedChanges } from "../../src/runs/reasons";

const tokenizer = wordTokenizerOf({ interpolations: [] });
const holds = (property) => fc.assert(property, { seed: 4, numRuns: 500 });

/** Few words, so that sentences repeat and a diff has several ways to align them. */
const WORDS = [
  "Sort",
  "it",
  "the",
  "Bin",
  ".",
  ". ",
  ". ",
  " ",
  " ",
  " ",
  "\n",
  "\n\n",
  "{x}",
  "{{ y }}",
  "好",
  "。",
  "🙂",
];
const anyText = fc.array(fc.constantFrom(...WORDS), { maxLength: 40, size: "max" }).map((words) => words.join(""));
const picks = fc.array(fc.boolean(), { minLength: 40, maxLength: 40 });

async function apply(source, text, ...replaces) {
  const [edit] = await planEdits([{ place: { file: "p.md" }, text, replaces }], async () => source);
  return { text: editedText(edit), merged: edit.merged };
}

describe("hunks", () => {
  const shown = (before, after) =>
    hunksOf(before, after, tokenizer).map(({ start, end, insert }) => [before.slice(start, end).trim(), insert.trim()]);

  test("are sentences, not words", () => {
    expect(
      shown(
        "You sort the mail, e.g. bills. Be kind. Say one word.",
        "You sort all post, e.g. bills. Be kind. No jokes. Say one label.",
      ),
    ).toEqual([
      ["You sort the mail, e.g. bills.", "You sort all post, e.g. bills."],
      ["", "No jokes."],
      ["Say one word.", "Say one label."],
    ]);
  });

  test("pair a bullet with its own rewrite, and not with a line that shares a word", () => {
    expect(shown("- ship: parcels\nGo.", "- ship: where an order is, and when it comes\nTeam: ship\nGo.")).toEqual([
      ["- ship: parcels", "- ship: where an order is, and when it comes"],
      ["", "Team: ship"],
    ]);
  });

  test("together make the candidate, as word edits do", () => {
    holds(
      fc.property(anyText, anyText, (before, after) => {
        expect(spliced(before, hunksOf(before, after, tokenizer))).toBe(after);
        expect(spliced(before, wordEdits(before, after, tokenizer))).toBe(after);
      }),
    );
  });

  test("have the reason of the ancestor that brought them", () => {
    const lineage = [
      "Sort it. Be long.",
      "Sort it. Be long. No jokes.",
      "Sort it. No jokes.",
      "Hello. Sort it. No jokes.",
    ].map((text, candidate) => ({ candidate, text, why: "", cases: [], kinds: [] }));
    const { changes } = explainedChanges(lineage[0].text, lineage, tokenizer);
    expect(changes.map(({ insert, reasons }) => [insert.trim(), reasons[0].candidate])).toEqual([
      ["Hello.", 3],
      ["No jokes.", 1],
    ]);
    expect(explainedChanges(lineage[1].text, lineage.slice(1, 3), tokenizer).changes[0].reasons[0].candidate).toBe(2);
  });
});

describe("a merge", () => {
  const BASE = "You sort mail for a bank. Answer in one word.\n\nMail: {mail}\n";
  const CANDIDATE = "You sort mail for a bank. Fraud comes first. Answer in one lowercase word.\n\nMail: {mail}\n";

  test.each([
    ["another sentence", "a bank", "a shop"],
    ["the same sentence", "Answer in", "Reply in"],
    ["a new first sentence", "You sort", "Hello. You sort"],
    ["a variable's name", "{mail}", "{letter}"],
  ])("keeps an edit of %s", async (_, from, to) => {
    expect(await apply(BASE.replace(from, to), CANDIDATE, BASE, CANDIDATE)).toEqual({
      text: CANDIDATE.replace(from, to),
      merged: true,
    });
  });

  test("refuses an edit of the same words, and quotes both", async () => {
    const conflict = await apply(BASE.replace("one word", "one French word"), CANDIDATE, BASE).catch((error) => error);
    expect(conflict).toBeInstanceOf(Conflict);
    expect(conflict.clashes).toMatchObject([{ base: "Answer in one word." }]);
    expect(conflict.reason).toContain(
      'you have "Answer in one French word." where the candidate has "Answer in one lowercase word."',
    );
  });

  test("refuses to double a variable that both moved", async () => {
    const [base, yours, theirs] = ["One.\n{x}\nTwo.\nThree.", "{x}\nOne.\nTwo.\nThree.", "One.\nTwo.\nThree.\n{x}"];
    await expect(apply(yours, theirs, base)).rejects.toThrow(Conflict);
  });

  test("takes out a candidate, or some of its hunks, that was applied before", async () => {
    const other = BASE.replace("Mail:", "Think first.\nMail:");
    const some = BASE.replace("one word", "one lowercase word");
    const edited = (text) => text.replace("a bank", "a shop");
    for (const before of [CANDIDATE, some]) {
      expect(await apply(before, other, BASE, CANDIDATE, other)).toEqual({ text: other, merged: false });
      for (const next of [BASE, CANDIDATE, other])
        expect((await apply(edited(before), next, BASE, CANDIDATE, other)).text).toBe(edited(next));
    }
  });

  test("gives one side's text when the other changed nothing, or the same", () => {
    holds(
      fc.property(anyText, anyText, (base, text) => {
        for (const [yours, theirs] of [
          [base, text],
          [text, base],
          [text, text],
        ])
          expect(merge({ base, yours, theirs }, tokenizer)).toEqual({ text });
      }),
    );
  });

  test("keeps every edit that the two made in different sentences", () => {
    const edits = fc.array(fc.tuple(fc.constantFrom("nobody", "yours", "theirs"), fc.constantFrom(" ", "\n", "\n\n")));
    holds(
      fc.property(edits, (sentences) => {
        const by = (...sides) =>
          sentences
            .map(([side, gap], at) => `Rule${at} is${at} ${sides.includes(side) ? side : "old"}.${gap}`)
            .join("");
        expect(merge({ base: by(), yours: by("yours"), theirs: by("theirs") }, tokenizer)).toEqual({
          text: by("yours", "theirs"),
        });
      }),
    );
  });

  test("never loses a word that the user added, nor loses or doubles a variable", () => {
    const placed = (text, at, word) =>
      spliced(text, [{ start: at % (text.length + 1), end: at % (text.length + 1), insert: word }]);
    const prose = anyText.map((text) => text.replace(/[{}]|🙂/gu, ""));
    holds(
      fc.property(prose, prose, fc.nat(), fc.nat(), fc.nat(), (one, other, a, b, c) => {
        const versions = {
          base: placed(one, a, "{v}"),
          yours: placed(`${placed(one, c, " MINE ")}`, b, "{v}"),
          theirs: placed(other, c, "{v}"),
        };
        const { text, clashes } = merge(versions, tokenizer);
        if (clashes) return clashes.length > 0;
        expect(text.match(/\{v\}/g)).toHaveLength(1);
        expect(text.replace("{v}", "")).toContain("MINE");
      }),
    );
  });
});

describe("a review", () => {
  const step = (text, candidate = 1, kinds = []) => ({
    candidate,
    why: `step ${candidate}`,
    cases: [candidate],
    text,
    kinds,
  });
  const fresh = (base, candidate) => explainedChanges(base, [step(base, 0), step(candidate)], tokenizer);

  test("reaches the candidate in any order, with no variable dropped on the way", () => {
    holds(
      fc.property(anyText, anyText, picks, (base, candidate, fromEnd) => {
        const needed = tokenizer.variables(base).filter((token) => candidate.includes(token));
        let pending = fresh(base, candidate);
        for (const last of fromEnd) {
          pending = decided(pending, groupsOf(pending, tokenizer).at(last ? -1 : 0) ?? [], "accepted");
          for (const token of needed) expect(pending.text).toContain(token);
        }
        expect(pending).toEqual({ text: candidate, changes: [] });
      }),
    );
  });

  test("follows the user's edits, and leaves out what they rejected", () => {
    const pending = decided(
      fresh("Sort the mail. Be very kind. Go.", "Sort the post. Be very brief. Go."),
      [0],
      "rejected",
    );
    expect(rebased(pending, "Hello. Sort all the mail. Be so very kind. Go.", tokenizer).changes).toMatchObject([
      { start: 26, insert: "Be so very brief.", clashes: false },
    ]);
  });

  test.each(["Be very terse.", "Be very {tone}."])("marks a change that would replace the user's %s", (text) => {
    expect(rebased(fresh("Be very kind.", "Be very brief."), text, tokenizer).changes).toMatchObject([
      { clashes: true },
    ]);
  });

  test("gives each added line the reason of the generation and the kind of failure that it is for", () => {
    const [base, refund, legal, tone] = [
      "Sort it.\nGo.",
      "- Refunds are billing.\n  Even old ones.\n",
      "- Threats are legal.\n",
      "- Be calm.\n",
    ];
    const kinds = [
      { kind: "refunds", cases: [3, 4], text: "Refunds are billing" },
      { kind: "threats", cases: [7], text: "Threats are legal" },
    ];
    const lineage = [
      step(base, 0),
      step(`Sort it.\n${refund}${legal}Go.`, 1, kinds),
      step(`Sort it.\n${refund}${legal}${tone}Go.`, 5),
    ];
    expect(
      explainedChanges(base, lineage, tokenizer).changes.map(({ insert, reasons }) => [insert, ...reasons]),
    ).toEqual([
      [refund, { candidate: 1, why: "refunds", cases: [3, 4] }],
      [legal, { candidate: 1, why: "threats", cases: [7] }],
      [tone, { candidate: 5, why: "step 5", cases: [5] }],
    ]);
  });

  test("never offers a new heading apart from the line under it", () => {
    const [base, section] = ["Sort it.\n\nGo.", "When in doubt:\n- Refunds are billing.\n"];
    const kinds = [
      { kind: "refunds", cases: [3], text: "Refunds are billing" },
      { kind: "tone", cases: [4] },
    ];
    const { changes } = explainedChanges(
      base,
      [step(base, 0), step(`Sort it.\nBe calm.\n\n${section}\nGo.`, 1, kinds)],
      tokenizer,
    );
    expect(changes.map(({ insert, reasons }) => [insert, reasons[0].why])).toEqual([
      ["Be calm.\n", "step 1"],
      [`\n${section}`, "refunds"],
    ]);
  });

  test("that was left with some added lines accepted can be applied whole", async () => {
    const [base, candidate] = ["Sort it.\nGo.", "Sort it.\nRule one.\nRule two.\nRule three.\nGo."];
    expect(await apply(candidate.replace("Rule two.\n", ""), candidate, base, candidate)).toEqual({
      text: candidate,
      merged: false,
    });
  });
});

test("words are found in the source past escapes, indentation and quotes", () => {
  const source = 'P = (f"for \\"you\\"\\nSort "\n     "the mail.")';
  const text = 'for "you"\nSort the mail.';
  const map = sourceMapOf({ start: 5, end: source.length - 1, text }, source);
  const spanOf = (within, words) => ({ start: within.indexOf(words), end: within.indexOf(words) + words.length });
  for (const [inText, inSource] of [
    ["for", "for"],
    ["Sort the", 'Sort "\n     "the'],
    ["you", "you"],
    ["mail.", "mail."],
  ]) {
    expect(map.toSource(spanOf(text, inText))).toEqual(spanOf(source, inSource));
    expect(map.toText(spanOf(source, inSource))).toEqual(spanOf(text, inText));
  }
});
