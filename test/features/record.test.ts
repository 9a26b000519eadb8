import { execFileSync } from "node:child_process";
import { appendFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { text as textOf } from "node:stream/consumers";
import { stringify } from "csv-stringify/sync";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { exactJson } from "../../src/base/large-integers";
import { phraseFinder } from "../../src/base/text/phrase-index";
import { readRows } from "../../src/cases/read-rows";
import { pickCases } from "../../src/features/drafting/pick";
import { startProxy } from "../../src/features/record/proxy";
import { Recording } from "../../src/features/record/recording";
import { upstreamsOf } from "../../src/features/record/services";
import { node } from "../support/cli";
import { serverThat } from "../support/http-server";
import { folderWith, project } from "../support/project";
import { Refusal, serviceThat } from "../support/services";

/** Programs on the real SDKs, recorded against a mock and then replayed. */

const KEY = "made-up-key-of-some-length";
const sdk = (name) => JSON.stringify(createRequire(import.meta.url).resolve(name));
const PROMPT = "const promptFor = (depot) => `You sort parcels at ${depot}.\nAnswer with one bin.`;";
const schema = '{ type: "object", properties: { id: { type: "string" } } }';

/** For each protocol: a client, and a call with a tool, an earlier turn and a setting that Burnish has no key for. */
const CALLS = {
  chat: `new (require(${sdk("openai")}).OpenAI)().chat.completions.create({ model: "gpt-4.1", stream, user: "u1", seed: 4,
    ...(stream && { stream_options: { include_usage: true } }), tools: [{ type: "function", function: { name: "weigh", parameters: ${schema} } }],
    messages: [{ role: "system", content: system }, { role: "user", content: "Hello" }, { role: "assistant", content: "Yes?" }, { role: "user", content: parcel }] })`,
  responses: `new (require(${sdk("openai")}).OpenAI)().responses.create({ model: "gpt-4.1", stream, instructions: system, truncation: "auto",
    tools: [{ type: "function", name: "weigh", strict: false, parameters: ${schema} }], input: [{ role: "user", content: [{ type: "input_text", text: parcel }] }] })`,
  messages: `new (require(${sdk("@anthropic-ai/sdk")}).Anthropic)().messages.create({ model: "claude-sonnet-4-6", stream, max_tokens: 90, metadata: { user_id: "u1" },
    system: [{ type: "text", text: system, cache_control: { type: "ephemeral" } }], tools: [{ name: "weigh", input_schema: ${schema} }], messages: [{ role: "user", content: parcel }] })`,
  gemini: `new (require(${sdk("@google/genai")}).GoogleGenAI)({}).models[stream ? "generateContentStream" : "generateContent"]({ model: "gemini-2.5-flash", contents: parcel,
    config: { systemInstruction: system, topK: 3, tools: [{ functionDeclarations: [{ name: "weigh", parametersJsonSchema: ${schema} }] }] } })`,
};
const application = (call) => `${PROMPT}
(async () => {
  for (const [at, stream] of [false, true].entries()) {
    const [system, parcel] = [promptFor(["Leeds", "Zürich 🙂"][at]) + "\\n\\nToday is day " + at, "parcel-" + at];
    const reply = await ${call};
    if (stream) for await (const _ of reply);
  }
})();`;

const KEYS = { OPENAI_API_KEY: KEY, ANTHROPIC_API_KEY: KEY, GEMINI_API_KEY: KEY };
const cli = (folder, ...words) => node("dist/cli.js", words, folder.root, KEYS);
const linesOf = (folder) =>
  folder
    .read("calls.jsonl")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));

test.each(Object.keys(CALLS))(
  "a program in %s is recorded, and each replayed request is the recorded one",
  async (api) => {
    const service = await serviceThat(() => ({
      text: "red, I think",
      reasoning: "Hm.",
      calls: [["weigh", { id: "7", echo: KEY }]],
    }));
    const folder = folderWith({ "app.cjs": application(CALLS[api]) });
    const recorded = await cli(
      folder,
      "record",
      "--json",
      "--out",
      "calls.jsonl",
      "--base-url",
      service.url,
      "--",
      "node",
      "app.cjs",
    );
    expect([recorded.code, recorded.json().calls, service.refusals]).toEqual([0, 2, []]);
    const sent = service.requests.splice(0);
    expect(JSON.stringify(sent[0].headers)).toContain(KEY);
    expect(linesOf(folder).map(({ version, api, request }) => [version, api, request])).toEqual(
      sent.map(({ body }) => [1, api, body]),
    );
    expect(folder.read("calls.jsonl")).not.toContain(KEY);
    const [whole, streamed] = linesOf(folder).map(({ response }) => JSON.stringify(response));
    for (const reply of [whole, streamed]) expect(reply).toMatch(/"weigh".*id\\?":\\?"7.*\[key\]/);
    expect((await readRows(folder.path("calls.jsonl"))).map(({ values }) => [values.input, values.reply])).toEqual([
      ["parcel-0", "red, I think"],
      ["parcel-1", "red, I think"],
    ]);

    const made = await cli(
      folder,
      "init",
      "app.cjs#promptFor",
      "--data",
      "calls.jsonl",
      "--base-url",
      service.url,
      "--json",
    );
    const { suite, notices } = made.json();
    expect(notices).toEqual([expect.stringContaining("no expected answers")]);
    appendFileSync(suite, "checks: [{ type: contains, value: red }]\n");
    const replayed = await cli(folder, "eval", suite, "--json");
    expect([replayed.json().score, replayed.json().notices]).toEqual([1, undefined]);
    const inOrder = service.requests.toSorted((a, b) => a.text.localeCompare(b.text));
    expect(inOrder.map(({ api, model, body }) => [api, model, body])).toEqual(
      sent.map(({ api, model, body }) => [api, model, body]),
    );
  },
);

describe("burnish record", () => {
  const post = (route) =>
    `fetch(process.env.OPENAI_BASE_URL + "${route}", { method: "POST", body: '{"model": "m", "messages": []}' })`;
  const record = async (folder, service, script, ...flags) =>
    cli(folder, "record", "--out", "calls.jsonl", "--base-url", service.url, ...flags, "--", "node", "-e", script);

  test("exits as the command does, adds to its file, and writes only finished model calls", async () => {
    const answers = ["One.", new Refusal("Slow down", 429), "Two."];
    const service = await serviceThat(() =>
      answers[0] instanceof Refusal ? Promise.reject(answers.shift()) : answers.shift(),
    );
    const folder = folderWith({});
    const script = `(async () => { for (const each of [() => ${post("/chat/completions")}, () => ${post("/embeddings")}, () => ${post("/chat/completions")}]) console.log((await each()).status); process.exitCode = 7; })()`;
    expect(await record(folder, service, script)).toMatchObject({
      code: 7,
      stdout: "200\n404\n429\n",
      stderr: expect.stringMatching(/1 call got no.*Recorded 1 call.*users' data/s),
    });
    await record(folder, service, post("/chat/completions"));
    expect(linesOf(folder).map(({ response }) => response.choices[0].message.content)).toEqual(["One.", "Two."]);
    if (process.platform !== "win32") expect(statSync(folder.path("calls.jsonl")).mode & 0o077).toBe(0);
  });

  test.each([
    [[], ""],
    [["--no-ignore"], "?? calls.jsonl"],
  ])("with %j leaves git's status %j", async (flags, status) => {
    const folder = folderWith({});
    const git = (...words) => execFileSync("git", words, { cwd: folder.root, encoding: "utf8" });
    git("init", "-q");
    await record(folder, await serviceThat(() => "One."), post("/chat/completions"), ...flags);
    expect(git("status", "--short").trim()).toBe(status);
  });

  test("says why nothing was recorded, and never adds to another kind of file", async () => {
    const [folder, service] = [folderWith({}), await serviceThat(() => "One.")];
    expect((await record(folder, service, "0")).stderr).toContain("must take its address from OPENAI_BASE_URL");
    folder.write("calls.jsonl", '{"input": "mine"}');
    expect(await record(folder, service, post("/chat/completions"))).toMatchObject({ code: 2 });
    expect([folder.read("calls.jsonl"), service.requests]).toEqual(['{"input": "mine"}', []]);
  });
});

test("the proxy gives each piece of a stream as it comes, and serves no one who lacks its address", async () => {
  let finish;
  const url = await serverThat((_, response) => {
    response.writeHead(200, { "x-request-id": "r1" }).write("first");
    finish = () => response.end("last");
  });
  const proxy = await startProxy(upstreamsOf({ env: {} }, url), fetch, () => undefined);
  const reply = await fetch(`${proxy.env.OPENAI_BASE_URL}/chat/completions`, { method: "POST", body: "{}" });
  const reader = reply.body.pipeThrough(new TextDecoderStream()).getReader();
  expect([reply.headers.get("x-request-id"), (await reader.read()).value]).toEqual(["r1", "first"]);
  finish();
  expect((await reader.read()).value).toBe("last");
  expect((await fetch(new URL("/guess/openai/models", proxy.env.OPENAI_BASE_URL))).status).toBe(404);
  await proxy.close();
});

describe("the calls of a recording", () => {
  const SOURCE =
    'SORT_PROMPT = f"You sort parcels at {depot}.\\nAnswer with the name of one bin.\\nNever guess at all."\nGREET_PROMPT = "You greet every visitor to the depot."\n';
  const sent = (depot, last = "Never guess at all.") =>
    `You sort parcels at ${depot}.\nAnswer with the name of one bin.\n${last}`;
  const line = (content) =>
    `${JSON.stringify({ version: 1, api: "chat", request: { model: "mock", messages: [{ role: "system", content }] }, expected: "red" })}\n`;

  test("are counted for each prompt, apart from those of another version", async () => {
    const calls = [sent("Leeds"), `Hello.\n${sent("York")}\nBye.`, sent("Hull", "Guess."), "Write a poem."]
      .map(line)
      .join("");
    const listed = (
      await cli(
        folderWith({ "app.py": SOURCE, "calls.jsonl": calls }),
        "find",
        "app.py",
        "--calls",
        "calls.jsonl",
        "--json",
      )
    ).json();
    expect(listed.map(({ name, calls, ofOtherVersion }) => [name, calls, ofOtherVersion])).toEqual([
      ["SORT_PROMPT", 2, 1],
      ["GREET_PROMPT", 0, 0],
    ]);
  });

  test("a phrase is found wherever it stands", () => {
    const phrase = fc.stringMatching(/^[ab]{1,70}$/);
    fc.assert(
      fc.property(fc.array(phrase, { minLength: 1 }), phrase, phrase, (phrases, before, after) => {
        const text = before + phrases[0] + after;
        expect(new Set(phraseFinder(phrases)(text))).toEqual(
          new Set(phrases.flatMap((each, at) => (text.includes(each) ? at : []))),
        );
      }),
      { seed: 3 },
    );
  });

  test.each([
    [sent("Bath"), 0, "sends the prompt as it was measured, in 1 call"],
    [sent("Bath", "Never guess."), 1, 'another text than was measured, in 1 call. It lacks "Never guess at all."'],
    ["Write a poem.", 1, "is in none of 1 call"],
  ])("confirm that the application sends what a suite measures (%#)", async (content, code, message) => {
    const service = await serviceThat(() => "red");
    const body = JSON.stringify({ model: "gpt-4.1", messages: [{ role: "user", content }] });
    const folder = folderWith({
      "app.py": SOURCE,
      "calls.jsonl": line(sent("Leeds")),
      "app.burnish.yaml": "prompt: app.py#SORT_PROMPT\ndata: calls.jsonl\n",
      "app.cjs": `fetch(process.env.OPENAI_BASE_URL + "/chat/completions", { method: "POST", body: ${JSON.stringify(body)} }).then((reply) => reply.text());`,
    });
    const run = await cli(
      folder,
      "record",
      "--out",
      "calls.jsonl",
      "--confirm",
      "app.burnish.yaml",
      "--base-url",
      service.url,
      "--",
      "node",
      "app.cjs",
    );
    expect([run.code, run.stderr]).toEqual([code, expect.stringContaining(message)]);
  });
});

describe("an integer above 2⁵³", () => {
  const [SEED, ID] = ["9007199254740993", "-1234567890123456789"];
  const TEXT = `Sort the parcel.\\n\\nParcel: [${ID}, \\"${ID}\\"]`;
  const MESSAGES = `[{"role":"user","content":"${TEXT}"}]`;
  const CHAT = `{"model":"mock","seed":${SEED},"messages":${MESSAGES},"ids":[${ID},1.5]}`;

  test.each([
    ["chat", "/chat/completions", CHAT],
    ["responses", "/responses", `{"model":"mock","input":"${TEXT}","ids":[${ID}]}`],
    ["messages", "/v1/messages", `{"model":"mock","max_tokens":9,"messages":${MESSAGES},"ids":[${ID}]}`],
    [
      "gemini",
      "/models/mock:generateContent",
      `{"contents":[{"parts":[{"text":"${TEXT}"}]}],"generationConfig":{},"ids":[${ID}]}`,
    ],
  ])("is recorded, sampled and replayed to the digit in %s", async (api, path, body) => {
    const sent = [];
    const baseUrl = await serverThat(async (request, response) => {
      sent.push(await textOf(request));
      response.writeHead(400).end("{}");
    });
    const user = await project({
      model: { baseUrl, api },
      suite: { data: "few.jsonl", checks: ["is-json"] },
    });
    const recording = new Recording(user.path("calls.jsonl"), []);
    recording.add({
      service: "openai",
      path,
      headers: {},
      status: 200,
      request: Buffer.from(body),
      response: Buffer.from("{}"),
    });
    recording.close();
    await pickCases(user.path("calls.jsonl"), { count: 1, out: user.path("few.jsonl") });
    expect(user.read("few.jsonl")).toContain(body);
    await user.evaluate();
    expect(sent[0]).toBe(body);
  });

  test.each([
    ["a.csv", stringify([{ id: 1, request: CHAT }], { header: true })],
    ["a.jsonl", `{"type":"GENERATION","traceId":"t","input":${MESSAGES},"modelParameters":{"seed":${SEED}}}`],
    ["a.jsonl", `{"type":"GENERATION","traceId":"t","input":${MESSAGES},"modelParameters":"{\\"seed\\": ${SEED}}"}`],
    ["a.jsonl", `{"type":"GENERATION","traceId":"t","input":${MESSAGES},"modelParameters":{"seed":"${SEED}"}}`],
  ])("is read from a trace in %s (%#)", async (name, text) => {
    const [{ call }] = await readRows(folderWith({ [name]: text }).path(name));
    expect(exactJson(call.request)).toContain(`"seed":${SEED}`);
  });

  test("is a text of its digits in a column", async () => {
    const [{ values }] = await readRows(
      folderWith({ "a.jsonl": `{"user_id":${ID},"about":[${SEED}],"request":${CHAT}}` }).path("a.jsonl"),
    );
    expect(values).toMatchObject({ user_id: ID, about: [SEED] });
  });
});
