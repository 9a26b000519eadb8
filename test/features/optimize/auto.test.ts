import { readFileSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { personalDataIn } from "../../../src/cases/personal-data";
import { reportFor } from "../../../src/reports";
import { runJson } from "../../../src/reports/json";
import { outcomeOf } from "../../../src/reports/status";
import { journalIn } from "../../../src/runs/store";
import { courseOf, project } from "../../support/project";
import { ALL_RULES, candidatesOf, optimized, reflectionsOf, winnerOf } from "../../support/searching";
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
  showsExample,
  sort,
} from "../../support/sorting-task";

const edit = (search, replacement) => `<<<<<<< SEARCH\n${search}\n=======\n${replacement}\n>>>>>>> REPLACE`;
const withAllRules = (request) => fence(`${ALL_RULES} ${shownPrompt(request)}`);
/** Parcel N is case N + 1. */
const casesIn = (request, bin) => parcelsIn(request.text).flatMap((each) => (binOf(each) === bin ? each + 1 : []));
const failure = (request, bin) => `Failure: ${bin} goes to red | cases: ${casesIn(request, bin)} | fix: ${rule(bin)}`;
const idsOn = ({ view }, side) => [...view.cases.values()].flatMap((each) => (each.side === side ? each.id : []));
const useless = (request) => fence(`Take care (${request.text.length}). ${shownPrompt(request)}`);

describe("the first look", () => {
  test("shows every training and validation case, run or not, and no test case", async () => {
    const run = await optimized({ answer: reflecting(withAllRules) });
    const [first] = reflectionsOf(run);
    const shown = parcelsIn(first.text);
    expect([shown.length, shown.filter((id) => idsOn(run, "test").includes(id))]).toEqual([60, []]);
    expect(run.endpoint.requests.indexOf(first)).toBeLessThan(40);
    expect(run.view.ended.verdict).toBe("better");
  });

  test("ends the search once nothing is left to fix, with most of the budget unspent", async () => {
    const { view } = await optimized({ answer: reflecting(withAllRules) });
    expect(view.usage.calls).toBeLessThan(view.cap.calls / 2);
  });

  test("shrinks to what a cap in dollars can reserve, and still finds the gain", async () => {
    const cases = parcels(90).map((row) => ({ ...row, parcel: `${"x ".repeat(500)}${row.parcel}` }));
    const suite = { budget: { usd: 0.5 }, reflector: { price: { input: 20, output: 20 }, maxTokens: 1000 } };
    const run = await optimized({
      answer: reflecting(withAllRules),
      files: { "cases.jsonl": jsonLines(cases) },
      model: { price: { input: 0.1, output: 0.1 }, maxTokens: 8 },
      suite,
    });
    expect(reflectionsOf(run)[0].text.length).toBeLessThan(20_000);
    expect([run.view.ended.verdict, run.view.usage.usd <= 0.5]).toEqual(["better", true]);
  });
});

test("the result names what each change is for, the failures that remain and the answers that look wrong", async () => {
  let doubted;
  const answer = reflecting((request) => {
    doubted ??= casesIn(request, "red")[0];
    const diagnosis = [
      failure(request, "green"),
      failure(request, "blue"),
      `Suspect: ${doubted} | It is pink.`,
      "Suspect: 999 | None.",
    ];
    return `${diagnosis.join("\n")}\n\n${fence(`${rule("green")} ${PROMPT}`)}`;
  });
  const run = await optimized({ answer, suite: { maxExamples: 0 } });
  const { changes, remaining, suspects } = runJson(run.view);
  expect(changes[0]).toMatchObject({ kind: "green goes to red", text: rule("green") });
  expect(changes[1]).toEqual({ kind: "blue goes to red", cases: expect.any(Array) });
  expect(changes).toHaveLength(2);
  expect(remaining.map(({ kind }) => kind)).toEqual(["blue goes to red"]);
  expect(new Set(remaining[0].cases.map((number) => binOf(number - 1)))).toEqual(new Set(["blue"]));
  expect(suspects).toEqual([
    {
      case: doubted,
      place: `cases.jsonl:${doubted}`,
      input: `parcel-${doubted - 1}`,
      expected: "red",
      reason: "It is pink.",
    },
  ]);
  expect(reportFor("report.md", run.view)).toMatch(/green goes to red[\s\S]*Failures that remain[\s\S]*It is pink/);
});

describe("a long prompt keeps the bytes of every line that does not change", () => {
  const lines = Array.from({ length: 60 }, (_, at) => `-  Policy ${at}: don’t guess — ask.  `).join("\n");
  const prompt = `${lines}\n${PROMPT}`;
  const wanted = prompt.replace("Sort the parcel.", `${ALL_RULES}\nSort the parcel.`);
  test.each([
    ["with edits", () => edit("Sort the parcel.", `${ALL_RULES}\nSort the parcel.`)],
    ["with a retyped whole", () => fence(wanted.replaceAll("’", "'").replaceAll("—", "-").replace(/ +/g, " "))],
  ])("%s", async (_, reply) => {
    const run = await optimized({ files: { "sort.md": prompt }, answer: reflecting(reply) });
    expect(winnerOf(run).texts.prompt).toBe(wanted);
  });
});

test.each([
  ["named texts", `Part: system\n${fence(rule("green"))}\n\nPart: user\n${fence(`${rule("blue")} {{parcel}}`)}`],
  ["edits with no name", `${edit("Be a sorter.", rule("green"))}\n${edit("Here:", rule("blue"))}`],
])("one reply changes several parts, with %s", async (_, reply) => {
  const run = await optimized({
    files: { "system.md": "Be a sorter.", "user.md": "Here: {{parcel}}" },
    suite: { prompt: { system: "system.md", user: "user.md" } },
    answer: reflecting(() => reply),
  });
  expect(winnerOf(run).texts).toEqual({ system: rule("green"), user: `${rule("blue")} {{parcel}}` });
});

test("of two prompts that cannot be told apart, the shorter wins, though the longer fixes one more case", async () => {
  const padding = "Be thorough. ".repeat(40);
  let asked = 0;
  // Both prompts get some parcels wrong, and they differ on many.
  const missed = new Map();
  const answer = reflecting(
    () => fence(`${asked++ % 2 ? padding : ""}${ALL_RULES} ${PROMPT}`),
    (request) => {
      if (!request.text.includes(ALL_RULES)) return sort(request);
      const parcel = parcelsIn(request.text).at(-1);
      if (!missed.has(parcel)) missed.set(parcel, missed.size);
      const [from, to] = request.text.includes(padding) ? [5, 9] : [0, 5];
      return missed.get(parcel) >= from && missed.get(parcel) < to ? "lost" : perfect(request);
    },
  );
  const run = await optimized({ answer, suite: { maxExamples: 0, concurrency: 1 } });
  expect(candidatesOf(run).some(({ texts }) => texts.prompt.includes(padding))).toBe(true);
  expect(winnerOf(run).texts.prompt).not.toContain(padding);
});

describe("training cases", () => {
  test("are not quoted where rules do as well", async () => {
    const answer = reflecting(withAllRules, (request) => (showsExample(request) ? perfect(request) : sort(request)));
    const run = await optimized({ answer });
    expect([showsExample({ text: winnerOf(run).texts.prompt }), runJson(run.view).quoted]).toEqual([false, undefined]);
  });

  test("are quoted where only that wins, never with personal data, and the result says so", async () => {
    const cases = parcels(90).map((row, at) => ({
      ...row,
      parcel: `${at % 2 ? `to${at}@example.com ` : ""}${row.parcel}`,
    }));
    const run = await optimized({
      files: { "cases.jsonl": jsonLines(cases) },
      answer: reflecting(useless, learnsFromExamples),
    });
    const quoted = parcelsIn(winnerOf(run).texts.prompt).length;
    expect([run.view.ended.verdict, runJson(run.view).quoted]).toEqual(["better", quoted]);
    expect(outcomeOf(run.view).advice).toContain(`quotes ${quoted} training cases`);
    expect(candidatesOf(run).filter(({ texts }) => texts.prompt.includes("@"))).toEqual([]);
  });

  test.each(["parcel", "expected"])(
    "give no personal data from the column %s to the reflector's prompt",
    async (column) => {
      const cases = parcels(90).map((row, at) => ({ ...row, [column]: `to${at}@example.com ${row[column]}` }));
      const leaks = (request) => fence(`Mail ${/\S+@\S+/.exec(request.text)[0]} first. ${ALL_RULES} ${PROMPT}`);
      const answer = reflecting((request) => (request.messages.length > 1 ? withAllRules(request) : leaks(request)));
      const run = await optimized({ files: { "cases.jsonl": jsonLines(cases) }, answer });
      const written = candidatesOf(run).map(({ texts }) => texts.prompt);
      expect(written).toContain(`${ALL_RULES} ${PROMPT}`);
      expect(written.filter((text) => text.includes("@"))).toEqual([]);
    },
  );
});

test.each([
  [{ maxTokens: 400 }, "examples"],
  [{ name: "qwen2.5:1.5b" }, "examples"],
  [{ name: "Qwen3-30B-A2B" }, "demonstrate"],
  [{ maxTokens: 1000 }, "demonstrate"],
])("with the reflector %j, the first round has the move %s", async (reflector, move) => {
  const user = await project({ answer: reflecting(useless, learnsFromExamples), oneModel: true });
  user.configure({ reflector: { name: "mock", baseUrl: user.endpoint.url, ...reflector } });
  const moves = candidatesOf(await user.optimize()).flatMap((each) => (each.round === 1 ? each.move : []));
  expect(moves.filter((each) => ["examples", "demonstrate"].includes(each))[0]).toBe(move);
});

test.each([
  ["Write to jo.b+x@mail.example.org", true],
  ["Call +44 (20) 7946 0958", true],
  ["Card 4111-1111-1111-1111", true],
  ["My name is Zoë", true],
  ["I live at 12 Mill Lane", true],
  ["password: hunter2", true],
  [`It says sk-${"a1".repeat(12)}`, true],
  ["It came on 2026-03-14, and cost 1,299.99", false],
  ["My PIN is blocked after 3 tries", false],
])("%s holds personal data: %s", (text, holds) => {
  expect(personalDataIn(text).length > 0).toBe(holds);
});

test("a stopped run of release 0.1.0's auto resumes as evolve", async () => {
  const whole = await (await project({ suite: { strategy: "evolve" } })).optimize();
  const user = await project();
  const stopped = await user.optimize({ signal: AbortSignal.abort() });
  const [first, ...rest] = readFileSync(journalIn(stopped.folder), "utf8").split("\n");
  const started = { ...JSON.parse(first), search: undefined, plan: whole.view.started.plan };
  writeFileSync(journalIn(stopped.folder), [JSON.stringify(started), ...rest].join("\n"));
  expect(courseOf(await user.resume(stopped))).toEqual(courseOf(whole));
});
