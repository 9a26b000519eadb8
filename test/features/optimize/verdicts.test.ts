import { describe, expect, test } from "vitest";
import { runJson } from "../../../src/reports/json";
import { outcomeOf } from "../../../src/reports/status";
import { burnish } from "../../support/cli";
import { failure } from "../../support/endpoint";
import { SUITE } from "../../support/project";
import { binOf, jsonLines, PROMPT, parcels, parcelsIn } from "../../support/sorting-task";
import { withOneEdit } from "../../support/verdicts";

const testCasesOf = ({ view }) => [...view.cases.values()].filter(({ side }) => side === "test");
const parcelsOf = (cases) => cases.map(({ input }) => parcelsIn(input)[0]);

describe("related cases", () => {
  const turns = parcels(150).map((row, at) => ({ ...row, conversation_id: `c${Math.floor(at / 10)}` }));
  // Whole conversations are right or wrong together, and the edit is lucky in two of three.
  const lucky = (parcel, isEdited) => isEdited && Math.floor(parcel / 10) % 3 > 0;

  test("the turns of a conversation stay on one side, and five conversations prove nothing", async () => {
    const run = await (await withOneEdit(lucky, { rows: turns })).optimize();
    const sides = [...run.view.cases.values()].map(({ id, side }) => `${Math.floor(id / 10)} ${side === "test"}`);
    expect(new Set(sides).size).toBe(new Set(sides.map((each) => each.split(" ")[0])).size);
    expect(run.view.ended).toMatchObject({ verdict: "unproven", test: { cases: 50, groups: 5 } });
    expect(run.view.notices.join()).toMatch(/150 cases are related, by .*conversation_id.* 15 groups/);
  });

  test('"group: false" counts each turn by itself', async () => {
    const run = await (await withOneEdit(lucky, { rows: turns, suite: { group: false } })).optimize();
    expect(run.view.ended.verdict).toBe("better");
    expect(run.view.ended.test.groups).toBeUndefined();
  });

  test("a column that the data lacks is refused", async () => {
    const user = await withOneEdit(lucky, { rows: turns, suite: { group: "thread" } });
    await expect(user.optimize()).rejects.toThrow(/thread/);
  });
});

describe("errors", () => {
  const outOfTokens = { text: "", finish: "length" };

  test("running out of tokens counts against the text that causes it", async () => {
    // Right on 70% before. The edit is right wherever it answers, and answers 60% of the held-out cases.
    const reply = (parcel, isEdited) => (isEdited ? parcel < 60 || parcel % 5 > 1 || outOfTokens : parcel % 10 > 2);
    const data = { train: parcels(30), validation: parcels(30, 30), test: parcels(100, 60) };
    const { view } = await (await withOneEdit(reply, { suite: { data }, model: { maxTokens: 50 } })).optimize();
    expect(view.ended).toMatchObject({
      test: { cases: 100, before: 0.7, after: 0.6 },
      errors: { before: 0, after: 40 },
    });
    expect(view.ended.verdict).toBe("unproven");
    expect(outcomeOf(view).detail).toContain("Errors: 0 with your prompt, and 40 with the winner");
  });

  test("errors stand beside a perfect score, and fail the gate", async () => {
    const user = await withOneEdit((parcel) => parcel % 10 > 0 || failure(400, { message: "No" }), {
      rows: parcels(30),
    });
    const { code, stdout, stderr } = await burnish(user, `eval ${SUITE} --fail-under 0.99`);
    expect(stdout).toContain("scores 100%. That leaves out 3 cases that ended in an error");
    expect(stderr).toContain("--fail-under needs a score for every case");
    expect(code).toBe(1);
    expect((await burnish(user, "runs")).stdout).toContain("100% (3 errors)");
  });
});

describe("what a gain in the mean hides", () => {
  const rows = parcels(300).map(({ parcel }, at) => ({ parcel, expected: at % 20 === 0 ? "fraud" : "fine" }));
  const blind = (parcel, isEdited) => (isEdited ? "fine" : parcel % 5 === 0 ? "fraud" : "fine");

  test("a winner that never gives the rare label is named, and only --force writes it", async () => {
    const user = await withOneEdit(blind, { rows });
    const held = await burnish(user, `optimize ${SUITE} --apply --json`);
    expect(held.json()).toMatchObject({ regressions: [{ label: "fraud", before: 1, after: 0 }] });
    expect(held.stderr).toMatch(/labels are very unequal: 95% are "fine" and 5% "fraud"/);
    expect([held.json().verdict, user.read("sort.md")]).toEqual(["better", PROMPT]);
    await burnish(user, "resume last --apply --force");
    expect(user.read("sort.md")).toContain("Look twice");
  });

  test("under a balanced score the search does not take that winner", async () => {
    const { view } = await (await withOneEdit(blind, { rows })).optimize({ overrides: { balanced: true } });
    expect(view.ended.verdict).toBe("unchanged");
    expect(view.notices.join()).not.toContain("unequal");
    expect(outcomeOf(view).detail).toContain("Every label counts the same");
  });

  test("a balanced score is the mean of the labels' scores", async () => {
    const user = await withOneEdit(() => "fine", { rows, suite: { balanced: true } });
    expect((await user.evaluate()).view.ended.score).toBeCloseTo(0.5);
  });

  test("a balanced score is refused where the answers are no labels", async () => {
    const free = parcels(9).map(({ parcel }) => ({ parcel, expected: `about ${parcel}` }));
    const user = await withOneEdit(() => "", { rows: free, suite: { balanced: true } });
    await expect(user.evaluate()).rejects.toThrow(/A balanced score needs labels/);
  });

  test("answers that have grown are named", async () => {
    const reply = (parcel, isEdited) => (isEdited ? `It is ${binOf(parcel)}. `.repeat(100) : "It is red.");
    const { view } = await (await withOneEdit(reply, { suite: { checks: ["contains"] } })).optimize();
    expect(outcomeOf(view)).toMatchObject({
      title: "Better",
      advice: expect.stringMatching(/answers are 1\d0 times as long/),
    });
  });
});

describe("testing on more cases", () => {
  // 85% becomes 95%.
  const gaining = (parcel, isEdited) => parcel % 20 > (isEdited ? 0 : 2);
  const split = (test) => ({ data: { train: parcels(60), validation: parcels(40, 60), test } });

  test("an unproven gain says how many cases would settle it, and they do with no new search", async () => {
    const user = await withOneEdit(gaining, { suite: split(parcels(40, 100)) });
    const first = await user.optimize();
    const { verdict, casesToProve, nextSteps } = runJson(first.view);
    expect(verdict).toBe("unproven");
    expect(nextSteps[0].cause).toMatch(/about \d+ more held-out cases would prove it/);
    await expect(user.retest(first)).rejects.toThrow(/Add about \d+ new cases to the "test" data/);

    user.configure(split(parcels(400, 100)));
    user.endpoint.requests.length = 0;
    const second = await user.retest(first);
    expect(runJson(second.view)).toMatchObject({
      verdict: "better",
      test: { cases: casesToProve },
      retest: { look: 2 },
    });
    expect(user.endpoint.requests.map(({ role }) => role)).toEqual(Array(2 * (casesToProve - 40)).fill("task"));
    expect((await burnish(user, "apply last")).code).toBe(0);
    expect(user.read("sort.md")).toContain("Look twice");
  });

  test("no case that the search could read is tested, wherever the rows now stand", async () => {
    const user = await withOneEdit(gaining, { rows: parcels(300) });
    const first = await user.optimize();
    user.write("cases.jsonl", jsonLines(parcels(340).toReversed()));
    const second = await user.retest(first, { cases: 340 });
    const fresh = Array.from({ length: 40 }, (_, at) => 300 + at);
    expect(new Set(parcelsOf(testCasesOf(second)))).toEqual(new Set([...parcelsOf(testCasesOf(first)), ...fresh]));
  });

  test("a search that starts from a retest knows what the first search saw", async () => {
    const user = await withOneEdit(gaining);
    const first = await user.optimize();
    user.write("cases.jsonl", jsonLines(parcels(120)));
    const { view } = await user.optimize({ from: (await user.retest(first)).folder });
    expect([view.started.from.run, view.started.from.seen.length]).toEqual([first.view.started.run, 60]);
  });

  test("each look needs stronger evidence, whichever run it starts from", async () => {
    const user = await withOneEdit(gaining, { suite: split(parcels(40, 100)) });
    const first = await user.optimize();
    user.configure(split(parcels(100, 100)));
    const second = await user.retest(first, { cases: 41 });
    const third = await user.retest(first, { cases: 42 });
    const fourth = await user.retest(third, { cases: 43 });
    const widths = [first, second, third, fourth].map(
      ({ view }) => view.ended.test.interval[1] - view.ended.test.interval[0],
    );
    expect(widths).toEqual(widths.toSorted((a, b) => a - b));
    expect(fourth.view.started.retest).toMatchObject({ run: first.view.started.run, look: 4 });
  });

  test("a prompt that was edited since is refused", async () => {
    const user = await withOneEdit(gaining, { suite: split(parcels(40, 100)) });
    const first = await user.optimize();
    user.write("sort.md", `Quick. ${PROMPT}`);
    await expect(user.retest(first)).rejects.toThrow(/The prompt has changed since run/);
  });
});

describe("a baseline model", () => {
  const profiles = (url) => ({ big: { name: "big", baseUrl: url, price: { input: 10, output: 10 } } });
  const overrides = (margin = 0.05) => ({ models: [{}, { name: "big" }], margin });
  async function switching(cheap, suite = {}) {
    const reply = (parcel, isEdited, { model }) => (model === "big" ? parcel % 10 > 0 : cheap(parcel, isEdited));
    const user = await withOneEdit(reply, { rows: parcels(300), model: { price: { input: 1, output: 1 } } });
    user.configure({ profiles: profiles(user.endpoint.url), ...suite });
    return user;
  }
  const catchingUp = (parcel, isEdited) => parcel % 10 > (isEdited ? 0 : 4);

  test("a tuned prompt on the cheaper model is shown to be no worse, at its share of the cost", async () => {
    const user = await switching(catchingUp);
    const { json, stderr } = await burnish(user, `optimize ${SUITE} --baseline-model big --apply --json`);
    expect(stderr).toContain("may trail big by at most 5 points");
    const { test: tested, baseline } = json();
    expect(tested.after).toBe(tested.before);
    expect(baseline).toMatchObject({ model: "big", margin: 0.05, noWorse: true, costShare: expect.closeTo(0.13, 1) });
    expect(user.read("sort.md")).toContain("Look twice");
    const asked = user.endpoint.requests.filter(({ model }) => model === "big");
    expect([asked.length, asked.some(({ text }) => text.includes("Look twice"))]).toEqual([tested.cases, false]);
  });

  test("a model that no prompt helps is worse, though the search changed nothing", async () => {
    const { view } = await (await switching((parcel) => parcel % 10 > 4)).optimize({ overrides: overrides() });
    expect(view.ended).toMatchObject({ verdict: "worse", noWorse: false });
    expect(outcomeOf(view).advice).toBe("The loss is over 5 points. Keep big.");
  });

  test("a narrow margin is settled on more cases", async () => {
    const user = await switching(catchingUp);
    const first = await user.optimize({ overrides: overrides(0.02) });
    expect(outcomeOf(first.view).title).toBe("Unproven");
    user.write("cases.jsonl", jsonLines(parcels(900)));
    expect(outcomeOf((await user.retest(first)).view).title).toBe("No worse");
  });

  test("a cap in dollars leaves room for the baseline's higher price", async () => {
    const user = await switching(catchingUp, { budget: { usd: 0.02 }, reflector: { price: { input: 1, output: 1 } } });
    const { view } = await user.optimize({ overrides: overrides() });
    expect(view.ended.status).toBe("finished");
    expect(view.ended.test.cases).toBeGreaterThan(30);
    expect(view.usage.usd).toBeLessThanOrEqual(0.02);
  });

  test("a run that stops in its test resumes to the same verdict", async () => {
    const user = await switching(catchingUp);
    const stopping = new AbortController();
    const onEvent = (event) => event.type === "result" && event.candidate === 2 && stopping.abort();
    const stopped = await user.optimize({ overrides: overrides(), signal: stopping.signal, onEvent });
    expect(stopped.view.ended.status).toBe("stopped");
    const { view } = await user.resume(stopped);
    expect([view.ended.noWorse, view.candidates.size]).toEqual([true, 3]);
  });

  test("a baseline that does not exist stops the run before the search", async () => {
    const user = await switching(catchingUp);
    user.endpoint.answer = () => failure(404, { message: "The model does not exist", code: "model_not_found" });
    const { view } = await user.optimize({ overrides: overrides() });
    expect([view.ended.status, user.endpoint.requests.map(({ model }) => model)]).toEqual(["stopped", ["big"]]);
  });

  test("the suite's own model is no baseline", async () => {
    const user = await switching(catchingUp);
    await expect(user.optimize({ overrides: { models: [{}, { name: "mock" }], margin: 0.05 } })).rejects.toThrow(
      /the same model/,
    );
  });
});
