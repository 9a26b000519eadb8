import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { seeded } from "../../../src/base/random";
import { survivors } from "../../../src/features/optimize/search/strategies/genetic";
import { nextPicks } from "../../../src/features/optimize/search/tpe";
import { outcomeOf } from "../../../src/reports/status";
import { cautionFor } from "../../../src/runs/view/wording";
import { courseOf, project } from "../../support/project";
import { ALL_RULES, candidatesOf, optimized, winnerOf } from "../../support/searching";
import { stopAfter } from "../../support/shell";
import {
  binOf,
  fence,
  jsonLines,
  learnsFromExamples,
  PROMPT,
  parcels,
  parcelsIn,
  perfect,
  reflecting,
  rule,
  shownPrompt,
  sorter,
} from "../../support/sorting-task";

const WORDY = `You are a very careful and very polite sorter of parcels.\n\n${rule("green")} Take your time. ${rule("blue")}\n\nParcel: {{parcel}}\n`;
/** Adds one rule that the prompt lacks, whatever it is asked. */
function addsARule(request) {
  const shown = shownPrompt(request);
  return fence(`${rule(shown.includes(rule("green")) ? "blue" : "green")} ${shown}`);
}
const ALTERNATIVES = [
  { replace: "Sort the parcel.", oneOf: ["Sort it.", ["Sort this.", { someOf: [rule("blue")] }]] },
  { someOf: [rule("green"), "Be polite."] },
];

const SETUPS = {
  auto: {},
  gepa: {},
  // The reflector is the teacher.
  bootstrap: { answer: reflecting(perfect, learnsFromExamples) },
  mipro: { answer: reflecting(addsARule, learnsFromExamples) },
  genetic: { answer: reflecting(addsARule) },
  combine: { suite: { alternatives: ALTERNATIVES, budget: "medium" } },
  shorten: {
    files: { "sort.md": WORDY },
    answer: reflecting(() => fence("Parcel: {{parcel}}")),
  },
};

async function setUp(strategy, { slow = false, ...changes } = {}) {
  const { answer = sorter, suite, files } = SETUPS[strategy];
  const user = await project({
    files,
    answer: (request) => (slow ? sleep(Math.random() * 4, answer(request)) : answer(request)),
  });
  user.configure({ strategy, ...suite, ...changes });
  return user;
}

describe.each(Object.keys(SETUPS))("%s", (strategy) => {
  test("finds a prompt that gets every held-out case right, and takes the same course at any concurrency and after a stop", async () => {
    const calm = await (await setUp(strategy, { concurrency: 1 })).optimize();
    expect(calm.view.ended.test.after).toBe(1);
    expect(calm.view.searched.winner).not.toBe(0);

    const user = await setUp(strategy, { slow: true });
    const stopped = await user.optimize(stopAfter(55));
    expect(stopped.view.ended.status).toBe("stopped");
    expect(courseOf(await user.resume(stopped))).toEqual(courseOf(calm));
  });

  test("keeps to a tight budget, and still runs the final test", async () => {
    const user = await setUp(strategy, { budget: { calls: 90 } });
    const { started, ended } = (await user.optimize()).view;
    expect(ended).toMatchObject({ status: "finished", test: { cases: started.plan.cases.test } });
    expect(user.endpoint.answered).toBeLessThanOrEqual(90);
  });
});

test("gepa scores each child that passes its minibatch on all validation cases, and adds no examples", async () => {
  const run = await optimized({ suite: { strategy: "gepa" } });
  for (const { move, state, results } of candidatesOf(run).slice(1)) {
    const validated = [...results.keys()].filter((id) => run.view.cases.get(id).side === "validation");
    expect([move, validated.length]).toEqual(["rewrite", state === "pooled" ? 30 : 0]);
  }
});

test("bootstrap quotes only the teacher's passing answers, and needs no expected ones", async () => {
  const user = await project({
    files: { "cases.jsonl": jsonLines(parcels(90).map(({ parcel }) => ({ parcel }))) },
    answer: ({ role, text }) => {
      if (role === "reflector") return parcelsIn(text)[0] % 2 === 0 ? "BIN-7" : "no idea";
      return text.includes("BIN-7") ? "BIN-1" : "a bin";
    },
  });
  user.configure({ strategy: "bootstrap", checks: [{ type: "regex", value: "^BIN-\\d$" }] });
  const run = await user.optimize();
  expect(run.view.ended.verdict).toBe("better");
  expect(new Set(parcelsIn(winnerOf(run).texts.prompt).map((number) => number % 2))).toEqual(new Set([0]));
});

test("TPE spends its trials on the picks that scored well", () => {
  const random = seeded(1);
  const trials = [];
  for (let at = 0; at < 40; at++) {
    const picks = nextPicks([5, 5], trials, random);
    trials.push({ picks, score: Number(picks[0] === 3) + Number(picks[1] === 1) + random() / 2 });
  }
  // By chance it would be one in 25.
  expect(trials.slice(20).filter(({ picks }) => `${picks}` === "3,1").length).toBeGreaterThan(5);
});

test("genetic tunes the temperature within its range, tests the winner with it, and says to set it", async () => {
  const run = await optimized({
    suite: { strategy: "genetic", parameters: { temperature: [0.4, 0.9], topP: [0.5, 0.5] } },
    answer: (request) => {
      if (request.role === "reflector") return fence(`Please. ${shownPrompt(request)}`);
      return request.temperature > 0 && request.top_p === 0.5 ? binOf(parcelsIn(request.text).at(-1)) : "red";
    },
  });
  const sent = run.endpoint.requests.filter(({ role, temperature }) => role === "task" && temperature !== 0);
  expect(sent.filter(({ temperature }) => temperature < 0.4 || temperature > 0.9)).toEqual([]);
  expect(run.view.ended.test.after).toBe(1);
  expect(cautionFor(run.view, winnerOf(run))).toMatch(/scored with temperature 0\.\d+ and top_p 0\.5: set that/);
});

test("genetic keeps its elite, and then prefers the unlike to a slightly fitter twin", () => {
  const individual = (id, fitness, prompt) => ({ fitness, candidate: { id, texts: { prompt } } });
  const twins = [0.9, 0.8, 0.7, 0.69, 0.68, 0.67].map((fitness, id) => individual(id, fitness, "the same words"));
  const kept = survivors([...twins, individual(6, 0.62, "quite another text")]);
  expect(kept.map(({ candidate }) => candidate.id)).toEqual([0, 1, 6, 2, 3, 4]);
});

describe("combine", () => {
  test("reports what each ingredient adds, on training cases, and asks no reflector", async () => {
    const user = await setUp("combine");
    const run = await user.optimize();
    expect(winnerOf(run).texts.prompt).toContain(`Sort this. ${rule("blue")}\n\n${rule("green")}`);
    const byText = Object.fromEntries(run.view.contributions.map((each) => [each.text, each]));
    expect(byText[rule("blue")]).toMatchObject({ gain: expect.closeTo(1 / 3), inWinner: true, cases: 30 });
    expect(byText[rule("green")].interval[0]).toBeGreaterThan(0);
    expect(byText["Be polite."].gain).toBe(0);
    expect(byText["Sort it."].inWinner).toBe(false);
    expect(run.view.started.models).toEqual({ task: "mock" });
  });

  test.each([
    [undefined, /needs "alternatives"/],
    [[{ replace: "Sort the box.", oneOf: ["a", "b"] }], /no passage "Sort the box\."/],
    [[{ someOf: ["Mind {{colour}}."] }], /adds the variable \{\{colour\}\}/],
    [[{ oneOf: ["a", "b"], someOf: ["c"] }], /either "oneOf" or "someOf"/],
  ])("refuses %j before any call", async (alternatives, message) => {
    const user = await setUp("combine", { alternatives });
    await expect(user.optimize()).rejects.toThrow(message);
    expect(user.endpoint.requests).toEqual([]);
  });
});

describe("shorten", () => {
  test("leaves out all that does not count, and says how much shorter that is", async () => {
    const run = await (await setUp("shorten")).optimize();
    expect(winnerOf(run).texts.prompt).toBe(`${ALL_RULES}\n\nParcel: {{parcel}}\n`);
    expect(outcomeOf(run.view)).toMatchObject({
      title: "Shorter",
      detail: expect.stringMatching(/^About \d+ → 15 tokens\. 100% → 100%/),
    });
  });

  test("keeps a prompt of which every word counts", async () => {
    const user = await setUp("shorten");
    user.write("sort.md", PROMPT.replace("Sort the parcel.", ALL_RULES));
    expect(outcomeOf((await user.optimize()).view).detail).toMatch(/^No shorter text kept the score/);
  });
});
