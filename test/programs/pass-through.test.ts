import { symlinkSync } from "node:fs";
import path from "node:path";
import { text as textOf } from "node:stream/consumers";
import { expect, test } from "vitest";
import { node } from "../support/cli";
import { serverThat } from "../support/http-server";
import { bestResultsOf, project } from "../support/project";
import { serviceThat } from "../support/services";
import { jsonLines, parcels } from "../support/sorting-task";

/** Programs on the real SDKs, whose requests pass the gate as they are. `test/peers` has those in Python. */

const HEAD = `import { readFileSync } from "node:fs";
const system = readFileSync("sort.md", "utf8");
const schema = { type: "object", properties: { id: { type: "string" } }, required: ["id"], additionalProperties: false };
`;
const aiSdk = (model) => `import { jsonSchema, stepCountIs, streamText, tool } from "ai";
import { openai } from "@ai-sdk/openai";
const weigh = tool({ inputSchema: jsonSchema(schema), execute: ({ id }) => id + " kg" });
const { text } = streamText({ model: ${model}, system, prompt: "parcel-0", tools: { weigh }, stopWhen: stepCountIs(3), providerOptions: { openai: { user: "u1", store: false } } });
console.log(await text);`;
const CLAUDE = `import Anthropic from "@anthropic-ai/sdk";
const stream = new Anthropic().messages.stream({ model: "claude-sonnet-4-6", max_tokens: 90, system, top_k: 3, messages: [{ role: "user", content: "parcel-0" }] });
console.log(await stream.finalText());`;
const GEMINI = `import { GoogleGenAI } from "@google/genai";
const chunks = await new GoogleGenAI({}).models.generateContentStream({ model: "gemini-2.5-flash", contents: "parcel-0", config: { systemInstruction: system, topK: 3 } });
for await (const { text } of chunks) console.log(text);`;

const weighs = ({ tools, results }) =>
  tools?.length && results.length === 0 ? { calls: [["weigh", { id: "7" }]] } : `red ${results}`.trim();

async function running(code, model, suite) {
  const files = { "app.mjs": HEAD + code, "sort.md": "Sort the parcel.", "cases.jsonl": jsonLines(parcels(1)) };
  const user = await project({
    files,
    oneModel: true,
    model,
    suite: { program: { command: "node app.mjs" }, ...suite },
  });
  symlinkSync(path.resolve("node_modules"), user.path("node_modules"), "junction");
  return { ...user, evaluate: () => user.evaluate({ env: { PATH: process.env.PATH } }) };
}

test.each([
  ["the AI SDK in Chat Completions", aiSdk('openai.chat("gpt-4.1")'), { name: "gpt-4.1" }, "red 7 kg"],
  ["Anthropic's SDK", CLAUDE, { name: "claude-sonnet-4-6" }, "red"],
])(
  "%s sends through the gate what it sends by itself, and the cache answers it again",
  async (_, code, model, output) => {
    const service = await serviceThat(weighs);
    const user = await running(code, { ...model, baseUrl: service.url });
    const env = {
      OPENAI_BASE_URL: service.url,
      OPENAI_API_KEY: "k",
      ANTHROPIC_BASE_URL: new URL(service.url).origin,
      ANTHROPIC_API_KEY: "k",
    };
    expect((await node(user.path("app.mjs"), [], user.root, env)).stdout.trim()).toBe(output);
    const direct = service.requests.splice(0).map(({ body }) => ({ ...body, stream_options: undefined }));

    const run = await user.evaluate();
    expect([bestResultsOf(run)[0].output, run.view.usage.calls]).toEqual([output, direct.length]);
    expect(service.requests.splice(0).map(({ body }) => ({ ...body, stream_options: undefined }))).toEqual(direct);
    expect([bestResultsOf(await user.evaluate())[0].output, service.requests]).toEqual([output, []]);
  },
);

test("Gemini's SDK streams through the gate", async () => {
  const service = await serviceThat(weighs);
  const user = await running(GEMINI, { name: "gemini-2.5-flash", baseUrl: service.url });
  expect(bestResultsOf(await user.evaluate())[0].output).toBe("red");
  expect(service.requests[0].body.generationConfig).toEqual({ topK: 3 });
});

test("a stream of Responses with tools is translated for an endpoint that lacks the route", async () => {
  const service = await serviceThat(weighs, { apis: ["chat"] });
  const run = await (await running(aiSdk('openai("gpt-4.1")'), { baseUrl: service.url })).evaluate();
  expect([bestResultsOf(run)[0].output, run.view.usage.calls]).toEqual(["red 7 kg", 2]);
  expect(run.view.notices.join()).toContain("so they are translated");
});

test("a request that can be neither passed on nor translated is that case's error", async () => {
  const service = await serviceThat(weighs);
  const code = `import OpenAI from "openai";
await new OpenAI().responses.create({ model: "x", input: system, tools: [{ type: "web_search" }] });`;
  const run = await (await running(code, { api: "chat", baseUrl: service.url })).evaluate();
  expect(bestResultsOf(run)[0].error).toMatch(/not called in .*Responses.*"tools\.0\.type" cannot be translated/);
});

test.each(["the model's endpoint", "the embedder"])(
  "a retrieval program gets its own model's embeddings from %s, once",
  async (where) => {
    const asked = [];
    const url = await serverThat(async (incoming, outgoing) => {
      const body = JSON.parse(await textOf(incoming));
      asked.push([incoming.url, body.model]);
      const reply = body.input
        ? { data: [{ embedding: [0.5, body.dimensions] }], usage: { prompt_tokens: 1e6 } }
        : { choices: [{ message: { content: "red" } }] };
      outgoing.writeHead(200, { "content-type": "application/json" }).end(JSON.stringify(reply));
    });
    const code = `import OpenAI from "openai";
const client = new OpenAI();
const embed = () => client.embeddings.create({ model: "text-embedding-3-small", input: "a", dimensions: 2, encoding_format: "float" });
const [, { data }] = [await embed(), await embed()];
await client.chat.completions.create({ model: "x", messages: [{ role: "user", content: system }] });
console.log(data[0].embedding.join());`;
    const embedder = where === "the embedder" ? { name: "any", baseUrl: `${url}/other` } : undefined;
    const run = await (await running(code, { baseUrl: url }, { embedder })).evaluate();
    expect(bestResultsOf(run)[0].output).toBe("0.5,2");
    expect(asked).toEqual([
      [`/v1${embedder ? "/other" : ""}/embeddings`, "text-embedding-3-small"],
      ["/v1/chat/completions", "mock"],
    ]);
  },
);
