import fc from "fast-check";
import { expect, test } from "vitest";
import { bestPairs } from "../../src/base/assignment";
import { parseExactJson } from "../../src/base/json";
import { sum } from "../../src/base/lists";
import { GradingError } from "../../src/checks/check";
import { graded } from "../support/grading";
import { bestResultsOf, project } from "../support/project";

const scoreOf = async (...given) => (await graded(...given)).score;

/** The scores of a suite on a data file, with a model that replies with each case's input. */
async function run(name, data, suite = {}) {
  const user = await project({
    answer: ({ text }) => text.slice(text.lastIndexOf("Say: ") + 5).trim(),
    files: { "say.txt": "Say: {{input}}", [name]: data },
    suite: { prompt: "say.txt", data: name, ...suite },
  });
  const { view } = await user.evaluate();
  return { scores: bestResultsOf({ view }).map(({ score }) => score), notices: view.notices };
}

test.each([
  ["共有１７个", 17],
  ["气温是-7度", -7],
  ["分别是3，500", 500],
  ["٣٫٥", 3.5],
  ["१२३", 123],
  ["๔๕", 45],
  ["Es sind 2,75 Liter.", 2.75],
  ["0,125", 0.125],
  ["1,250", 1250],
  ["1.250", 1.25],
  ["1.234,56 €", 1234.56],
  ["1.234.567", 1234567],
  ["12\u202f345,6", 12345.6],
  ["12 000", 12000],
  ["3 500-gram bags", 500],
  ["In 2030 400 came", 400],
  ["CHF 1’234.50", 1234.5],
  ["₹12,34,567", 1234567],
  ["1,2,3", 3],
  ["7, 25", 25],
  ["80 cm3", 80],
  ["80 m²", 80],
  ["9.8 m/s^2", 9.8],
  ["3 \\text{ s}^{-1}", 3],
  ["44 g of CO2", 44],
  ["44 g of CO₂", 44],
  ["2 seats for USD45", 45],
  ["Gate B7", 7],
  ["1.5 × 10^3", 1500],
  ["2.5 \\times 10^{-2}", 0.025],
  ["6×10⁵", 600000],
  ["2^{10}", 1024],
  ["2 1/2 cups", 2.5],
  ["2½", 2.5],
  ["-1\\tfrac{1}{4}", -1.25],
  ["It fell to –4", -4],
  ["5%-10%", 10],
  ["-₩300", -300],
  ["10\\,000", 10000],
  ["1.1 billion", 1100000000],
  ["$40k", 40000],
  ["40 kg", 40],
  ["3万5000", 35000],
  ["1亿2000万", 120000000],
  ["5千米", 5],
])("the last number in %j is %d", async (output, number) => {
  expect(await scoreOf("number", output, number)).toBe(1);
  expect((await graded("number", output, 0.001)).feedback).toContain(` is ${number},`);
});

test.each([
  ["4.2 million", 4.2, 1],
  ["4.2 billion", "4.2 million", 0],
  ["900719925474099312", "900719925474099312", 1],
  ["900,719,925,474,099,313", "900719925474099312", 0],
  ["1.250", "1250", 1, { decimal: "," }],
  ["1,250", 1.25, 1, { decimal: "," }],
  ["2.5", "2,5", 1, { decimal: "," }],
])("number of %j against %j is %d", async (output, value, score, options = {}) => {
  expect(await scoreOf("number", output, value, { options })).toBe(score);
});

test("answers with decimal commas decide how 1.250 is read", async () => {
  const { scores } = await run("d.csv", "input;expected\n2,5;2,50\n1.250;1250\n", { checks: ["number"] });
  expect(scores).toEqual([1, 1]);
});

test("only an integer that a double cannot hold is parsed as text", () => {
  expect(parseExactJson('[-9007199254740993, 9007199254740991, 0.1234567890123456, "\\" 9007199254740993"]')).toEqual([
    "-9007199254740993",
    9007199254740991,
    0.1234567890123456,
    '" 9007199254740993',
  ]);
});

const [ID, NEXT] = ["1790000000000000001", "1790000000000000002"];
const replies = [ID, NEXT].map((id) => `{"id": ${id}, "sum": 2.50}`);
const answer = replies[0];

test.each([
  ["d.jsonl", replies.map((reply) => `{"input": ${JSON.stringify(reply)}, "expected": ${answer}}\n`).join("")],
  ["d.yaml", replies.map((reply) => `- input: '${reply}'\n  expected: ${answer}\n`).join("")],
  ["d.tsv", `input\texpected\n${replies.map((reply) => `${reply}\t${answer}\n`).join("")}`],
])("long integers and trailing zeros in %s are compared exactly", async (name, data) => {
  expect((await run(name, data)).scores).toEqual([1, 0.5]);
  expect((await run(name, data, { checks: ["equals"] })).scores).toEqual([1, 0]);
});

test("a long integer in a cell's JSON reaches the model, and the answer, whole", async () => {
  const user = await project({
    answer: ({ text }) => text.replace("Order ", ""),
    files: { "p.txt": "Order {{order.id}}", "d.tsv": `order\tright\n{"id": ${ID}}\t{"id": ${ID}}\n` },
    suite: { prompt: "p.txt", data: "d.tsv", expected: "right.id" },
  });
  expect(bestResultsOf(await user.evaluate())).toMatchObject([{ output: ID, score: 1 }]);
});

test("the numbers of a check's JSON Schema stay numbers, however they are written", async () => {
  const user = await project({
    answer: () => '{"share": 1}',
    files: {
      "p.txt": "Rate {{input}}",
      "s.burnish.yaml": `prompt: p.txt
data: [{ input: a }]
checks: [{ type: is-json, value: { properties: { share: { minimum: 0.0, maximum: ${ID}, enum: [0.5, 1.0] } } } }]`,
    },
  });
  const defaults = { model: "mock", baseUrl: user.endpoint.url };
  expect(bestResultsOf(await user.evaluate({ suite: "s.burnish.yaml", defaults }))).toMatchObject([{ score: 1 }]);
});

test("a list is scored item by item where the suite names no check, with a notice about order", async () => {
  const data = 'input\texpected\n["b","a"]\t["a", "b"]\n["a"]\t["a", "b"]\n[a]\t[a]\n';
  expect(await run("d.tsv", data)).toEqual({
    scores: [1, 0.5, 1],
    notices: [expect.stringContaining("ordered: true")],
  });
  expect(await run("d.tsv", data.replace("[a]\t[a]\n", ""), { checks: [{ type: "fields", ordered: true }] })).toEqual({
    scores: [0, 0.5],
    notices: [],
  });
});

test("pairing finds the greatest sum, as a search of every pairing does", () => {
  const most = ([row, ...rest], taken = []) =>
    row
      ? Math.max(
          most(rest, taken),
          ...row.map((gain, at) => (taken.includes(at) ? 0 : gain + most(rest, [...taken, at]))),
        )
      : 0;
  const gain = fc.nat(6).map((sixths) => sixths / 6);
  const tables = fc
    .nat(5)
    .chain((width) => fc.array(fc.array(gain, { minLength: width, maxLength: width }), { maxLength: 5 }));
  fc.assert(
    fc.property(tables, (gains) => {
      const pairs = bestPairs(gains);
      expect(new Set(pairs.flatMap(([row, column]) => [`r${row}`, `c${column}`])).size).toBe(2 * pairs.length);
      expect(sum(pairs.map(([row, column]) => gains[row][column]))).toBeCloseTo(most(gains), 9);
    }),
    { numRuns: 500, seed: 1 },
  );
});

test("a loose item of a list does not take the only partner of a strict one", async () => {
  const output = '[{"kind": "tea", "size": "L"}, {"kind": "tea", "size": "S"}]';
  expect(await scoreOf("fields", output, [{ kind: "tea" }, { kind: "tea", size: "L" }])).toBe(1);
});

test.each([
  [["book", { name: "book", args: { day: "Mon" } }], 1],
  [["book", { name: "book", input: { day: "Sun" } }], 0.75],
  [["book", { type: "function", function: { name: "book", arguments: '{"day": "Sun"}' } }], 0.75],
])("the calls %j score %d", async (value, score) => {
  const used = ["Mon", "Tue"].map((day) => ({ name: "book", args: { day } }));
  expect(await scoreOf("tool-calls", "", value, { answer: { used } })).toBe(score);
});

const judged = (judge, ...labels) =>
  scoreOf(
    "llm-choice",
    "out",
    { prompt: "{{completion}}", choices: labels.map((choice, at) => ({ choice, score: at / 10 })) },
    { judge },
  );

test.each([
  ["It is unsafe, I think", ["safe", "unsafe"], 1],
  ["Parts are good, and parts are poor.\n\n**Poor**", ["good", "poor"], 1],
  ["It is not excellent, but fair", ["excellent", "fair"], 1],
  ["It covers 1 point of 3. Score: 2", ["1", "2", "3"], 1],
  ["I give it 4/5", ["5", "4"], 1],
  ["I give it 10", ["1", "10"], 1],
  ["It gets an A+ from me", ["A", "A+"], 1],
  ["这个回答是不相关的。", ["相关", "不相关"], 1],
  ["我选Ｂ。", ["A", "B"], 1],
])("the judge's reply %j among %j is choice %d", async (reply, labels, at) => {
  expect(await judged(reply, ...labels)).toBe(at / 10);
});

test.each([
  ["That is not safe", ["safe", "unsafe"]],
  ["Either good or poor", ["good", "poor"]],
  ["I cannot know", ["yes", "no"]],
  ["I give it -1", ["0", "1"]],
])("the judge's reply %j among %j is an error", async (reply, labels) => {
  await expect(judged(reply, ...labels)).rejects.toThrow(GradingError);
});
