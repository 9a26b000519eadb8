import { expect, test } from "vitest";
import { graded } from "../support/grading";

const SOURCE = "The parcel left Oslo on Monday. A storm closed the harbour. Customers get a refund.";
const order = {
  id: 7,
  to: { city: "Oslo", zip: "0150" },
  items: [
    { sku: "a", n: 1 },
    { sku: "b", n: 2 },
  ],
};
const costs = { labels: ["0", "1", "2"], costs: { 2: { 0: 4 }, 0: { 1: 0 } } };

test.each([
  ["normalized", " The  Eiffel Tower. ", "eiffel tower", 1, "Correct"],
  ["normalized", "NYC", ["New York", "nyc"], 1, "Correct"],
  ["normalized", "15", "1.5", 0, "1.5"],
  ["normalized", "5", "-5", 0, "-5"],
  ["normalized", "A", "the", 0, "the"],
  ["normalized", "!", "?", 0, "?"],
  ["number", "3 boxes at $400 make $1,200.00.", 1200, 1, "Correct"],
  ["number", "So 9-4", "4", 1, "Correct"],
  ["number", "It fell to −3.5 degrees", -3.5, 1, "Correct"],
  ["number", "\\boxed{\\frac{3}{4}}", "0.75", 1, "Correct"],
  ["number", "18, or maybe 19", "Work. #### 18", 0, "is 19, and the answer is 18"],
  ["number", "1e-12", "2e-12", 0, "2e-12"],
  ["number", "3.14", Math.PI, 1, "Correct", { tolerance: 0.01 }],
  ["number", "103", 100, 0, "103", { tolerance: "2%" }],
  ["number", "none", 0, 0, "no number"],
  ["choice", "(b)", "B", 1, "Correct"],
  ["choice", "A dog is a mammal, so the answer is **C**.", "(C)", 1, "Correct"],
  ["choice", "B) Paris, and not D", "B", 1, "Correct"],
  ["choice", "I think it is B", "B", 1, "Correct"],
  ["choice", "A or B", "A", 0, "exactly one"],
  ["choice", '{"why": "not A", "answer": "D"}', "A", 0, 'picked "D"'],
  ["choice", "This is not spam.", "not spam", 1, "Correct", { labels: ["spam", "not spam"] }],
  ["choice", "0", "2", 0, "costs 4", costs],
  ["choice", "Label: 1", "2", 0.75, "costs 1", costs],
  ["choice", "1.5", "1", 0, "exactly one", costs],
  ["token-f1", "the red box", "A red crate", 0.5, "It lacks: a, crate"],
  ["token-f1", "红色箱子", "红色盒子", 0.75, "盒"],
  ["rouge-1", "Посылка ушла вчера", "Посылка ушла сегодня", 2 / 3, "сегодня"],
  ["wer", "b a", "a b", 0, "their order"],
  ["fields", JSON.stringify({ ...order, to: { city: "Oslo" } }), order, 5 / 6, '"to.zip" is missing'],
  [
    "fields",
    JSON.stringify({ ...order, items: [{ sku: "b", n: 3 }, order.items[0]] }),
    order,
    11 / 12,
    '"items[1].n" is 3',
  ],
  ["fields", '{"a": [2, 1]}', { a: [1, 2] }, 0, "in place 1", { ordered: true }],
  ["fields", 'Here: ["x", "z", "y"]', ["x", "y"], 2 / 3, 'should not have "z"'],
  ["keyword-recall", "Ask for a refund in New York.", "refund, new york, receipt", 2 / 3, 'lacks "receipt"'],
  ["keyword-recall", "concatenate", ["cat"], 0, 'lacks "cat"'],
  ["keyword-precision", "refund, receipt, banana", ["refund", "receipt", "till"], 2 / 3, '"banana"'],
  ["keyword-f1", "the refund", "A refund needs the receipt", 0.5, '"receipt"'],
  ["calibration", "Paris. Confidence: 80%", "paris", 0.96, "was right"],
  ["calibration", '{"answer": "Lyon", "confidence": 0.9}', "Paris", 0.19, "was wrong"],
  ["calibration", "Paris", "Paris", 0, "must state"],
  ["quotes", 'It says "a storm closed the harbour" and “pigs flew”.', null, 0.5, '"pigs flew"'],
  ["quotes", '"The parcel … on Monday" but "on Monday … the parcel"', null, 0.5, '"on Monday … the parcel"'],
  ["quotes", '{"summary": "Late", "quotes": ["left Oslo"]}', null, 1, "1 quotation"],
  ["quotes", "It was late.", null, 0, "must quote"],
  ["coverage", "A parcel from Oslo met a storm at the harbour.", null, 2 / 3, "Customers get a refund"],
  ["redundancy", "we are sorry, we are sorry", null, 3 / 4, '"we are sorry" 2 times'],
  ["economy", "four", null, 0.8, "took 2"],
  ["economy", "", null, 0, "empty"],
  ["consistency", "Red.", null, 0.5, '"blue"'],
])("%s of %j against %j is %d", async (type, output, value, score, words, options = {}) => {
  const context = { options, input: SOURCE, original: async () => "12345678", repeats: async () => ["red", "blue"] };
  expect(await graded(type, output, value, context)).toMatchObject({
    score: expect.closeTo(score, 9),
    feedback: expect.stringContaining(words),
  });
});

test("a graded check keeps its score and passes from its mark, and not- turns both round", async () => {
  const of = (type, threshold) => graded(type, "a b c d", "a b c x", { threshold });
  expect(await of("rouge-1")).toMatchObject({ score: 0.75, pass: true });
  expect(await of("not-rouge-1")).toMatchObject({ score: 0.25, pass: false });
  expect(await of("rouge-1", 0.8)).toMatchObject({ score: 0, pass: false });
});
