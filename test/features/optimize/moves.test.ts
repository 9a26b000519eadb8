import { describe, expect, test } from "vitest";
import { MoveStats } from "../../../src/features/optimize/search/move-stats";
import { withFormat } from "../../../src/features/optimize/search/moves/format";
import { joined } from "../../../src/features/optimize/search/moves/merge";
import { clustersOf } from "../../../src/features/optimize/search/reflection/clusters";
import { copyingFault } from "../../../src/features/optimize/search/reflection/copying";
import { withEdits } from "../../../src/features/optimize/search/reflection/edits";
import { readProposal } from "../../../src/features/optimize/search/reflection/fences";
import form from "../../../src/features/optimize/search/reflection/form-edits.md";
import { partToRewrite } from "../../../src/features/optimize/search/reflection/targets";
import { loadSuite } from "../../../src/suite/load";
import { project, SUITE } from "../../support/project";
import { candidatesOf, optimized, reflectionsOf, winnerOf } from "../../support/searching";
import {
  fence,
  jsonLines,
  parcels,
  parcelsIn,
  perfect,
  reflecting,
  rule,
  shownPrompt,
  showsExample,
  sort,
} from "../../support/sorting-task";

const partOf = async (text) => (await loadSuite((await project({ files: { "sort.md": text } })).path(SUITE))).parts[0];
const edit = (old, fresh) => `<<<<<<< SEARCH\n${old}${old && "\n"}=======\n${fresh}\n>>>>>>> REPLACE\n`;

describe("a reply with edits", () => {
  const text = "Be kind. Be brief.\n\nParcel: {{parcel}}";

  test.each([
    [edit("Be brief.", "Say $& once."), { text: "Be kind. Say $& once.\n\nParcel: {{parcel}}" }],
    [`\`\`\`\n${edit("", "Add this.")}\`\`\``, { text: "Be kind. Be brief.\n\nAdd this.\n\nParcel: {{parcel}}" }],
    [edit("Be", "Stay"), { fault: expect.stringContaining("stands in 2 places") }],
    [edit("Be rude.", ""), { fault: expect.stringContaining("stands in 0 places") }],
    [edit("", "x").repeat(4), { fault: "It has 4 edits. Make at most 3." }],
    ["No edits here.", undefined],
  ])("%j gives %j", async (reply, result) => {
    expect(withEdits(reply, text, await partOf(text))).toEqual(result);
  });

  test("is understood in the very form that the reflector is shown", async () => {
    const reply = form.replace(/(?<=SEARCH\n).*/, "Be kind.").replace(/.*(?=\n>+ REPLACE)/, "Be fair.");
    expect(withEdits(reply, text, await partOf(text))).toEqual({ text: text.replace("kind", "fair") });
  });

  test("is asked for once a prompt is long, and leaves the rest of it as it was", async () => {
    const long = `${Array.from({ length: 40 }, (_, at) => `House rule ${at} holds.`).join("\n")}\n\nParcel: {{parcel}}\n`;
    const run = await optimized({
      files: { "sort.md": long },
      answer: (request) => {
        if (request.role !== "reflector") return sort(request);
        return request.text.includes("SEARCH")
          ? `${edit("House rule 7 holds.", rule("green"))}Why: Green was missing.`
          : "No.";
      },
    });
    expect(winnerOf(run)).toMatchObject({
      reason: "Green was missing.",
      texts: { prompt: long.replace("House rule 7 holds.", rule("green")) },
    });
  });
});

test.each([
  ["```\nSay yes.\n```\nWhy: It was too vague.", "Say yes.", "It was too vague."],
  ["New prompt: Say yes.\nOr no.\nWhy: It was too vague.\n", "Say yes.\nOr no.", "It was too vague."],
  ["```\nAnswer so:\nWhy: your reason for it\n```", "Answer so:\nWhy: your reason for it", undefined],
])("the reason may follow the prompt: %j", (reply, prompt, remark) => {
  expect(readProposal(reply, "old", [])).toEqual({ prompt, remark });
});

describe("copying", () => {
  const train = ["Where is my card?", "I was charged twice for one coffee at the station last night", "ok"]
    .concat(["ants", "bees", "cats"].map((animal) => `Tell me whether the next animal can fly or not: ${animal}`))
    .map((input) => ({ input }));

  test.each([
    ['If asked "where is my card", say arrival.', true],
    ["Charged twice for one coffee at the station means a refund.", true],
    ["A double charge means a refund. Say ok.", false],
    ["Tell me whether the next animal can fly.", false],
  ])("%j is a quotation: %s", (text, copied) => {
    expect(copyingFault(text, "Sort it.", train) !== undefined).toBe(copied);
  });

  test("what the parent quoted already is no fault", () => {
    expect(copyingFault("Where is my card? Be brief.", "Where is my card?", train)).toBeUndefined();
  });

  test("a reflector that only memorizes cases gets no candidate scored", async () => {
    const cases = parcels(90).map((row) => ({ ...row, parcel: `a box marked ${row.parcel}` }));
    const run = await optimized({
      suite: { maxExamples: 0 },
      files: { "cases.jsonl": jsonLines(cases) },
      answer: (request) =>
        request.role === "reflector"
          ? fence(`${/a box marked parcel-\d+/.exec(request.text)[0]} is green. ${shownPrompt(request)}`)
          : sort(request),
    });
    expect(candidatesOf(run)).toHaveLength(1);
    expect(run.view.ended.cause.message).toContain("It quotes a case");
  });
});

test("failures cluster by the pair of labels that was confused, or else by their feedback's form", () => {
  const failure = (expected, output, feedback = `Expected exactly "${expected}".`) => ({
    case: { expected },
    output,
    feedback,
  });
  const around = (expected) =>
    failure(expected, `It is ${expected}`, `Expected exactly "${expected}". It has other text.`);
  const failures = [failure("a", "c"), around("a"), failure("a", "b"), around("b"), failure("b", "a"), around("c")];
  expect(clustersOf(failures, ["a", "b", "c"]).map((cluster) => cluster.map(({ output }) => output))).toEqual([
    ["It is a", "It is b", "It is c"],
    ["b", "a"],
    ["c"],
  ]);
});

test("the reflector is shown a failed case's input and its check's feedback", async () => {
  const run = await optimized();
  const { text } = reflectionsOf(run)[0];
  const shown = [...run.view.candidates.get(0).results.values()].filter(
    (result) => result.score === 0 && parcelsIn(text).includes(parcelsIn(run.view.cases.get(result.case).input)[0]),
  );
  expect(shown).not.toEqual([]);
  for (const { feedback } of shown) expect(text).toContain(feedback);
});

test("the reflector is told what was tried in vain", async () => {
  const run = await optimized({
    answer: reflecting((request) => fence(`Try harder. ${shownPrompt(request)}`)),
  });
  const told = reflectionsOf(run).map((request) =>
    request.text.replace(shownPrompt(request), "").includes("Try harder."),
  );
  expect([told[0], told.at(-1)]).toEqual([false, true]);
});

describe("a merge by section", () => {
  const base = "One. Two is short.\n\nParcel: {{parcel}}\n";
  const shown = "One. Two is short.\n\n<examples>\nInput: a\nOutput: b\n</examples>\n\nParcel: {{parcel}}\n";

  test.each([
    [
      "changes in two places",
      base.replace("One.", "Uno."),
      base.replace("short", "long"),
      base.replace("One.", "Uno.").replace("short", "long"),
    ],
    ["two rules in one place", `Green. ${base}`, `Blue. ${base}`, `Green. Blue. ${base}`],
    [
      "the parent's words in a clash",
      base.replace("short", "tall"),
      base.replace("short", "long"),
      base.replace("short", "tall"),
    ],
    ["a rule and examples", `Green. ${base}`, shown, `Green. ${shown}`],
  ])("keeps %s", async (_, ours, theirs, merged) => {
    const original = { id: 0, texts: { prompt: base } };
    const [parent, other] = [ours, theirs].map((prompt, at) => ({ id: at + 1, texts: { prompt }, parent: original }));
    expect(joined({ search: { original, parts: [await partOf(base)] }, parent }, other).texts.prompt).toBe(merged);
  });
});

test("places go to the moves that have been winning", () => {
  const [ledger, paying, idle] = [new MoveStats(), { name: "paying" }, { name: "idle" }];
  expect(ledger.allocate([idle, paying], 4)).toEqual([idle, paying, idle, paying]);
  for (const won of [true, true, false]) ledger.record(paying, won);
  for (const won of [false, false, false]) ledger.record(idle, won);
  expect(ledger.allocate([idle, paying], 4).filter((move) => move === paying)).toHaveLength(3);
});

describe("the answers' format", () => {
  const pairs = (expected) =>
    ["ant, sea lion", "elk, bee", "cod, gnu"].map((input, at) => ({ input, expected: expected[at] }));

  test.each([
    [["sea lion", "elk", "gnu"], "Pick.\n\nAnswer with at most 2 words copied from the input, and nothing else."],
    [["sea lion", "elk", "whale"], "Pick."],
  ])("of %j is stated as %j, once", async (answers, stated) => {
    const part = { ...(await partOf("{{parcel}}")), role: "system" };
    expect(withFormat("Pick.", pairs(answers), part)).toBe(stated);
    expect(withFormat(stated, pairs(answers), part)).toBe(stated);
  });

  test("is stated above a draw of examples, for a model that needs both", async () => {
    const told = (request) => request.text.includes("exactly one of these") && showsExample(request);
    const run = await optimized({
      suite: { strategy: "evolve" },
      answer: (request) => (told(request) ? perfect(request) : "red"),
    });
    expect(winnerOf(run)).toMatchObject({ round: 1, reason: expect.stringContaining("format, and shows 16") });
  });
});

test("a message that is all kept text takes no turn from the descriptions", async () => {
  const message = { ...(await partOf("Sort it. {{parcel}}")), role: "user", keep: ["Sort it."] };
  const parts = [message, ...["a", "b"].map((name) => ({ name, role: "description", place: { name } }))];
  const picked = [0, 1, 2].map((turn) =>
    partToRewrite({ search: { parts }, reflectionExamples: { failures: [] }, turn, random: () => 0 }),
  );
  expect(picked.map(({ name }) => name)).toEqual(["a", "b", "a"]);
});
