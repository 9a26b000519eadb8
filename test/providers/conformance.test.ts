import { describe, expect, test } from "vitest";
import { providerRequest } from "../../src/providers/models/chat-request";
import { openModel } from "../../src/providers/models/model";
import { resolveAlone } from "../../src/providers/settings/resolve";
import { previewRequest } from "../../src/runner/preview";
import { serverThat } from "../support/http-server";
import { folderWith, project, SUITE } from "../support/project";
import { Refusal, serviceThat } from "../support/services";
import { faultBySdk } from "../support/services/sdk-types";
import { stopAfter, surroundingsWith } from "../support/shell";
import { parcelsIn, sorter } from "../support/sorting-task";

/** Every protocol's adapter goes through the same cases, against mocks that refuse what the providers refuse. */

const KEY = "made-up-key-of-some-length";
const ADAPTERS = [
  ["chat", "deepseek-reasoner"],
  ["chat", "google/gemini-3-flash"],
  ["responses", "gpt-5.6-terra"],
  ["messages", "claude-opus-4-8"],
  ["gemini", "gemini-3-flash"],
];
const user = (content) => ({ role: "user", content });
const HELLO = { messages: [{ role: "system", content: "Be brief. 🙂" }, user("Où ?")] };
const tool = (name) => ({
  name,
  description: "Looks up.",
  parameters: { type: "object", properties: { city: { type: "string" } } },
});

test.each([
  ["chat", { model: "m", messages: [user("Hi")] }, { max_output_tokens: 5 }],
  ["responses", { model: "m", input: [user("Hi")] }, { stop: ["."] }],
  ["responses", { model: "m", input: [user("Hi")] }, { tools: [{ type: "function", function: tool("a") }] }],
  ["messages", { model: "m", max_tokens: 5, messages: [user("Hi")] }, { max_tokens: undefined }],
  ["messages", { model: "m", max_tokens: 5, messages: [user("Hi")] }, { output_config: { effort: "minimal" } }],
  ["gemini", { contents: [{ parts: [{ text: "Hi" }] }] }, { generationConfig: { max_tokens: 5 } }],
])("the SDK's types for %s take %j, and refuse it with %j", (api, body, change) => {
  expect(faultBySdk(api, body)).toBeUndefined();
  expect(faultBySdk(api, { ...body, ...change })).toBeDefined();
});

describe.each(ADAPTERS)("%s, with %s", (api, name) => {
  async function open(answer, setting = {}, key = KEY) {
    const service = await serviceThat(answer, { key: KEY });
    const context = { env: { KEY: key }, fetch, signal: new AbortController().signal };
    const spec = resolveAlone({ name, api, baseUrl: service.url, apiKeyEnv: "KEY", ...setting }, {}, context, ".");
    const notices = [];
    const model = await openModel(spec, { context, notify: (notice) => notices.push(notice), providers: new Map() });
    const ask = (request, signal = context.signal) => model.provider.complete(providerRequest(model, request), signal);
    return { service, ask, notices, last: () => service.requests.at(-1) };
  }

  describe.each([false, true])("with stream: %s", (stream) => {
    test("answers without its reasoning, and counts every kind of token", async () => {
      const written = api === "gemini" ? 0 : 200;
      const usage = { input: 1000, read: 700, written, output: 90, reasoning: 80 };
      const { ask, last, service, notices } = await open(() => ({ text: "Ici 🙂", reasoning: "Hm.", usage }), {
        stream,
      });
      const seen = [];
      expect(await ask({ ...HELLO, onText: (text) => seen.push(text) })).toEqual({
        ...{ text: "Ici 🙂", cutOff: false, inputTokens: 1000, outputTokens: 90 },
        ...{ cachedTokens: 700, cacheWriteTokens: written || undefined, reasoningTokens: 80 },
      });
      expect(last()).toMatchObject({ api, model: name, stream, system: "Be brief. 🙂", text: "Be brief. 🙂Où ?" });
      expect(seen.at(-1)).toBe(stream ? "Ici 🙂" : undefined);
      expect([service.refusals, notices]).toEqual([[], []]);
    });

    test("runs tools over several turns, with the reasoning sent back and MCP's names restored", async () => {
      const turns = [
        {
          reasoning: "First both.",
          calls: [
            ["maps.find", { city: "Zürich" }],
            ["maps_find", { city: "Bern" }],
          ],
        },
        { reasoning: "Then one.", text: "Once more.", calls: [["maps.find", {}]] },
        { text: "Done." },
      ];
      const sentName = (request, own) => request.tools[own === "maps.find" ? 0 : 1];
      const { ask, last, service } = await open(
        (request) => {
          const { calls = [], ...turn } = turns.shift();
          return { ...turn, calls: calls.map(([own, args]) => [sentName(request, own), args]) };
        },
        { stream, reasoningEffort: "low" },
      );
      const [messages, tools, made] = [[...HELLO.messages], [tool("maps.find"), tool("maps_find")], []];
      for (let reply = await ask({ messages, tools }); reply.calls; reply = await ask({ messages, tools })) {
        // The journal and the cache keep a reply as JSON.
        const calls = JSON.parse(JSON.stringify(reply.calls));
        made.push(...calls.map(({ name, args }) => [name, JSON.parse(args)]));
        messages.push({ role: "assistant", content: reply.text, calls });
        messages.push(...calls.map(({ id, args }) => ({ ...user(`Found ${args}`), answers: id })));
      }
      expect(made).toEqual([
        ["maps.find", { city: "Zürich" }],
        ["maps_find", { city: "Bern" }],
        ["maps.find", {}],
      ]);
      expect(last().reasoningBack).toEqual(["First both.", "Then one."]);
      expect(last().results).toEqual(['Found {"city":"Zürich"}', 'Found {"city":"Bern"}', "Found {}"]);
      expect(service.refusals).toEqual([]);
    });

    test("says that a reply was cut off, also where reasoning took it all", async () => {
      const { ask, last } = await open(() => ({ reasoning: "On and on", end: "limit" }), { stream, maxTokens: 16 });
      expect(await ask(HELLO)).toMatchObject({ text: "", cutOff: true, outputTokens: 3 });
      expect(last().limit).toBe(16);
    });

    test("makes a withheld reply that case's error", async () => {
      const { ask } = await open(() => ({ end: "filtered" }), { stream });
      await expect(ask(HELLO)).rejects.toMatchObject({
        fault: "request",
        message: expect.stringContaining("withheld"),
      });
    });
  });

  test.each(["early", "with an error"])(
    "takes a stream that ends %s for a fault to retry, and not for a reply",
    async (breaks) => {
      const { ask } = await open(() => ({ text: "Half of it", breaks }), { stream: true });
      const message = expect.stringMatching(breaks === "early" ? /broke/ : /answered 5\d\d Overloaded/);
      await expect(ask(HELLO)).rejects.toMatchObject({ fault: "transient", message });
    },
  );

  test("takes the tool calls of a case's history, which no model made", async () => {
    const { ask, last } = await open(() => "Done.");
    const turn = (id) => ({ role: "assistant", content: "", calls: [{ id, name: "find", args: "{}" }] });
    const result = (id) => ({ ...user(id), answers: id });
    const messages = [
      user("Hi"),
      turn("functions.find:0"),
      result("functions.find:0"),
      { role: "assistant", content: "So." },
      user("And?"),
    ];
    await ask({
      messages,
      tools: [tool("find")],
      extra: { tool_choice: { type: "function", function: { name: "find" } } },
    });
    expect(last()).toMatchObject({ results: ["functions.find:0"], forcedTool: "find" });
  });

  test("sends a Pydantic model with bounds and a default as its SDK would", async () => {
    const properties = {
      age: { type: "integer", minimum: 0 },
      note: { anyOf: [{ type: "string" }, { type: "null" }], default: null },
    };
    const schema = { type: "object", title: "Person", properties, required: ["age"] };
    const { ask, last, notices } = await open(() => "{}");
    await ask({ ...HELLO, format: { name: "Person", schema, fromCode: true } });
    const strict = { additionalProperties: false, required: ["age", "note"] };
    const closed = {
      additionalProperties: false,
      required: ["age"],
      properties: { age: { description: "{minimum: 0}" } },
    };
    expect(last().schema).toMatchObject({ chat: strict, responses: strict, messages: closed, gemini: schema }[api]);
    expect(notices).toEqual([]);
  });

  test("sends images and PDFs where their marks stand", async () => {
    const folder = folderWith({ "a.png": "picture", "b.pdf": "document" });
    const file = (mark, mime, name) => ({ mark, mime, digest: mark, from: { path: folder.path(name) } });
    const files = [file("[2]", "application/pdf", "b.pdf"), file("[1]", "image/png", "a.png")];
    const { ask, last } = await open(() => "Seen.");
    await ask({ messages: [{ ...user("See [1] [2]\n"), files }] });
    expect(last().files).toEqual([
      { mime: "image/png", data: btoa("picture") },
      { mime: "application/pdf", data: btoa("document") },
    ]);
    expect(last().text).toBe("See ");
  });

  test("sends the effort and the model's headers", async () => {
    const { ask, last, service } = await open(() => "Yes.", {
      reasoningEffort: "high",
      headers: { "X-Team": "search" },
    });
    await ask(HELLO);
    expect(last()).toMatchObject({ effort: "high", headers: { "x-team": "search" } });
    expect(service.refusals).toEqual([]);
  });

  test("drops a temperature that the model refuses, and says so once", async () => {
    const refusing = ({ temperature }) => {
      if (temperature !== undefined) throw new Refusal("temperature is not supported with this model");
      return "Yes.";
    };
    const { ask, notices, service } = await open(refusing, { temperature: 0.3 });
    expect([(await ask(HELLO)).text, (await ask(HELLO)).text]).toEqual(["Yes.", "Yes."]);
    expect([notices, service.refusals.length]).toEqual([[`${name} refuses "temperature", so it is left out.`], 1]);
  });

  test.each([
    [new Refusal("Slow down", 429, { headers: { "retry-after": "7" } }), { fault: "limited", waitMs: 7000 }],
    [new Refusal("The request timed out", 504), { fault: "transient", lost: true }],
    [new Refusal("Overloaded", 529), { fault: "transient", busy: true }],
    [new Refusal("prompt is too long"), { fault: "too-long" }],
    [new Refusal("Your credit balance is too low"), { fault: "fatal" }],
    [new Refusal("No such model", 404), { fault: "fatal" }],
  ])("classifies %s", async (refusal, error) => {
    const { ask } = await open(() => Promise.reject(refusal));
    await expect(ask(HELLO)).rejects.toMatchObject({ ...error, message: expect.stringContaining(refusal.message) });
  });

  test("reports a wrong key without quoting it", async () => {
    const { ask } = await open(() => "No.", {}, "another-made-up-key");
    await expect(ask(HELLO)).rejects.toMatchObject({
      code: "bad-key",
      message: expect.stringContaining("The key [key] is wrong"),
    });
  });

  test("follows no redirect to another origin", async () => {
    const elsewhere = await serviceThat(() => "Got it.");
    const baseUrl = await serverThat((request, response) =>
      response.writeHead(307, { location: new URL(request.url, elsewhere.url).href }).end(),
    );
    const { ask } = await open(() => "No.", { baseUrl });
    await expect(ask(HELLO)).rejects.toMatchObject({ fault: "fatal", message: expect.stringContaining("redirects") });
    expect([elsewhere.requests, elsewhere.refusals]).toEqual([[], []]);
  });

  test("takes a page of HTML for a broken reply", async () => {
    const { ask } = await open(() => "No.", { baseUrl: await serverThat((_, response) => response.end("<html>")) });
    await expect(ask(HELLO)).rejects.toMatchObject({ fault: "transient" });
  });

  test("ends a call at Stop", async () => {
    const stop = new AbortController();
    const { ask } = await open(() => new Promise(() => stop.abort()));
    await expect(ask(HELLO, stop.signal)).rejects.toThrow();
  });

  test("serves the task model, the judge and the reflector of a search, which resumes, and previews what it sends", async () => {
    const service = await serviceThat((request) =>
      request.role === "judge" ? '{"reason": "Fine.", "pass": true}' : sorter(request),
    );
    const checks = ["equals", { type: "llm-rubric", value: "Short" }];
    const user = await project({
      model: { name, api, baseUrl: service.url },
      suite: { checks, budget: { calls: 900 } },
    });
    const stopped = await user.optimize({ cache: false, ...stopAfter(90) });
    const resumed = await user.resume(stopped);
    expect(resumed.view.ended.verdict).toBe("better");
    expect(new Set(service.requests.map((request) => `${request.role} ${request.api}`))).toEqual(
      new Set([`task ${api}`, `judge ${api}`, `reflector ${api}`]),
    );
    expect(service.refusals).toEqual([]);
    const [sent] = service.requests;
    const preview = await previewRequest(
      user.path(SUITE),
      { case: parcelsIn(sent.text)[0] + 1 },
      surroundingsWith().platform,
    );
    expect(preview.api).toBe(api);
    expect(preview.request).toEqual(sent.body);
  });
});
