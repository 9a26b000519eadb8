import fc from "fast-check";
import { expect, test } from "vitest";
import { confusionOf, filterCases, labelsAmong, NO_LABEL } from "../../src/runs/view/case-table";
import { contentOf, readable } from "../../src/runs/view/content";
import { spreadOut } from "../../src/runs/view/spread-out";
import { foldOf, wordDiff } from "../../src/runs/view/word-diff";

const CHANGES = [
  ["Where is my card?", "card", "Card.", [1, 0]],
  ["Lost my CARD", "card", "loan", [0, 1]],
  ["A new loan", "loan", "I cannot say", [0, 0]],
  ["Rates", "loan", "loan", [1, 1]],
].map(([input, expected, output, checks], id) => ({
  case: { id, input, expected },
  after: { output, checks, score: Math.min(...checks), feedback: id === 2 ? "Too vague" : "", error: null },
}));
const labels = labelsAmong(CHANGES);

test.each([
  [{ search: "my card" }, [0, 1]],
  [{ search: "VAGUE" }, [2]],
  [{ search: "#4" }, [3]],
  [{ check: 1 }, [0, 2]],
  [{ label: "card", answered: "loan" }, [1]],
  [{ answered: NO_LABEL }, [2]],
  [{ ids: [3, 0], search: "rates" }, [3]],
])("the filter %j keeps the cases %j", (filter, ids) => {
  expect(filterCases(CHANGES, filter, labels).map((each) => each.case.id)).toEqual(ids);
});

test("the confusion matrix counts an output that is no label apart", () => {
  const { columns, countOf } = confusionOf(CHANGES, labels);
  expect(labels.map((label) => columns.map((answered) => countOf(label, answered)))).toEqual([
    [1, 1, 0],
    [0, 1, 1],
  ]);
});

const text = (words) => ({ kind: "text", text: words });
const WEATHER = {
  kind: "call",
  name: "weather",
  fields: [
    ["at.city", "Oslo"],
    ["days", "1, 2"],
  ],
};
const ARGS = { at: { city: "Oslo" }, days: [1, 2] };

test.each([
  [
    `history: ${JSON.stringify([{ role: "user", content: "Hi" }])}\ninput: And now?`,
    [
      { kind: "message", role: "user", pieces: [text("Hi")] },
      { kind: "message", role: "user", pieces: [text("And now?")] },
    ],
  ],
  [
    JSON.stringify(
      [
        {
          role: "assistant",
          content: null,
          tool_calls: [{ function: { name: "weather", arguments: JSON.stringify(ARGS) } }],
        },
      ],
      null,
      2,
    ),
    [{ kind: "message", role: "assistant", pieces: [WEATHER] }],
  ],
  [`Let me look.\nweather(${JSON.stringify(ARGS)})`, [text("Let me look."), WEATHER]],
  [JSON.stringify([{ name: "weather", args: ARGS }]), [WEATHER]],
  ['{"name": "Oslo", "input": "a", "role": "capital"}', [text('{"name": "Oslo", "input": "a", "role": "capital"}')]],
])("%s is drawn as a conversation, a call or plain text", (given, pieces) => {
  expect(contentOf(given)).toEqual(pieces);
});

test("a tool's result has a line for each field", () => {
  expect(readable(JSON.stringify(ARGS))).toBe("at.city: Oslo\ndays: 1, 2");
});

test("a diff does not stitch a removed paragraph to added lines by their common words", () => {
  const pieces = wordDiff("Go to the yard.\n\nRules:\n- Be brief.", "Rules:\n- Mind the green bin.\n- Be very brief.");
  expect(pieces.filter(({ kind }) => kind !== "same").map(({ kind, text }) => [kind, text.trim()])).toEqual([
    ["removed", "Go to the yard."],
    ["added", "- Mind the green bin."],
    ["added", "very"],
  ]);
});

test("folding an unchanged passage loses none of it", () => {
  const passage = fc.array(fc.constantFrom("word ", "\n", "x".repeat(90)), { maxLength: 60, size: "max" });
  const property = fc.property(passage, fc.boolean(), fc.boolean(), (words, isFirst, isLast) => {
    expect(foldOf(words.join(""), isFirst, isLast).join("")).toBe(words.join(""));
  });
  fc.assert(property, { seed: 1 });
  expect(foldOf("A line of the prompt.\n".repeat(20), false, false)[1]).toHaveLength(16 * 22);
});

test("points of a plot that lie on one spot are moved apart, within the chart", () => {
  const points = spreadOut(Array.from({ length: 12 }, () => ({ x: 100, y: 0 })));
  expect(new Set(points.map(({ x, y }) => `${x} ${y}`)).size).toBe(12);
  expect(points.every(({ x, y }) => x <= 100 && y >= 0)).toBe(true);
});
