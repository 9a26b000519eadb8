import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { supplyOf } from "../../src/features/audit/suite-variables";
import { labelInto } from "../../src/features/drafting/drafts";
import { label } from "../../src/features/drafting/labelling";
import { pickCases } from "../../src/features/drafting/pick";
import { chat, rate } from "../../src/features/playground";
import { outcomeOf } from "../../src/reports/status";
import { loadSuite } from "../../src/suite/load";
import { burnish } from "../support/cli";
import { isPlan } from "../support/drafting";
import { failure, materialOf } from "../support/endpoint";
import { bestResultsOf, folderWith, project, SUITE } from "../support/project";
import { binOf, jsonLines, perfect, sorter } from "../support/sorting-task";

const WORDS = "box tube sack crate flat drum reel tin".split(" ");
const SYSTEM = "You sort parcels at {{depot}}. Name one bin.";
const recorded = (at, reply, more = {}) => ({
  version: 1,
  api: "chat",
  request: {
    model: "mock",
    seed: 4,
    messages: [
      { role: "system", content: SYSTEM.replace("{{depot}}", "Leeds") },
      { role: "user", content: `${WORDS[at % 8]} parcel-${at}` },
    ],
    ...more,
  },
  response: { choices: [{ message: typeof reply === "string" ? { content: reply } : reply }] },
});
/** The application is wrong about every green parcel. */
const CALLS = Array.from({ length: 300 }, (_, at) => recorded(at, binOf(at) === "green" ? "red" : binOf(at)));
const teaching = (teach) => (request) => (request.model === "teacher" ? teach(request) : sorter(request));
const withLog = (rows, { prompt = SYSTEM, teach = perfect, suite } = {}) =>
  project({
    answer: teaching(teach),
    files: { "sort.md": prompt, "cases.jsonl": jsonLines(rows) },
    suite,
  });
const labelled = (user, count = 30) =>
  label(user.path(SUITE), { count, teacher: "teacher", cache: true }, shellOf(user));
const shellOf = (user) => user.shell({ defaults: { baseUrl: user.endpoint.url } });
const env = (user) => ({ OPENAI_BASE_URL: user.endpoint.url });

test("a teacher labels a sample of recorded calls, which then replay, and the verdict says who checked", async () => {
  const user = await withLog(CALLS);
  expect((await burnish(user, `eval ${SUITE}`)).stderr).toContain('"burnish label"');
  const run = await burnish(
    user,
    `label ${SUITE} --count 90 --out new.jsonl --teacher teacher --update --json`,
    env(user),
  );
  const cases = run.json();
  expect([run.code, cases.length, user.endpoint.requests.splice(0).length]).toEqual([0, 90, 90]);
  for (const { input, expected, reply, difficulty } of cases) {
    expect(expected).toBe(perfect({ text: input }));
    expect(difficulty).toBe(reply === expected ? "usual" : "disputed");
  }
  expect(new Set(cases.map(({ expected }) => expected)).size).toBe(3);
  expect(parse(user.read(SUITE))).toMatchObject({
    data: "new.jsonl",
    unlabelled: "cases.jsonl",
    checks: ["normalized"],
  });

  user.write("new.jsonl", user.read("new.jsonl").replace('"labelled_by":"model"', '"labelled_by":"person"'));
  const { view } = await user.evaluate();
  expect(user.endpoint.requests.every(({ seed }) => seed === 4)).toBe(true);
  expect(view.ended.labels).toEqual({ checked: 1, of: 90 });
  expect(outcomeOf(view).detail).toContain("a person checked 1 of these 90");
});

test("labelling more adds other cases, and keeps the lines that are there", async () => {
  const user = await withLog(CALLS, { suite: { teacher: { name: "teacher" } } });
  const more = () => labelInto(user.path(SUITE), 20, shellOf(user));
  await more();
  const first = user.read("sort.labelled.jsonl");
  await more();
  expect(user.read("sort.labelled.jsonl").startsWith(first)).toBe(true);
  expect(new Set((await loadSuite(user.path(SUITE))).cases.map(({ input }) => input)).size).toBe(40);
});

describe("a plain log", () => {
  const LOG = Array.from({ length: 5000 }, (_, at) => ({
    id: `r-${at.toString(36)}x`,
    request:
      at % 100 === 0
        ? `${WORDS[(at / 100) % 8]} and ${WORDS[Math.floor(at / 800)]} parcel-${at}`
        : "Where is parcel-3?",
    reply: at % 2 ? "red" : "Red.",
  }));

  test("is picked from by what was asked, and not by its ids", async () => {
    const folder = folderWith({ "log.jsonl": jsonLines(LOG) });
    const { rows, by } = await pickCases(folder.path("log.jsonl"), { count: 40, out: folder.path("few.jsonl") });
    expect([by, new Set(rows.map(({ request }) => request)).size]).toEqual([["request"], 40]);
  });

  test("has its input found, and its reply kept as a baseline even where the suite took it for the answer", async () => {
    const user = await withLog(LOG, { prompt: "Name one bin.", suite: { expected: "reply" } });
    const { rows, settingsFor } = await labelled(user);
    expect(settingsFor(user.path("new.jsonl"))).toMatchObject({ input: "request", expected: "expected" });
    expect(rows.filter(({ request, expected }) => expected !== perfect({ text: request }))).toEqual([]);
    expect(rows.every(({ reply }) => /^red/i.test(reply))).toBe(true);
  });

  test("gives users' complaints a share of the sample", async () => {
    const rows = Array.from({ length: 400 }, (_, at) => ({
      input: `parcel-${at}`,
      reply: "red",
      rating: at % 50 === 7 ? "down" : "",
    }));
    const { cases } = await labelled(await withLog(rows, { prompt: "Name one bin." }), 20);
    expect(cases.filter(({ rating }) => rating === "down")).toHaveLength(5);
  });

  test("with no replies has the teacher show what kind of answer the prompt gets", async () => {
    const rows = Array.from({ length: 20 }, (_, at) => ({ input: `parcel-${at}` }));
    const teach = (request) =>
      JSON.stringify({ bin: perfect(request), why: "It is the one that this parcel has always gone to." });
    const { cases, settingsFor } = await labelled(await withLog(rows, { prompt: "Reply in JSON.", teach }), 6);
    expect([cases[0].expected, settingsFor("a.jsonl").checks]).toEqual([
      { bin: perfect({ text: cases[0].input }) },
      ["fields"],
    ]);
  });
});

test("where the teacher fails on some cases, those stay without a label and the cause is told", async () => {
  const teach = (request) =>
    perfect(request) === "blue" ? failure(400, { message: "Not that one" }) : perfect(request);
  const { cases, notices, interrupted } = await labelled(await withLog(CALLS, { teach }));
  const lacking = cases.filter(({ difficulty }) => difficulty === "unchecked");
  expect(lacking.map(({ input, expected }) => [perfect({ text: input }), expected])).toEqual(
    lacking.map(() => ["blue", ""]),
  );
  expect([lacking.length > 0, interrupted]).toEqual([true, true]);
  expect(notices.join()).toMatch(/No label was given to \d+ cases.*Not that one/);
});

test("calls of tools are labelled with the calls that the teacher makes", async () => {
  const tools = [{ type: "function", function: { name: "weigh", parameters: { type: "object" } } }];
  const called = { content: null, tool_calls: [{ id: "1", function: { name: "weigh", arguments: "{}" } }] };
  const teach = (request) =>
    perfect(request) === "red" ? { calls: [[request.tools[0].function.name, { kg: 1 }]] } : "Done";
  const user = await withLog(
    CALLS.slice(0, 6).map((_, at) => recorded(at, called, { tools })),
    { teach },
  );
  const { cases, settingsFor } = await labelled(user, 6);
  expect(cases.slice(0, 2).map(({ expected, difficulty }) => [expected, difficulty])).toEqual([
    [[{ name: "weigh", args: { kg: 1 } }], "usual"],
    [[], "disputed"],
  ]);
  expect(settingsFor("a.jsonl").checks).toEqual(["tool-calls"]);
});

describe("free text", () => {
  const PROSE = CALLS.slice(0, 12).map((_, at) =>
    recorded(at, `This one, number ${at}, goes to the far end of the hall.`),
  );

  test("gets criteria in place of labels, for one call", async () => {
    const teach = (request) => (isPlan(request) ? '{"answer": "text", "rules": ["Names a bin", "Is brief"]}' : "no");
    const user = await withLog(PROSE, { teach });
    const { rows, settingsFor, usage } = await labelled(user, 10);
    expect([rows.length, usage.calls, rows.some((row) => "expected" in row)]).toEqual([10, 1, false]);
    expect(settingsFor("a.jsonl").checks).toEqual([
      { type: "llm-pairwise", against: "reply", value: "- Names a bin\n- Is brief" },
    ]);
  });

  test("with no labels is judged against the logged reply, in both orders", async () => {
    const user = await withLog(PROSE.slice(0, 1));
    user.endpoint.answer = ({ role }) => (role === "judge" ? '{"better": "A"}' : "red");
    const [{ score }] = bestResultsOf(await user.evaluate());
    const judged = user.endpoint.requests.filter(({ role }) => role === "judge").map(materialOf);
    const logged = PROSE[0].response.choices[0].message.content;
    expect([score, judged.map(({ outputA }) => outputA).sort()]).toEqual([0.5, [logged, "red"]]);
    expect(user.events.map(({ message }) => message)).toContainEqual(
      expect.stringContaining("with the logged reply. 50% is a tie"),
    );
  });
});

test("a blank row is left out, and a misspelled label is pointed out", async () => {
  const rows = [...Array(12).keys()].map((at) => ({ input: `mail ${at}`, expected: at % 2 ? "billing" : "sales" }));
  const user = await withLog([...rows, { input: "mail", expected: "biling" }, { input: "", expected: " " }], {
    prompt: "Route it.",
  });
  const { cases, notices } = await loadSuite(user.path(SUITE));
  expect([cases.length, notices]).toEqual([
    13,
    ['The answer "biling", on line 13 of the cases, may be a slip for "billing".'],
  ]);
});

test("data that is partly labelled keeps its own labels beside the teacher's", async () => {
  const rows = Array.from({ length: 12 }, (_, at) => ({ input: `parcel-${at}`, expected: at < 8 ? binOf(at) : "" }));
  const user = await withLog(rows, { prompt: "You sort parcels. Name one bin." });
  await burnish(user, `label ${SUITE} --out new.jsonl --teacher teacher --update`, env(user));
  const { view } = await user.evaluate();
  expect([view.cases.size, view.ended.labels]).toEqual([12, { checked: 8, of: 12 }]);
});

test("a sample of a chat log keeps the logged reply and the ids", async () => {
  const rows = CALLS.slice(0, 30).map(({ request, response }) => ({
    messages: request.messages,
    response: response.choices[0].message.content,
    userId: "u1",
  }));
  const user = await withLog(rows);
  await burnish(user, `label ${SUITE} --out new.jsonl --teacher teacher --update`, env(user));
  const { cases, notices } = await loadSuite(user.path(SUITE));
  expect(cases.map(({ values }) => [values.reply, values.userId])).toEqual(
    rows.map(({ response }) => [response, "u1"]),
  );
  expect(cases.filter(({ values }) => values.difficulty === "disputed")).toHaveLength(10);
  expect(notices.join()).not.toContain("recorded on");
});

test("a suite of recorded calls can be chatted with and rated, and its variables get no warning", async () => {
  const user = await withLog(CALLS.slice(0, 6).map((line) => ({ ...line, expected: "red" })));
  const history = [
    { role: "user", content: "parcel-1" },
    { role: "assistant", content: "green" },
  ];
  const turn = { fields: {}, history, message: "parcel-2" };
  const [{ values, text }] = await chat(user.path(SUITE), [turn], new Map(), shellOf(user));
  const messages = [CALLS[0].request.messages[0], ...history, { role: "user", content: "parcel-2" }];
  expect(user.endpoint.requests).toMatchObject([{ seed: 4, messages }]);
  await rate(user.path(SUITE), { values, reply: text, rating: "up", comment: "", group: "bins" });
  const suite = await loadSuite(user.path(SUITE));
  expect(suite.program.request({}, suite.cases[6]).messages).toEqual(messages);
  expect(await supplyOf(suite)).toBeUndefined();
});
