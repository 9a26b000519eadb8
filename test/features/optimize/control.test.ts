import { describe, expect, test } from "vitest";
import { tokensOfAll } from "../../../src/base/text/tokens";
import { tradeoffsOf } from "../../../src/runs/view/tradeoffs";
import { project } from "../../support/project";
import { ALL_RULES, candidatesOf, optimized, reflectionsOf, winnerOf } from "../../support/searching";
import { stopAfter } from "../../support/shell";
import {
  binOf,
  fence,
  jsonLines,
  learnsFromExamples,
  PROMPT,
  parcels,
  parcelsIn,
  reflect,
  reflecting,
  shownPrompt,
  showsExample,
  sort,
  sorter,
} from "../../support/sorting-task";

const useless = reflecting((request) => fence(`Try ${request.text.length}. ${shownPrompt(request)}`));
const byExamples = reflecting(reflect, (request) =>
  sort(request) === "red" ? learnsFromExamples(request) : sort(request),
);

describe("the search stops", () => {
  test("at its target", async () => {
    const run = await optimized({ suite: { target: 0.6 } });
    expect(run.view.searched.reason).toBe("The best prompt reached the target of 60%");
    expect(run.view.ended.test.after).toBeCloseTo(2 / 3);
  });

  test("when its patience ends", async () => {
    const run = await optimized({ suite: { patience: 1, budget: "heavy" }, answer: useless });
    expect(run.view.searched.reason).toBe("1 round in a row brought no gain");
  });
});

test.each(["light", "medium", "heavy"])(
  "the estimate for %s is within 25% of what a fruitless search spends",
  async (budget) => {
    const { view } = await optimized({
      suite: { budget },
      answer: useless,
      files: { "cases.jsonl": jsonLines(parcels(150)) },
    });
    expect(Math.abs(view.started.plan.estimate.calls / view.usage.calls - 1)).toBeLessThan(0.25);
  },
);

test("the objective and the background reach the reflector, and never the task model", async () => {
  const run = await optimized({ suite: { objective: "Fewer red parcels", background: "Blue goes by {{sea}}" } });
  const told = run.endpoint.requests.filter(
    ({ text }) => text.includes("Fewer red parcels") && text.includes("Blue goes by {{sea}}"),
  );
  expect(told).toEqual(reflectionsOf(run));
  expect(told.length).toBeGreaterThan(0);
});

describe("length", () => {
  test("no candidate is over the limit, and examples are cut to fit", async () => {
    const run = await optimized({ suite: { strategy: "evolve", maxPromptTokens: 50 }, answer: byExamples });
    expect(Math.max(...candidatesOf(run).map(({ texts }) => tokensOfAll(texts)))).toBeLessThanOrEqual(50);
    expect(winnerOf(run).move).toBe("examples");
  });

  test("a penalty makes a short rule beat long examples that score higher", async () => {
    const moves = [];
    for (const tokenPenalty of [0, 5])
      moves.push(
        winnerOf(
          await optimized({
            suite: { strategy: "evolve", tokenPenalty, patience: 1, target: 0.6 },
            answer: byExamples,
          }),
        ).move,
      );
    expect(moves).toEqual(["examples", expect.stringMatching(/reflect|rewrite/)]);
  });

  test("the front holds each candidate that nothing beats for less", async () => {
    const { view } = await optimized({ model: { price: { input: 1, output: 1 } } });
    for (const objective of ["tokens", "usd"]) {
      const front = tradeoffsOf(view, objective).filter(({ onFront }) => onFront);
      expect([...new Set(front.map(({ score }) => score.toFixed(2)))]).toEqual(["0.33", "0.67", "1.00"]);
    }
    expect(
      tradeoffsOf(view, "ms")
        .filter(({ onFront }) => onFront)
        .at(-1).score,
    ).toBe(1);
  });
});

describe("repeats", () => {
  /** Right on two asks in three. */
  const flaky = () => {
    const asks = new Map();
    return ({ text }) => {
      asks.set(text, (asks.get(text) ?? 0) + 1);
      return asks.get(text) % 3 === 0 ? "lost" : binOf(parcelsIn(text).at(-1));
    };
  };

  test.each([
    [3, 2 / 3],
    [{ count: 3, by: "majority" }, 1],
  ])("%j asks three times with the cache on, and scores %d", async (repeats, score) => {
    const user = await project({ suite: { repeats }, answer: flaky() });
    const { view } = await user.evaluate();
    expect(view.ended.score).toBeCloseTo(score);
    expect([user.endpoint.answered, view.started.plan.estimate.calls]).toEqual([270, 270]);
    expect((await user.evaluate()).view.usage).toMatchObject({ calls: 0, cached: 270 });
  });
});

describe("before spending", () => {
  test.each([
    [30, "With 10 cases held out, proof takes a gain of about 60 points: 6 cases fixed and none broken."],
    [9, "With 3 cases held out, no gain can be proven."],
  ])("the user hears what %d cases can prove", async (cases, notice) => {
    const user = await project({ files: { "cases.jsonl": jsonLines(parcels(cases)) } });
    const shown = [];
    await user.optimize({ confirm: async ({ notices }) => shown.push(...notices) < 0 });
    expect(shown).toEqual([expect.stringContaining(notice)]);
  });

  test("a first score near the ceiling asks, and a resumed run does not ask again", async () => {
    let asked = 0;
    const user = await project({
      files: { "sort.md": `${ALL_RULES} ${PROMPT}` },
      answer: (request) => (request.role === "task" && ++asked === 1 ? "lost" : sorter(request)),
    });
    const cautions = [];
    const goOn = async (caution) => !cautions.push(caution);
    const stopped = await user.optimize({ goOn });
    const scored = stopped.view.candidates.get(0).results.size;
    expect([stopped.view.ended.status, user.endpoint.answered]).toEqual(["stopped", scored]);
    expect((await user.resume(stopped, { goOn })).view.ended.status).toBe("finished");
    expect(cautions).toEqual([
      expect.stringContaining(`already scores ${Math.round(100 - 100 / scored)}% on ${scored} cases`),
    ]);
  });
});

describe("step by step", () => {
  test("what is rejected is never sent, and an edit is scored once it keeps the variable", async () => {
    const answers = [null, { prompt: ALL_RULES }, { prompt: `${ALL_RULES} {{parcel}}` }];
    const asked = [];
    const approve = async (proposal) => answers[asked.push(proposal) - 1] ?? null;
    const run = await optimized({}, { stepByStep: true, approve });
    expect(asked[2]).toMatchObject({
      key: asked[1].key,
      texts: answers[1],
      fault: expect.stringContaining("leaves out {{parcel}}"),
    });
    expect(candidatesOf(run).map(({ texts }) => texts.prompt)).toEqual([PROMPT, `${ALL_RULES} {{parcel}}\n`]);
    expect(winnerOf(run).reason).toMatch(/^Edited by you/);
    expect(run.endpoint.requests.filter((request) => request.role === "task" && showsExample(request))).toEqual([]);
  });

  test("Stop ends the wait, and a resumed run asks only what is still open", async () => {
    const user = await project();
    const [stop, keys] = [new AbortController(), []];
    const stopped = await user.optimize({
      stepByStep: true,
      signal: stop.signal,
      approve: ({ key, texts }) => (keys.push(key) < 3 ? Promise.resolve(texts) : new Promise(() => stop.abort())),
    });
    expect([stopped.view.ended.status, stopped.view.waiting]).toEqual(["stopped", undefined]);
    expect((await user.resume(stopped)).view.ended.cause.message).toContain("waits for your approval");
    const resumed = await user.resume(stopped, { approve: async ({ key, texts }) => keys.push(key) && texts });
    expect(resumed.view.ended.verdict).toBe("better");
    expect(keys.filter((key, at) => keys.indexOf(key) !== at)).toEqual([keys[2]]);
  });
});

describe("starting from an earlier run", () => {
  test("its pool is raced first, and the search goes on from there", async () => {
    const user = await project({ suite: { target: 0.6 } });
    const first = await user.optimize();
    user.configure({ target: 1 });
    const stopped = await user.optimize({ from: first.folder, ...stopAfter(40) });
    const second = await user.resume(stopped);
    expect(second.view.candidates.get(1)).toMatchObject({
      move: "inherited",
      texts: winnerOf(first).texts,
      state: "pooled",
    });
    expect(second.view.ended.test).toMatchObject({ cases: 30, after: 1 });
  });

  test("no case that its search met or quoted is held out, though the split has changed", async () => {
    const user = await project({ answer: byExamples });
    const first = await user.optimize();
    user.configure({ seed: 1 });
    const second = await user.optimize({ from: first.folder });
    const inputs = (run, held) =>
      [...run.view.cases.values()]
        .filter(({ side }) => (side === "test") === held)
        .map(({ input }) => parcelsIn(input)[0]);
    const seen = [
      ...inputs(first, false),
      ...second.view.started.from.pool.flatMap(({ texts }) => parcelsIn(texts.prompt)),
    ];
    expect(inputs(second, true).length).toBeGreaterThan(0);
    expect(inputs(second, true).filter((number) => seen.includes(number))).toEqual([]);
    expect(second.view.notices[0]).toMatch(/^Not held out: \d+ cases/);
  });

  test("a pool that lacks the prompt's new variable is refused", async () => {
    const user = await project();
    const first = await user.optimize();
    user.write("sort.md", `{{depot}} ${PROMPT}`);
    user.configure({ values: { depot: "Leeds" } });
    await expect(user.optimize({ from: first.folder })).rejects.toThrow(
      /No candidate of run .* fits.*leaves out \{\{depot\}\}/,
    );
  });
});
