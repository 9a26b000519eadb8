import { readFileSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { previewRequest } from "../../src/runner/preview";
import { layOut } from "../../src/runner/preview/layout";
import { journalIn } from "../../src/runs/store";
import { bestOf } from "../../src/runs/view";
import { burnish } from "../support/cli";
import { project, SUITE } from "../support/project";
import { serviceThat } from "../support/services";
import { stopAfter, surroundingsWith } from "../support/shell";
import { few, jsonLines, parcels, perfect } from "../support/sorting-task";

/** Which protocol a model is called in, and what each is sent. */

async function previewed(model, { suite, files, overrides } = {}) {
  const user = await project({ files: { ...few, ...files }, suite: { model, ...suite }, oneModel: true });
  return previewRequest(user.path(SUITE), { overrides }, surroundingsWith().platform);
}
const GATEWAY = "https://gateway.example/v1";
const responsesCall = {
  files: {
    "app.py":
      'from openai import OpenAI\nSYSTEM = "Sort the parcel into a bin."\ndef sort(parcel):\n    return OpenAI().responses.create(model="gpt-4.1", instructions=SYSTEM, input=parcel)\n',
  },
  suite: { prompt: "app.py#SYSTEM", call: "app.py#sort" },
};

describe("the protocol", () => {
  test.each([
    ["gpt-4.1", "chat"],
    ["gpt-5-mini", "chat"],
    ["gpt-5.6-terra", "responses"],
    ["gpt-5-pro", "responses"],
    ["claude-sonnet-4-6", "messages"],
    ["gemini-2.5-flash", "gemini"],
    ["bedrock:us.anthropic.claude-sonnet-4-6", "messages"],
    ["vertex:claude-haiku-4-5@20251001", "messages"],
    ["vertex:gemini-3-flash", "gemini"],
    ["openrouter:anthropic/claude-sonnet-4.6", "chat"],
    [{ name: "claude-sonnet-4-6", baseUrl: GATEWAY }, "chat"],
    [{ name: "gpt-5-codex", baseUrl: GATEWAY }, "responses"],
    [{ name: "claude-sonnet-4-6", api: "chat" }, "chat"],
    [{ name: "claude-sonnet-4-6", extra: { frequency_penalty: 1 } }, "chat"],
    [{ name: "claude-sonnet-4-6", responseFormat: "json_object" }, "chat"],
    [{ name: "gpt-5.6-terra", stop: "." }, "chat"],
    [{ name: "gpt-5.4-mini", maxTokens: 8 }, "chat"],
  ])("of %j is %s", async (model, api) => {
    expect((await previewed(model)).api).toBe(api);
  });

  test.each([
    [undefined, {}, "responses"],
    [undefined, { baseUrl: GATEWAY }, "responses"],
    [undefined, { model: "gpt-4o" }, "responses"],
    [undefined, { model: "claude-sonnet-4-6" }, "messages"],
    [undefined, { model: "ollama:qwen3" }, "chat"],
    [{ api: "chat" }, {}, "chat"],
    [{ api: "responses" }, { model: "gemini-3-flash" }, "gemini"],
  ])("of a call in Responses, with the model %j and the flags %j, is %s", async (model, overrides, api) => {
    expect((await previewed(model, { ...responsesCall, overrides })).api).toBe(api);
  });

  test.each([
    [{ name: "claude-sonnet-4-6", api: "responses" }, /Anthropic does not speak Responses.*messages or chat/],
    [{ name: "amazon.nova-pro-v1:0", provider: "bedrock" }, /Burnish calls Claude/],
    [{ name: "gpt-4.1", region: "us-east-1" }, /OpenAI takes no "region"/],
    [{ name: "gemini-3-flash", extra: { generationConfig: { maxOutputTokens: 9 } } }, /"maxTokens"/],
  ])("of %j is refused, with the fix", async (model, error) => {
    await expect(previewed(model)).rejects.toThrow(error);
  });
});

describe("a suite that was written for Claude", () => {
  const claude = { provider: "anthropic", name: "claude-sonnet-4-6", extra: { thinking: { type: "adaptive" } } };
  test.each([
    ["gpt-5.4", "responses", "https://api.openai.com/v1"],
    ["openai:gpt-4.1", "chat", "https://api.openai.com/v1"],
    ["gemini-3-flash", "gemini", "https://generativelanguage.googleapis.com/v1beta"],
  ])("runs %s at its own maker, in %s, without Claude's keys", async (model, api, baseUrl) => {
    const preview = await previewed(claude, { overrides: { model } });
    expect(preview).toMatchObject({ api, baseUrl, notices: [expect.stringContaining('"extra.thinking"')] });
    expect(preview.request).not.toHaveProperty("thinking");
  });

  test("is pinged and compared in each model's own protocol, and with its own key", async () => {
    const service = await serviceThat(perfect);
    const source =
      'import anthropic\nSYSTEM = "Sort the parcel into a bin."\ndef sort(parcel):\n    return anthropic.Anthropic().messages.create(model="claude-haiku-4-5", max_tokens=9, system=SYSTEM, messages=[{"role": "user", "content": parcel}])\n';
    const user = await project({
      files: { ...few, "app.py": source },
      suite: { ...responsesCall.suite, model: undefined },
    });
    const env = {
      OPENAI_BASE_URL: service.url,
      ANTHROPIC_BASE_URL: service.url,
      OPENAI_API_KEY: "of-openai",
      ANTHROPIC_API_KEY: "of-anthropic",
    };
    const sent = () =>
      new Set(service.requests.splice(0).map(({ model, api, headers }) => `${model} ${api} ${headers.authorization}`));
    await burnish(user, `compare ${SUITE} --model claude-haiku-4-5 --model gpt-4.1`, env);
    expect(sent()).toEqual(new Set(["claude-haiku-4-5 messages Bearer of-anthropic", "gpt-4.1 chat Bearer of-openai"]));
    await burnish(user, `ping ${SUITE} --base-url ${service.url}`);
    expect(sent()).toEqual(new Set(["claude-haiku-4-5 messages undefined"]));
  });

  test("is refused a limit that leaves no room to think", async () => {
    await expect(previewed({ name: "claude-haiku-4-5", reasoningEffort: "low", maxTokens: 500 })).rejects.toThrow(
      /1,024 tokens or more/,
    );
  });
});

describe("a request", () => {
  const sent = async (model, more) => {
    const { model: _, messages, input, contents, ...rest } = (await previewed(model, more)).request;
    return rest;
  };
  test.each([
    ["gemini-2.5-flash", { generationConfig: { temperature: 0 } }],
    ["gemini-3-flash", { generationConfig: {} }],
    [{ name: "gemini-3-flash", api: "chat" }, {}],
    [
      { name: "gemini-3-flash", temperature: 0, reasoningEffort: "max" },
      { generationConfig: { temperature: 0, thinkingConfig: { thinkingLevel: "HIGH" } } },
    ],
    [
      {
        name: "gemini-2.5-flash",
        temperature: null,
        reasoningEffort: "none",
        stop: ".",
        responseFormat: "json_object",
        extra: { seed: 7, generationConfig: { topK: 3 } },
      },
      {
        generationConfig: {
          stopSequences: ["."],
          responseMimeType: "application/json",
          thinkingConfig: { thinkingBudget: 0 },
          seed: 7,
          topK: 3,
        },
      },
    ],
    [
      { name: "claude-haiku-4-5", topP: 0.9 },
      { max_tokens: 32_000, top_p: 0.9 },
    ],
    ["claude-haiku-4-5", { max_tokens: 32_000, temperature: 0 }],
    [
      { name: "claude-haiku-4-5", reasoningEffort: "high", maxTokens: 4000 },
      { max_tokens: 4000, thinking: { type: "enabled", budget_tokens: 3000 } },
    ],
    [
      { name: "claude-opus-5", reasoningEffort: "minimal", maxTokens: 900 },
      { max_tokens: 900, thinking: { type: "adaptive" }, output_config: { effort: "low" } },
    ],
    [
      {
        name: "gpt-5.6-luna",
        reasoningEffort: "low",
        responseFormat: "json_object",
        extra: { verbosity: "low", service_tier: "flex", max_completion_tokens: 99, store: null },
      },
      {
        max_output_tokens: 99,
        reasoning: { effort: "low" },
        text: { format: { type: "json_object" }, verbosity: "low" },
        service_tier: "flex",
      },
    ],
  ])("to %j has %j", async (model, body) => {
    expect(await sent(model)).toEqual(body);
  });

  test.each([
    ["gpt-5.6-sol", "Responses", "text.format"],
    ["claude-haiku-4-5", "Messages", "output_config.format"],
    ["gemini-3-flash", "Gemini's own protocol", "generationConfig.responseJsonSchema"],
  ])("to %s is previewed in %s, with its schema and its parts under %s", async (name, label, title) => {
    const files = {
      "bin.json": '{"type": "object", "properties": {"size": {"type": "number", "description": "In litres"}}}',
    };
    const text = layOut(await previewed(name, { files, suite: { schema: "bin.json" } }), ".")
      .map((piece) => piece.text)
      .join("");
    expect(text).toMatch(
      new RegExp(`model +${name}\\nendpoint +https\\S+, in ${label}\\n.*── ${title} .*⟧In litres⟦`, "s"),
    );
    expect([text.split("Sort the parcel").length, text.split("In litres").length]).toEqual([2, 2]);
  });

  test("in a protocol that lacks a setting goes with a notice", async () => {
    const { notices } = await previewed({ name: "gpt-4.1", api: "responses", stop: "." });
    expect(notices).toEqual([
      'Not sent to gpt-4.1, since Responses has no such setting: "stop". Set "api: chat" to send it.',
    ]);
  });

  const python =
    "from pydantic import BaseModel, Field\nclass Bin(BaseModel):\n    size: int = Field(ge=1)\n    note: str | None = None\n";
  const zod = (field) =>
    `import { z } from "zod";\nexport const Bin = z.object({ size: z.number(), note: ${field} });\n`;
  test.each([
    ["bin.py", python, true, ["size", "note"]],
    ["bin.ts", zod("z.string().nullish()"), true, ["size", "note"]],
    ["bin.ts", zod("z.string().optional()"), false, ["size"]],
    ["bin.json", '{"type": "object", "properties": {"size": {"type": "number"}}}', false, undefined],
  ])("has the schema in %s as OpenAI's parse would send it: %j", async (file, source, strict, required) => {
    const { json_schema } = (await sent("gpt-4.1", { files: { [file]: source }, suite: { schema: file } }))
      .response_format;
    expect([json_schema.strict, json_schema.schema.required]).toEqual([strict, required]);
  });

  test("to Anthropic's route for Chat Completions has a strict schema with no bounds", async () => {
    const body = await sent(
      { name: "claude-haiku-4-5", api: "chat" },
      { files: { "bin.py": python }, suite: { schema: "bin.py" } },
    );
    expect(body.response_format.json_schema).toMatchObject({
      strict: true,
      schema: { properties: { size: { description: "{minimum: 1}" } } },
    });
  });

  test("with a PDF is sent to Gemini's route as an image, and is refused for Anthropic's, which would leave it out", async () => {
    const files = { "a.pdf": "%PDF-1.4", "cases.jsonl": jsonLines([{ parcel: "file://a.pdf", expected: "red" }]) };
    const { request } = await previewed({ name: "gemini-2.5-flash", api: "chat" }, { files });
    expect(request.messages[0].content.at(-1)).toMatchObject({
      image_url: { url: expect.stringMatching(/^data:application\/pdf/) },
    });
    await expect(previewed({ name: "claude-haiku-4-5", api: "chat" }, { files })).rejects.toThrow(
      /leaves PDFs out.*api: messages/,
    );
  });
});

describe("a run", () => {
  async function evaluated(model, { apis, suite, files, path = "/v1" } = {}) {
    const service = await serviceThat(perfect, { apis });
    const user = await project({
      files: { ...few, ...files },
      suite,
      model: { baseUrl: service.url.replace("/v1", path), ...model },
    });
    const { view } = await user.evaluate();
    const notices = user.events.flatMap((event) => (event.type === "notice" ? event.message : []));
    return { view, service, notices, apis: [...new Set(service.requests.map(({ api }) => api))] };
  }
  const tools = {
    files: {
      "tools.json":
        '[{"name": "weigh", "description": "Weighs.", "input_schema": {"type": "object", "properties": {}}}]',
    },
    suite: { tools: "tools.json", checks: ["equals"] },
  };

  test.each([
    ["messages", "", "/v1/messages"],
    ["messages", "/v1", "/v1/messages"],
    ["messages", "/anthropic/v1/messages", "/anthropic/v1/messages"],
    ["gemini", "", "/v1beta/models/mock:generateContent"],
    ["gemini", "/v1beta/openai", "/v1beta/models/mock:generateContent"],
    ["gemini", "/v1", "/v1/models/mock:generateContent"],
  ])("in %s at the address %j reaches %s", async (api, path, url) => {
    expect((await evaluated({ api }, { path })).service.requests[0].url).toBe(url);
  });

  test("goes on in Chat Completions at a gateway that has no other route", async () => {
    const { view, notices, apis } = await evaluated(
      { provider: "anthropic", name: "claude-haiku-4-5" },
      { apis: ["chat"] },
    );
    expect([bestOf(view).results.size, apis]).toEqual([6, ["chat"]]);
    expect(notices).toEqual([
      expect.stringContaining("does not take claude-haiku-4-5 in Messages, so it is called in Chat Completions"),
    ]);
  });

  test("goes on in Responses where Chat Completions refuses tools, and keeps its effort", async () => {
    const { service, notices, apis } = await evaluated(
      { name: "gpt-next", reasoningEffort: "low", temperature: null },
      tools,
    );
    expect([apis, service.requests.length, service.requests[0].effort]).toEqual([["responses"], 6, "low"]);
    expect(notices).toEqual([expect.stringContaining("so it is called in Responses")]);
  });

  test("stops with the fix where the model names a protocol that refuses it", async () => {
    const { view, apis } = await evaluated({ name: "gpt-5.6-sol", api: "chat" }, tools);
    expect([apis, view.ended.cause.message]).toEqual([[], expect.stringContaining('Set "api: responses"')]);
  });

  test("asks for no encrypted reasoning of a model that has none, and says nothing of it", async () => {
    const { service, notices } = await evaluated({ name: "gpt-4.1", api: "responses" }, tools);
    expect([service.requests.length, notices]).toEqual([6, []]);
  });

  test("gives a budget of thinking to a model that turns out to need one", async () => {
    const { service } = await evaluated({ name: "claude-by-alias", api: "messages", reasoningEffort: "low" });
    expect(service.requests.map(({ effort }) => effort)).toEqual(Array(6).fill(2048));
  });

  test("of the user's own program sends no temperature that the program does not", async () => {
    const script = `fetch(process.env.OPENAI_BASE_URL + "/chat/completions", { method: "POST", headers: { authorization: "Bearer " + process.env.OPENAI_API_KEY },
      body: JSON.stringify({ model: "any", messages: [{ role: "user", content: require("fs").readFileSync("sort.md", "utf8") }] }) }).then(() => console.log("red"))`;
    const files = { "app.cjs": script, "cases.jsonl": jsonLines(parcels(1)) };
    const { service } = await evaluated({}, { files, suite: { program: { command: "node app.cjs" } } });
    expect(service.requests.map(({ temperature }) => temperature)).toEqual([undefined]);
  });

  test.each([
    ["with its protocols", (started) => started, "gemini", undefined],
    ["with Chat Completions", (started) => ({ ...started, apis: { "gemini-3-flash": "chat" } }), "chat", undefined],
  ])("that began %s resumes so", async (_, change, api, temperature) => {
    const service = await serviceThat(perfect);
    const user = await project({ model: { provider: "gemini", name: "gemini-3-flash", baseUrl: service.url } });
    const stopped = await user.evaluate(stopAfter(5));
    const [first, ...rest] = readFileSync(journalIn(stopped.folder), "utf8").split("\n");
    writeFileSync(journalIn(stopped.folder), [JSON.stringify(change(JSON.parse(first))), ...rest].join("\n"));
    expect((await user.resume(stopped)).view.ended.status).toBe("finished");
    expect(service.requests.at(-1)).toMatchObject({ api, temperature });
  });

  test("that records no protocols resumes in Chat Completions, with the temperature and the schema that it had", async () => {
    const service = await serviceThat(perfect);
    const model = { provider: "gemini", name: "gemini-3-flash", baseUrl: service.url };
    const files = { "bin.py": "from pydantic import BaseModel\nclass Bin(BaseModel):\n    size: int\n" };
    const schema = {
      type: "object",
      properties: { size: { title: "Size", type: "integer" } },
      required: ["size"],
      title: "Bin",
    };
    // With these settings, a run has the fingerprint that it had without them before protocols were recorded.
    const user = await project({
      files: { ...files, "Bin.json": JSON.stringify(schema) },
      model: { ...model, api: "chat", temperature: 0 },
      suite: { schema: "Bin.json", checks: ["equals"] },
    });
    const stopped = await user.evaluate(stopAfter(5));
    const [first, ...rest] = readFileSync(journalIn(stopped.folder), "utf8").split("\n");
    writeFileSync(
      journalIn(stopped.folder),
      [JSON.stringify({ ...JSON.parse(first), apis: undefined }), ...rest].join("\n"),
    );
    user.configure({ model, schema: "bin.py" });
    expect((await user.resume(stopped)).view.ended.status).toBe("finished");
    expect(service.requests.at(-1)).toMatchObject({ api: "chat", temperature: 0 });
    expect(service.requests.at(-1).schema).toEqual(schema);
  });
});
