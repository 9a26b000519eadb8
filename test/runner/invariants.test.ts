import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { seeded } from "../../src/base/random";
import { readView } from "../../src/runs/journal/read";
import { journalIn } from "../../src/runs/store";
import { bestOf } from "../../src/runs/view";
import { applyBest, courseOf, project } from "../support/project";
import { stopAfter } from "../support/shell";
import {
  binOf,
  fence,
  jsonLines,
  PROMPT,
  parcels,
  parcelsIn,
  perfect,
  reflect,
  reflecting,
  shownPrompt,
  showsExample,
  sort,
  sorter,
} from "../support/sorting-task";

// Invariant 1 is in test/worker/client.test.ts, and the editor's share of 8, 9 and 10 in test/editor/.

const judged = (request) => (request.role === "judge" ? '{"pass": true}' : sorter(request));
const WITH_JUDGE = { checks: ["equals", { type: "llm-rubric", value: "Brief" }] };

describe("2. one gate", () => {
  test.each([1, 64])(
    "calls of every role count, and the cap holds at concurrency %i with the final test inside it",
    async (concurrency) => {
      const user = await project({ answer: judged, suite: { ...WITH_JUDGE, budget: { calls: 240 }, concurrency } });
      const { view } = await user.optimize();

      expect(new Set(user.endpoint.requests.map(({ role }) => role))).toEqual(new Set(["task", "reflector", "judge"]));
      expect(view.usage.calls).toBe(user.endpoint.answered);
      expect(view.usage.calls).toBeLessThanOrEqual(240);
      expect(view.ended).toMatchObject({ status: "finished", test: { cases: 30 } });
      expect(user.endpoint.mostAtOnce).toBeLessThanOrEqual(concurrency);
    },
  );

  test("a dollar cap holds when every reply is as long as it may be", async () => {
    const answer = async (request) => {
      await sleep(5);
      return {
        text: sort(request),
        usage: { prompt_tokens: request.text.length, completion_tokens: request.max_tokens },
      };
    };
    const user = await project({
      answer,
      model: { maxTokens: 1000, price: { input: 1, output: 10 } },
      suite: { budget: { usd: 0.25 }, concurrency: 64 },
    });
    const { view } = await user.evaluate();

    const billed = user.endpoint.requests.reduce((usd, { text }) => usd + (text.length + 1000 * 10) / 1e6, 0);
    expect(billed).toBeLessThanOrEqual(0.25);
    expect(billed).toBeGreaterThan(0.23);
    expect(view.usage.usd).toBeCloseTo(billed, 9);
    expect(view.ended).toMatchObject({ status: "stopped", cause: { by: "budget" } });
  });

  test("a search under a dollar cap leaves enough for the final test", async () => {
    const user = await project({
      model: { maxTokens: 10, price: { input: 10, output: 10 } },
      suite: { budget: { usd: 0.12 }, reflector: { maxTokens: 200 } },
    });
    const { view } = await user.optimize();
    expect(view.ended).toMatchObject({ status: "finished", verdict: "better" });
    expect(view.usage.usd).toBeLessThanOrEqual(0.12);
  });

  test("a cap in minutes ends a call that hangs, and the final test still runs", async () => {
    let reflections = 0;
    const answer = reflecting(
      // The first round's two proposals change nothing, and the next round hangs.
      (request) => (++reflections > 2 ? new Promise(() => {}) : fence(`${reflections}. ${shownPrompt(request)}`)),
      (request) => sleep(20, sort(request)),
    );
    // A steady pace, so that the time kept back does not depend on how busy the machine is.
    const suite = { budget: { minutes: 0.15 }, concurrency: 1, maxExamples: 0 };
    const { view } = await (await project({ answer, suite })).optimize();
    expect(view.searched.reason).toContain("budget");
    expect(view.ended).toMatchObject({ status: "finished", verdict: "unchanged" });
  });

  test("cache hits are free, and a repeat takes the same course", async () => {
    const user = await project();
    const first = await user.optimize();
    const second = await user.optimize();
    expect(second.view.usage).toMatchObject({ calls: 0, cached: first.view.usage.calls });
    expect(courseOf(second)).toEqual(courseOf(first));
    expect((await user.optimize({ cache: false })).view.usage).toMatchObject({
      calls: first.view.usage.calls,
      cached: 0,
    });
  });
});

describe("3. an error is not a score", () => {
  test.each([
    ["the task call", (request) => (request.role === "task" ? { status: 400 } : undefined)],
    ["the judge's call", (request) => (request.role === "judge" ? { status: 400 } : undefined)],
    ["the judge's verdict", (request) => (request.role === "judge" ? '{"reason": "Looks fine"}' : undefined)],
  ])("when %s fails, the case has an error and no score", async (_, fail) => {
    const passing = (request) => (request.role === "judge" ? '{"pass": true}' : perfect(request));
    const answer = (request) => (parcelsIn(request.text)[0] === 4 && fail(request)) || passing(request);
    const { view } = await (await project({ answer, suite: WITH_JUDGE })).evaluate();

    expect(bestOf(view).results.get(4)).toMatchObject({ score: null, error: expect.any(String) });
    expect(view.ended).toMatchObject({ status: "finished", score: 1 });
  });

  test("a candidate cannot win by erring on the cases that it would get wrong", async () => {
    const answer = (request) => {
      if (request.role === "reflector") return sorter(request);
      const wouldFail = binOf(parcelsIn(request.text).at(-1)) === "green" && parcelsIn(request.text).at(-1) % 2 === 0;
      return wouldFail && !request.text.startsWith("Sort the parcel.\n\nParcel") ? { status: 400 } : "red";
    };
    expect((await (await project({ answer })).optimize()).view.ended.verdict).toBe("unchanged");
  });
});

test("4. only the user's text and the winner meet the test cases, and only after the search", async () => {
  const data = { train: parcels(30), validation: parcels(30, 100), test: parcels(30, 1000) };
  const user = await project({ suite: { data } });
  const { view } = await user.optimize();

  const seesTest = ({ text }) => parcelsIn(text).some((number) => number >= 1000);
  const afterSearch = user.endpoint.requests.slice(user.endpoint.requests.findIndex(seesTest));
  const prompts = afterSearch.map(({ text }) => text.replace(/parcel-1\d{3}/, "{{parcel}}"));
  expect(view.candidates.size, "a candidate that is neither of the two").toBeGreaterThan(2);
  expect(afterSearch).toHaveLength(60);
  expect(new Set(prompts)).toEqual(new Set([PROMPT, bestOf(view).texts.prompt]));
});

describe("5. the journal is the only record", () => {
  test("folding the file gives the view that the run had", async () => {
    const run = await (await project()).optimize();
    expect(await readView(journalIn(run.folder))).toEqual(run.view);
    expect(run.view.started.format).toBe(1);
  });

  test.each([1, 15, 40, 70, 90])(
    "a run stopped after %i in 100 of its calls resumes to the same end, and pays for nothing twice",
    async (percent) => {
      const undisturbed = await (await project()).optimize({ cache: false });
      const calls = Math.ceil((undisturbed.view.usage.calls * percent) / 100);
      const user = await project({ suite: { concurrency: 1 } });
      const stopped = await user.optimize({ cache: false, ...stopAfter(calls) });
      expect(stopped.view.ended).toMatchObject({ status: "stopped", cause: { by: "user" } });
      const journal = user.read(`.burnish/runs/${stopped.view.started.run}/journal.jsonl`);

      const resumed = await user.resume(stopped);
      expect(courseOf(resumed)).toEqual(courseOf(undisturbed));
      expect(user.endpoint.answered).toBe(undisturbed.view.usage.calls);
      expect(resumed.view.usage).toEqual(undisturbed.view.usage);
      expect(user.read(`.burnish/runs/${stopped.view.started.run}/journal.jsonl`).startsWith(journal)).toBe(true);
    },
  );
});

test("6. the same seed and replies give the same run, whichever reply comes first", async () => {
  const runWith = async (concurrency, seed, order) => {
    const delay = seeded(order);
    const answer = async (request) => {
      if (concurrency > 1) await sleep(delay() * 12);
      const noisy = request.role === "task" && seeded(request.text)() < 0.2;
      return noisy ? "lost" : sorter(request);
    };
    return courseOf(await (await project({ answer, suite: { concurrency, seed } })).optimize());
  };
  const [serial, ...parallel] = await Promise.all([runWith(1, 0, 0), runWith(8, 0, 1), runWith(64, 0, 2)]);
  expect(serial.candidates.length, "several proposals to decide between").toBeGreaterThan(2);
  expect(parallel).toEqual([serial, serial]);
  expect(await runWith(8, 1, 1)).not.toEqual(serial);
});

describe("7. what was measured is what ships", () => {
  const needsExamples = reflecting(reflect, (request) => (showsExample(request) ? perfect(request) : "red"));

  test("the applied file, examples and all, renders to the very messages that were tested", async () => {
    const user = await project({ answer: needsExamples });
    await applyBest(await user.optimize());

    const shipped = user.read("sort.md");
    const { messages, text } = user.endpoint.requests.at(-1);
    expect(parcelsIn(shipped)).not.toEqual([]);
    expect(messages).toEqual([
      { role: "user", content: shipped.replace("{{parcel}}", `parcel-${parcelsIn(text).at(-1)}`) },
    ]);
  });

  test("a prompt that does not use the case's input is the system message", async () => {
    const user = await project({
      files: { "sort.md": "Sort it.\n", "cases.jsonl": jsonLines([{ input: "parcel-1", expected: "green" }]) },
    });
    await user.evaluate();
    expect(user.endpoint.requests[0].messages).toEqual([
      { role: "system", content: "Sort it.\n" },
      { role: "user", content: "parcel-1" },
    ]);
  });
});

test("8. a run writes no file of the user's, and Apply changes no byte outside the prompt", async () => {
  const head = "\uFEFF---\r\nowner: 倉庫 🙂\r\n---\r\n\r\n";
  const user = await project({ files: { "sort.md": head + PROMPT.replaceAll("\n", "\r\n") } });
  const ownFiles = () => Object.entries(user.all()).filter(([name]) => !name.startsWith(".burnish"));
  const before = ownFiles();
  const run = await user.optimize();
  expect(ownFiles()).toEqual(before);

  await applyBest(run);
  expect(user.read("sort.md")).toBe(head + bestOf(run.view).texts.prompt.replaceAll("\n", "\r\n"));
  expect(user.read("sort.md")).toMatch(/Mind the .*\{\{parcel\}\}\r\n$/s);
  expect(user.endpoint.requests.some(({ text }) => text.includes("owner"))).toBe(false);
});

describe("9. data stays data", () => {
  const VALUES = ["{{ 7*7 }}", "{% if", "{{other}}", "{parcel}", "$& $1 $` \\1 C:\\new", "${process.exit()}"];

  test("a case's value is sent as typed", async () => {
    const cases = VALUES.map((parcel) => ({ parcel, other: "LEAK", expected: "red" }));
    const user = await project({
      answer: () => "red",
      suite: { concurrency: 1 },
      files: { "sort.md": "{{parcel}}|{{other}}", "cases.jsonl": jsonLines(cases) },
    });
    await user.evaluate();
    expect(user.endpoint.requests.map(({ text }) => text)).toEqual(VALUES.map((value) => `${value}|LEAK`));
  });

  test("a value that looks like a template never becomes part of one as an example", async () => {
    const cases = parcels(90).map((row, at) =>
      at % 2 ? row : { ...row, parcel: `${VALUES[(at / 2) % 4]} ${row.parcel}` },
    );
    const { view } = await (await project({ files: { "cases.jsonl": jsonLines(cases) } })).optimize();
    const quoting = [...view.candidates.values()].filter(({ move }) => move === "examples");
    expect(quoting.length).toBeGreaterThan(0);
    for (const { texts } of quoting) expect(texts.prompt.replace("{{parcel}}", "")).not.toContain("{");
  });
});
