import { parse } from "csv-parse/sync";
import { describe, expect, test } from "vitest";
import { bestOf } from "../../../src/runs/view";
import { burnish } from "../../support/cli";
import { project, SUITE } from "../../support/project";
import { stopAfter } from "../../support/shell";
import { binOf, jsonLines, parcels, parcelsIn, perfect, shownPrompt } from "../../support/sorting-task";

const worded = (count, from) =>
  parcels(count, from).map((row) => ({ ...row, parcel: `Please deliver, quickly: ${row.parcel}` }));
const files = { "cases.jsonl": jsonLines(worded(12)) };
const vary = async (user, flags = "") => (await burnish(user, `vary ${SUITE} --json ${flags}`.trim())).json();
const sent = (user) => user.endpoint.requests.map(({ text }) => text);
/** It cannot read capitals, unless the prompt warns of them. */
const fragile = (request) =>
  /PLEASE/.test(request.text) && !request.text.startsWith("Capitals") ? "?" : perfect(request);

describe("vary", () => {
  test("gives each kind's mean, worst case and spread, within the cap on variations", async () => {
    const user = await project({ answer: fragile, files });
    const result = await vary(user, "--kinds format,noise --per-case 5");
    expect(result).toMatchObject({ status: "finished", score: 1, usage: { calls: 12 * 6 } });
    expect(result.kinds).toMatchObject([
      { kind: "format", mean: expect.closeTo(2 / 3), worst: 0, base: 1, spread: [0, 1], cases: 12 },
      { kind: "noise", mean: 1, worst: 1 },
    ]);
  });

  test("is seeded, and varies only the fields that are picked", async () => {
    const user = await project({ answer: perfect, files });
    const asked = async (seed, flags = "") => {
      user.configure({ seed });
      user.endpoint.requests.length = 0;
      await vary(user, `--kinds noise,context --no-cache ${flags}`);
      return sent(user).sort();
    };
    const first = await asked(1);
    expect(first.every((text) => text.startsWith("Sort the parcel.\n\nParcel: "))).toBe(true);
    expect(await asked(1)).toEqual(first);
    expect(await asked(2)).not.toEqual(first);
    const ofPrompt = await asked(1, "--fields prompt");
    expect(ofPrompt.every((text) => /Please deliver, quickly: parcel-\d+/.test(text))).toBe(true);
    expect(ofPrompt.some((text) => !text.includes("Sort the parcel"))).toBe(true);
  });

  test("leaves alone the numbers of a case, and the words that its answer repeats", async () => {
    const row = {
      parcel: "Kindly forward 1,250.50 pounds towards Kristiansand tomorrow",
      expected: { city: "Kristiansand" },
    };
    const user = await project({ answer: () => "{}", files: { "cases.jsonl": jsonLines([row]) } });
    await vary(user, "--kinds noise,format --per-case 30");
    expect(sent(user).length).toBeGreaterThan(10);
    expect(sent(user).filter((text) => !/1,250\.50[\s\S]*Kristiansand/.test(text))).toEqual([]);
  });

  test("a model that likes the first option is found out, and one that reads them is not", async () => {
    const rows = [1, 2, 3].map((at) => ({ parcel: `Query ${at}\nA) good\nB) bad\nC) ugly`, expected: "A" }));
    const user = await project({ answer: () => "A", files: { "cases.jsonl": jsonLines(rows) } });
    const means = async () => (await vary(user, "--kinds order,labels --no-cache")).kinds.map(({ mean }) => mean);
    expect(await means()).toEqual([0, 0]);
    user.endpoint.answer = ({ text }) => /(\w+)\) good/.exec(text)[1];
    expect(await means()).toEqual([1, 1]);
    user.write("sort.md", "Reply with the letter. {{parcel}}");
    expect((await vary(user, "--kinds order,labels")).notices).toEqual([
      "Not varied: labels, since the prompt says what the labels are.",
    ]);
  });

  test("a paraphrase that changes a number is not used", async () => {
    const answer = (request) => {
      if (request.role !== "synthesizer") return perfect(request);
      const [number] = parcelsIn(request.text);
      return `Kindly hurry with parcel-${number < 4 ? 99 : number}`;
    };
    const user = await project({ answer, files });
    expect((await vary(user, "--kinds wording --per-case 1")).kinds).toMatchObject([
      { kind: "wording", cases: 8, mean: 1 },
    ]);
  });

  test("examples are never the case itself or a held-out one, and are the same, drawn, reordered or rotated", async () => {
    const data = { train: worded(8), validation: worded(3, 8), test: worded(3, 11) };
    const user = await project({ answer: perfect, suite: { data } });
    await vary(user, "--kinds examples --out v.json");
    const lines = JSON.parse(user.read("v.json")).variations.filter(({ prompt }) => prompt);
    expect(lines).toHaveLength(14 * 4);
    for (const { prompt, input } of lines) {
      expect(parcelsIn(prompt).filter((number) => number < 8 && number !== parcelsIn(input)[0])).toHaveLength(3);
      expect(prompt).toContain(`Output: ${binOf(parcelsIn(prompt)[2])}\n</examples>`);
    }
    const sets = (name, order = (each) => each) =>
      new Set(
        lines
          .filter((line) => line.variation === name && line.case > 8)
          .map(({ prompt }) => order(parcelsIn(prompt)).join()),
      ).size;
    expect([sets("the same for all"), sets("reordered", (each) => each.sort()), sets("rotated")]).toEqual([1, 1, 6]);
    expect(Math.min(sets("reordered"), sets("drawn anew"))).toBeGreaterThan(1);
  });

  test("exports CSV in which no output is a formula, and text", async () => {
    const user = await project({ answer: () => "=1+1", files });
    await vary(user, "--kinds format --per-case 1 --out v.csv");
    expect(parse(user.read("v.csv"), { columns: true })[1]).toMatchObject({
      case: "1",
      kind: "format",
      input: "PLEASE DELIVER, QUICKLY: parcel-0",
      output: "'=1+1",
    });
    await vary(user, "--kinds format --per-case 1 --out v.txt");
    expect(user.read("v.txt")).toContain("variation: upper case\ninput: PLEASE DELIVER");
  });

  test("a stopped test resumes, and pays for nothing twice", async () => {
    const user = await project({
      answer: fragile,
      files,
      suite: { robustness: { kinds: ["noise"], perCase: 3 }, concurrency: 1 },
    });
    const stopped = await user.vary({ cache: false, ...stopAfter(20) });
    expect([stopped.view.ended.status, (await user.resume(stopped)).view.ended.status]).toEqual([
      "stopped",
      "finished",
    ]);
    expect(user.endpoint.answered).toBe(48);
  });

  test.each([
    ["--kinds nois", /no kind of variation "nois"\. Did you mean "noise"\?/],
    ["--fields parcl", /No field "parcl" reaches the model\. Did you mean "parcel"\?/],
    ["--kinds order", /Nothing can be varied: not order, since no case has options/],
    ["--out v.xml", /End the file's name in one of/],
  ])("%s is refused before any call", async (flags, message) => {
    const user = await project({ files });
    expect(await burnish(user, `vary ${SUITE} ${flags}`)).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(message),
    });
    expect(user.endpoint.requests).toEqual([]);
  });
});

describe("a suite that optimizes over variations", () => {
  const robust = (optimize) => ({
    robustness: { kinds: ["format"], perCase: 2, optimize },
    maxExamples: 0,
    budget: { calls: 900 },
  });
  const answer = (request) =>
    request.role === "reflector" && request.text.includes("upper case")
      ? `\`\`\`\nCapitals count. ${shownPrompt(request)}\n\`\`\``
      : fragile(request);

  test.each([
    ["mean", 2 / 3],
    ["worst", 0],
  ])("scores a case by the %s, and finds the prompt that holds up", async (by, before) => {
    const user = await project({ answer, files: { "cases.jsonl": jsonLines(worded(45)) }, suite: robust(by) });
    const { view } = await user.optimize();
    expect(view.ended).toMatchObject({ verdict: "better", test: { before: expect.closeTo(before), after: 1 } });
    expect(bestOf(view).texts.prompt).toMatch(/^Capitals/);
  });

  test("a variation that ends in an error makes its case one, and never a better worst case", async () => {
    const refusing = (request) => (/PLEASE.*parcel-3\b/.test(request.text) ? { status: 400 } : perfect(request));
    const { view } = await (await project({ answer: refusing, files, suite: robust("worst") })).evaluate();
    expect(bestOf(view).results.get(3)).toMatchObject({ score: null, error: expect.any(String) });
  });
});
