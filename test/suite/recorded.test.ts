import { stringify } from "csv-stringify/sync";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readRows } from "../../src/cases/read-rows";
import { countCalls } from "../../src/features/record/count-calls";
import { findAll } from "../../src/prompts/find";
import { templateMatcher } from "../../src/prompts/templates/match";
import { render } from "../../src/prompts/templates/template";
import { previewRequest } from "../../src/runner/preview";
import { loadSuite } from "../../src/suite/load";
import { callsOf } from "../../src/suite/recorded/calls-of";
import { recordedCallsFor } from "../../src/worker/inspect/recorded-calls";
import { node } from "../support/cli";
import { applyBest, folderWith, project, SUITE } from "../support/project";
import { surroundingsWith } from "../support/shell";
import { jsonLines, parcels, rule } from "../support/sorting-task";

/** Suites whose cases are recorded calls. */

const call = (messages, more = {}, line = {}) => ({
  version: 1,
  api: "chat",
  request: { model: "mock", messages, ...more },
  ...line,
});
const [system, user] = ["system", "user"].map((role) => (content) => ({ role, content }));
const sorting = ({ parcel, expected }) =>
  call([user(`Sort the parcel.\n\nParcel: ${parcel}\n`)], { seed: 4 }, { expected });
const withCalls = (lines, { files, ...options } = {}) =>
  project({ files: { "cases.jsonl": jsonLines(lines), ...files }, ...options });
const noticesOf = ({ events }) => events.flatMap((event) => (event.type === "notice" ? event.message : []));

test("a search changes only the prompt's text, and the calls still serve once its winner is applied", async () => {
  const owner = await withCalls(parcels(90).map(sorting));
  const run = await owner.optimize();
  expect(run.view.ended.verdict).toBe("better");
  const task = owner.endpoint.requests.filter(({ role }) => role === "task");
  expect(new Set(task.map(({ text, url, headers, role, messages, ...rest }) => JSON.stringify(rest)))).toEqual(
    new Set(['{"model":"mock","seed":4}']),
  );
  await applyBest(run);
  await owner.evaluate({ cache: false });
  expect(owner.endpoint.requests.at(-1).text).toContain(rule("green"));
  expect(owner.endpoint.requests.at(-1).text).toMatch(/\n\nParcel: parcel-\d+\n$/);
  expect(noticesOf(owner)).toContainEqual(expect.stringMatching(/^90 recorded calls.*an earlier version/));
});

describe("a recorded call", () => {
  async function loaded(source, lines, suite = {}) {
    const owner = await withCalls(lines, {
      files: { "app.py": source },
      suite: { prompt: "app.py#PROMPT", checks: ["is-json"], ...suite },
    });
    const { program, cases, notices } = await loadSuite(owner.path(SUITE));
    return {
      cases,
      notices,
      sent: (text) => program.request(text ? { prompt: text } : {}, cases[0]).recorded.body.messages,
    };
  }

  test.each([
    [
      "is formatted",
      'PROMPT = "Reply as {{\\"bin\\": 1}} for {depot}."',
      'Reply as {"bin": 1} for Leeds.',
      "Say {{}} at {depot}.",
      "Say {} at Leeds.",
    ],
    [
      "keeps its braces",
      'PROMPT = "Reply as {{\\"bin\\": 1}} to the user."',
      'Reply as {{"bin": 1}} to the user.',
      "Say {{}}.",
      "Say {{}}.",
    ],
    [
      "has no braces yet, and is formatted",
      'PROMPT = "You sort parcels by bin."\nsent = (PROMPT + " At {depot}.").format(depot="Leeds")',
      "You sort parcels by bin. At Leeds.",
      "Say {{}}.",
      "Say {}. At Leeds.",
    ],
    [
      "is dedented and trimmed",
      'PROMPT = """\n    Sort the parcel.\n      Be brief.\n    Go.\n"""',
      "Sort the parcel.\n  Be brief.\nGo.",
      "\n    Sort.\n    Now.\n",
      "Sort.\nNow.",
    ],
    [
      "stands among other text",
      'PROMPT = "You sort parcels by bin."',
      "Today is Monday.\nYou sort parcels by bin.\nFound: a note",
      "New.",
      "Today is Monday.\nNew.\nFound: a note",
    ],
    [
      "has a value twice",
      'PROMPT = "At {depot}, and only at {depot}: sort."',
      "At A, B, and only at A, B: sort.",
      "{depot} or {depot}",
      "A, B or A, B",
    ],
  ])("whose prompt %s is replayed so", async (_, source, recorded, candidate, filled) => {
    const { sent } = await loaded(source, [call([system(recorded), user("Hi")])]);
    expect([sent(), sent(candidate)]).toEqual([
      [system(recorded), user("Hi")],
      [system(filled), user("Hi")],
    ]);
  });

  const SOURCE = 'PROMPT = """You sort parcels at {depot}.\nAnswer with the name of one bin.\nBe brief."""';
  const at = (depot, end = "Be brief.") =>
    system(`You sort parcels at ${depot}.\nAnswer with the name of one bin.\n${end}`);

  test("shows the reflector its variables, its message and its tool turns, and never takes its reply for the answer", async () => {
    const turns = [
      {
        role: "assistant",
        content: null,
        tool_calls: [{ id: "1", type: "function", function: { name: "weigh", arguments: "{}" } }],
      },
      { role: "tool", tool_call_id: "1", content: "3 kg" },
    ];
    const response = { choices: [{ message: { content: "red" } }] };
    const lines = [call([at("Leeds"), user("Hi"), ...turns], {}, { response }), call([at("York"), user("Ho")])];
    const { cases, sent } = await loaded(SOURCE, lines);
    expect(cases[0].input).toBe(
      'depot: Leeds\ninput: Hi\nhistory: [{"role":"assistant","content":"weigh({})"},{"role":"tool","content":"3 kg"}]',
    );
    expect([cases[0].expected, sent().slice(2)]).toEqual([undefined, turns]);
    expect((await loaded(SOURCE, lines, { expected: "reply" })).cases[0].expected).toBe("red");
  });

  test("of another version of the prompt is told from one of another prompt", async () => {
    const { cases, notices } = await loaded(
      SOURCE,
      [at("Leeds"), at("York", "Be kind."), system("Write a poem.")].map((each) => call([each, user("Hi")])),
    );
    expect([cases.length, notices]).toEqual([
      1,
      [
        expect.stringMatching(/line 2: left out, since another version/),
        expect.stringMatching(/line 3: left out, since the prompt was not sent/),
      ],
    ]);
  });

  test.each(["Plan for {project}.", "Plan for {project}"])(
    "in a framework's own text shows where %j ends",
    async (template) => {
      const wrapped = (text) => user(`Task: ${text}\n\nThis is vital. Do your best.`);
      const lines = ["a kettle.\nA red one", "tea"].map((project) =>
        call([wrapped(template.replace("{project}", project))]),
      );
      const { cases, sent } = await loaded(`PROMPT = f"${template}"`, lines);
      expect(cases.map(({ values }) => values.project)).toEqual(["a kettle.\nA red one", "tea"]);
      expect(sent("Plan for {project}. Be brief.")).toEqual([wrapped("Plan for a kettle.\nA red one. Be brief.")]);
    },
  );

  test("is left out if its variables could be split in two ways", async () => {
    const source = 'PROMPT = "Use this: {context}\\nQuestion: {question}"';
    const lines = ["A note.", "Question: Why?\nQuestion: How?"].map((context) =>
      call([user(`Use this: ${context}\nQuestion: Where?`)]),
    );
    const { cases, notices } = await loaded(source, lines);
    expect([cases.map(({ values }) => values.question), notices]).toEqual([
      ["Where?"],
      [expect.stringMatching(/line 2: left out.*not clear where each ends/)],
    ]);
  });

  test("that only quotes the prompt, or has no reply to expect, is pointed out", async () => {
    const lines = [call([at("Leeds"), user("Hi")]), call([user(`Grade this: ${at("York").content}`)])];
    const response = { choices: [{ message: { content: "red" } }] };
    const { notices } = await loaded(SOURCE, [{ ...lines[0], response }, lines[1]], { expected: "reply" });
    expect(notices).toEqual([
      expect.stringContaining("system and user messages"),
      expect.stringContaining("of 1 call"),
    ]);
  });

  test.each([
    [SOURCE, [call([system("Write a poem.")])], /No recorded call holds the prompt/],
    ['PROMPT = f"You sort parcels at {depot}{gate}. Go."', [call([user("Hi")])], /two variables with nothing between/],
    [SOURCE, [{ ...call([at("Leeds")]), version: 2 }], /version 2 of the format/],
  ])("that cannot be replayed is refused (%#)", async (source, lines, error) => {
    await expect(loaded(source, lines)).rejects.toThrow(error);
  });

  const previewed = async (line, options, overrides) => {
    const owner = await withCalls([], { files: { "cases.jsonl": line }, ...options });
    return previewRequest(owner.path(SUITE), { overrides }, surroundingsWith().platform);
  };
  const LINE = JSON.stringify(sorting(parcels(1)[0]));

  test.each(["CALL", "[\nCALL\n]"])(
    "in %j keeps a number that Python wrote, and gets a limit under a cap in dollars",
    async (file) => {
      const line = LINE.replace('"seed":4', '"temperature":1.0').replace('"version":1', '"version":1.0');
      const { request } = await previewed(file.replace("CALL", line), {
        model: { price: { input: 1, output: 1 } },
        suite: { budget: { usd: 5 } },
      });
      expect(request).toMatchObject({ temperature: 1, max_completion_tokens: 8192 });
    },
  );

  test.each([
    [{ api: "messages" }, "https://api.anthropic.com/v1"],
    [{ service: "azure" }, "http://127.0.0.1:2/openai/v1"],
    [{ service: "openai" }, "http://127.0.0.1:1/v1"],
  ])("with %j goes to its own service", async (line, address) => {
    const owner = await withCalls([{ ...JSON.parse(LINE), ...line }]);
    owner.write(SUITE, "prompt: sort.md\ndata: cases.jsonl\n");
    const env = { OPENAI_BASE_URL: "http://127.0.0.1:1/v1", AZURE_OPENAI_ENDPOINT: "http://127.0.0.1:2" };
    const { stdout } = await node("dist/cli.js", ["preview", SUITE, "--json"], owner.root, env);
    expect(JSON.parse(stdout).baseUrl).toBe(address);
  });

  test("goes to no model that would be sent something else", async () => {
    await expect(previewed(LINE, {}, { model: "local" })).rejects.toThrow(/recorded in Chat Completions/);
  });
});

test("whatever fills a template is found again so that it renders the same text", () => {
  const template = { variables: ["a", "b"].map((column) => ({ token: `{${column}}`, column })), doubledBraces: false };
  const text = "Sort this: {a}\nBy that: {b}\nAnswer.";
  const value = fc
    .array(fc.constantFrom("\nBy that: ", "\nAnswer.", "Sort this: ", "{b}", "é🙂", "$&", " "))
    .map((pieces) => pieces.join(""));
  fc.assert(
    fc.property(value, value, (a, b) => {
      const sent = render(text, template, { a, b });
      const { start, end, values } = templateMatcher(text, template)(sent);
      expect([start, end, render(text, template, values)]).toEqual([0, sent.length, sent]);
    }),
    { seed: 1, numRuns: 200 },
  );
});

describe("a log whose rows are requests", () => {
  const SOURCE = 'PROMPT = f"You sort parcels at {depot}. Answer with one bin."';
  const PLAIN = 'PROMPT = "You sort parcels at Leeds. Answer with one bin."';
  const sent = "You sort parcels at Leeds. Answer with one bin.";
  const body = { model: "mock", temperature: 0.5, messages: [system(sent), user("box")] };
  const table = (rows) => stringify(rows, { header: true });
  const opened = (source, name, text) =>
    project({
      files: { "app.py": source, [name]: text },
      suite: { prompt: "app.py#PROMPT", data: name, checks: ["is-json"] },
    });

  test.each([
    ["a.jsonl", jsonLines([body, { ...body, messages: [user("Hi")] }, body])],
    ["a.json", JSON.stringify([body, body])],
    ["a.jsonl", jsonLines([body.messages, body.messages])],
    ["a.csv", table([body, body])],
    ["a.jsonl", jsonLines(Array(2).fill({ model: "claude-x", system: sent, messages: [user("box")] }))],
    ["a.jsonl", jsonLines(Array(2).fill({ model: "m", instructions: sent, input: "box" }))],
    ["a.jsonl", jsonLines(Array(2).fill({ model: "m", contents: [{ parts: [{ text: sent }] }] }))],
  ])("is counted in %s (%#)", async (name, text) => {
    const folder = folderWith({ "app.py": SOURCE, [name]: text });
    const counts = await recordedCallsFor({ file: folder.path("app.py"), sheets: [{ text: SOURCE }] }, [
      folder.path(name),
    ]);
    const [{ slot }] = await findAll(folder.path("app.py"), SOURCE);
    const found = await countCalls([{ file: folder.path("app.py"), slot }], folder.path(name));
    expect(found).toEqual({ counts: [{ calls: 2, ofOtherVersion: 0 }], notices: [] });
    // The lens looks only into files of objects.
    expect(counts.get("PROMPT")?.calls).toBe(text.startsWith('[{"role"') ? undefined : 2);
  });

  test.each([
    ["a.jsonl", jsonLines([body])],
    ["a.csv", table([body])],
    ["a.csv", table([body]).replace(/.*/, (header) => header.toUpperCase())],
  ])("is replayed from %s with its settings, where no column fills a variable (%#)", async (name, text) => {
    const owner = await opened(SOURCE, name, text);
    const { program, cases } = await loadSuite(owner.path(SUITE));
    expect(program.request({}, cases[0]).recorded.body).toEqual(body);
    const rows = await readRows(owner.path(name), { parsesMessages: true });
    expect(await callsOf({ file: owner.path("app.py"), name: "PROMPT" }, rows)).toHaveLength(1);
  });

  test("says so if some sent another prompt", async () => {
    const owner = await opened(PLAIN, "a.jsonl", jsonLines([body, { ...body, messages: [user("Hi")] }]));
    expect((await loadSuite(owner.path(SUITE))).notices[0]).toMatch(/^1 logged request, the first on line 2: another/);
  });

  test("in a table keeps the assistant's answer where no other is given", async () => {
    const messages = [user("box"), { role: "assistant", content: "red" }];
    const owner = await opened(PLAIN, "a.csv", table(["", "blue"].map((expected) => ({ messages, expected }))));
    const { cases } = await loadSuite(owner.path(SUITE));
    expect(cases.map(({ input, expected }) => [input, expected])).toEqual([
      ["box", "red"],
      ["box", "blue"],
    ]);
  });

  test("in a table stays a text for a prompt that has it as a variable", async () => {
    const owner = await opened('PROMPT = f"Sum up this chat: {messages}"', "a.csv", table([body]));
    const { program, cases } = await loadSuite(owner.path(SUITE));
    expect(program.request({}, cases[0]).messages).toEqual([
      user(`Sum up this chat: ${JSON.stringify(body.messages)}`),
    ]);
  });

  test.each([
    ["[{'role': 'user', 'content': 'box'}]", "a.csv:2: These messages are written as Python prints them"],
    ['[{"role": "user", "content": "bo', "a.csv:2: These messages are not JSON"],
  ])("in a table is refused if a cell is %s", async (messages, error) => {
    const owner = await opened(PLAIN, "a.csv", table([{ id: 1, messages }]));
    await expect(loadSuite(owner.path(SUITE))).rejects.toThrow(error);
  });
});
