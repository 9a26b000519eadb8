import { describe, expect, test } from "vitest";
import { allowanceIn, waitAsked } from "../../src/providers/http/rate-headers";
import { listModels } from "../../src/providers/openai/list";
import { bestOf } from "../../src/runs/view";
import { failure } from "../support/endpoint";
import { endpointThat, project } from "../support/project";
import { few, jsonLines, parcels, parcelsIn, perfect } from "../support/sorting-task";

/** How endpoints really behave. */

const one = { "cases.jsonl": jsonLines(parcels(1)) };
const whole = (message, rest) => ({ status: 200, body: { choices: [{ message, finish_reason: "stop" }], ...rest } });
const streamed = (chunks) => (response) => {
  response.writeHead(200, { "content-type": "text/event-stream" });
  response.end(`: working\n\n${chunks.map((chunk) => `data: ${JSON.stringify(chunk)}\n\n`).join("")}data: [DONE]\n\n`);
};
const delta = (content, finish_reason = null) => ({ choices: [{ delta: { content }, finish_reason }] });

async function evaluated(options, run) {
  const user = await project({ files: one, ...options });
  const { view } = await user.evaluate(run);
  return { view, requests: user.endpoint.requests, result: bestOf(view).results.get(0) };
}

describe("requests", () => {
  test("have a temperature and max_tokens, and no seed", async () => {
    const { text, url, headers, role, messages, ...body } = (await evaluated({ model: { maxTokens: 5 } })).requests[0];
    expect(body).toEqual({ model: "mock", temperature: 0, max_tokens: 5 });
  });

  test.each([
    ["max_tokens", { error: { code: "unsupported_parameter", param: "max_tokens", message: "Use another" } }],
    ["temperature", { error: { code: "unsupported_value", param: "temperature", message: "No" } }],
    ["temperature", { error: { message: "`temperature` is deprecated for this model." } }],
    ["temperature", [{ error: { code: 400, message: 'Unknown name "temperature"' } }]],
    ["response_format", { error: "'response_format.type' is not supported" }],
    ["stream", { error: { code: "unsupported_value", param: "stream", message: "You must be verified" } }],
    ["stream_options", { detail: "Unrecognized argument: stream_options" }],
  ])("%s, refused with %j, is changed or dropped, and the user is told once", async (name, body) => {
    const { view, requests } = await evaluated({
      answer: (request) => (name in request ? { status: 400, body } : perfect(request)),
      files: few,
      suite: { concurrency: 2, schema: name === "response_format" ? { type: "object" } : undefined },
      model: { maxTokens: 50, stream: true },
    });
    expect(view.ended.score).toBe(1);
    expect(requests.length).toBeLessThanOrEqual(8);
    expect(requests.at(-1)[name === "max_tokens" ? "max_completion_tokens" : "max_tokens"]).toBe(50);
    expect(view.notices.filter((notice) => notice.includes("refuses"))).toEqual([expect.stringContaining(`"${name}"`)]);
  });

  test("top_p is dropped where it may not go with a temperature", async () => {
    const both = failure(400, { message: "`temperature` and `top_p` cannot both be specified for this model." });
    const user = await project({
      answer: (request) => ("top_p" in request ? both : "red"),
      suite: { strategy: "genetic", parameters: { topP: [0.1, 0.9] } },
    });
    expect((await user.optimize()).view.notices).toContain('mock refuses "top_p", so it is left out.');
    expect(user.endpoint.requests.every((request) => "temperature" in request)).toBe(true);
  });

  test("a schema that is wrong is an error, and is not dropped", async () => {
    const answer = () => failure(400, { param: "response_format", message: "Invalid schema: oneOf is not permitted" });
    const { result, requests } = await evaluated({ answer, suite: { schema: { type: "object" } } });
    expect([result.error, requests.length]).toEqual([expect.stringContaining("Invalid schema"), 1]);
  });

  test.each([
    [undefined, "/openai/v1/chat/completions"],
    ["2024-10-21", "/openai/deployments/mock/chat/completions?api-version=2024-10-21"],
  ])("Azure with the version %s is asked at %s, with api-key", async (apiVersion, url) => {
    const endpoint = await endpointThat(perfect);
    const env = { AZURE_OPENAI_ENDPOINT: new URL(endpoint.url).origin, AZURE_OPENAI_API_KEY: "made-up" };
    await evaluated({ suite: { model: { provider: "azure", name: "mock", apiVersion } } }, { env });
    expect(endpoint.requests[0]).toMatchObject({ url, headers: { "api-key": "made-up" } });
    expect(endpoint.requests[0].headers).not.toHaveProperty("authorization");
  });

  test("after a gateway gives up waiting, replies are streamed, with their usage", async () => {
    const usage = { choices: [], usage: { prompt_tokens: 70, completion_tokens: 3 } };
    const answer = (request) =>
      request.stream_options?.include_usage ? streamed([delta("r"), delta("ed", "stop"), usage]) : { status: 504 };
    expect((await evaluated({ answer })).view.ended).toMatchObject({
      score: 1,
      usage: { inputTokens: 70, outputTokens: 3 },
    });
  });

  test.each([
    [4096, 1],
    [9000, 0],
  ])("a prompt of 10,000 tokens that is counted as %i gives %i warning", async (prompt_tokens, warnings) => {
    const files = { ...few, "sort.md": `${"Sort it. ".repeat(4400)}{{parcel}}` };
    const { view } = await evaluated({ files, answer: () => ({ text: "red", usage: { prompt_tokens } }) });
    expect(view.notices.filter((notice) => notice.includes("cutting prompts short"))).toHaveLength(warnings);
  });
});

describe("replies", () => {
  test.each([
    [{ content: null, refusal: "I cannot." }, "I cannot."],
    [{ content: "red", reasoning: "Blue?" }, "red"],
    [{ content: "red", reasoning_content: "Blue?" }, "red"],
    [
      {
        content: [
          { type: "thinking", text: "Blue?" },
          { type: "text", text: "red" },
        ],
      },
      "red",
    ],
  ])("%j, with no usage, is %j", async (message, output) => {
    const { result, view } = await evaluated({ answer: () => whole(message) });
    expect(result.output).toBe(output);
    expect(view.usage.inputTokens).toBeGreaterThan(0);
  });

  test.each([
    ["Azure's filter", failure(400, { code: "content_filter", message: "Filtered" })],
    ["OpenRouter's moderation", failure(403, { message: "Your input was flagged" })],
    ["a withheld reply", { text: "", finish: "content_filter" }],
    ["a request over a minute's tokens", failure(429, { message: "Request too large for this model" })],
    ["a reply that is all reasoning", { text: "<think>Hm", finish: "length" }],
  ])("%s is that case's error, with no second try", async (_, fault) => {
    const answer = (request) => (parcelsIn(request.text)[0] === 0 ? fault : perfect(request));
    const { view, result, requests } = await evaluated({ answer, files: few });
    expect([view.ended.status, view.ended.score, result.score, requests.length]).toEqual(["finished", 1, null, 6]);
  });

  test.each([
    ["ends early", [delta("gre")]],
    ["holds an error", [delta("gre"), { error: { code: 502, message: "Upstream" } }]],
  ])("a stream that %s is tried again", async (_, chunks) => {
    const replies = [streamed(chunks), streamed([delta("red", "stop")])];
    expect((await evaluated({ answer: () => replies.shift() })).result.output).toBe("red");
  });

  const price = { input: 10, output: 100, cachedInput: 1 };
  const counts = { prompt_tokens: 1000, completion_tokens: 50 };
  test.each([
    [{ prompt_tokens_details: { cached_tokens: 900 } }, price, { usd: 0.0069, cachedTokens: 900 }],
    [{ completion_tokens_details: { reasoning_tokens: 40 } }, price, { usd: 0.015, reasoningTokens: 40 }],
    [{ total_tokens: 1250 }, price, { usd: 0.035, outputTokens: 250, reasoningTokens: 200 }],
    [{ cost: 0.5, prompt_tokens_details: null }, undefined, { usd: 0.5 }],
  ])("the usage %j at the price %j is %j", async (more, price, spent) => {
    const { view } = await evaluated({
      answer: () => ({ text: "red", usage: { ...counts, ...more } }),
      model: { price },
    });
    expect(view.roles).toMatchObject([{ role: "task", model: "mock", calls: 1, ...spent }]);
    expect(view.usage.usd).toBe(spent.usd);
  });

  test.each([
    ['{"bin": "red"}', 0],
    ['{"bin": 7}', 1],
    ["The bin is red.", 1],
  ])("%s is checked against the response format here", async (reply, strays) => {
    const schema = { type: "object", properties: { bin: { type: "string" } } };
    const { view, result } = await evaluated({ answer: () => reply, suite: { schema } });
    expect(view.notices.filter((notice) => notice.includes("does not enforce"))).toHaveLength(strays);
    expect(result.feedback.includes("does not follow the response format")).toBe(strays === 1);
  });
});

test.each([
  [{ "retry-after": "2" }, "", 2000],
  [{ "retry-after": "2", "retry-after-ms": "1500" }, "", 1500],
  [{ "x-ratelimit-reset-requests": "6m0s" }, "", 360_000],
  [
    { "x-ratelimit-reset-requests": "1s", "x-ratelimit-reset-tokens": "2.5s", "x-ratelimit-remaining-tokens": "0" },
    "",
    2500,
  ],
  [{ "x-ratelimit-reset-tokens": "-1", "x-ratelimit-remaining-tokens": "-1" }, "", undefined],
  [{ "retry-after": "Thu, 01 Jan 2015 00:00:00 GMT" }, "", 0],
  [{}, "Please retry in 20.5s.", 20_500],
])("%j and %j ask for a wait of %s ms", (headers, message, ms) => {
  expect(waitAsked(new Headers(headers), message)).toBe(ms);
});

test.each([
  { "anthropic-ratelimit-requests-remaining": "3", "anthropic-ratelimit-requests-reset": "2015-01-01T00:00:00Z" },
  { "x-ratelimit-remaining": "3", "x-ratelimit-reset": "1420070400000" },
])("%j leaves three requests", (headers) => {
  expect(allowanceIn(new Headers(headers)).requests).toEqual({ left: 3, resetMs: 0 });
});

test("a list has the chat models by the names that they are asked by, or says that it needs a key", async () => {
  const endpoint = await endpointThat(perfect);
  Object.assign(endpoint, { key: "made-up", models: ["models/b", "models/text-embedding-004", "models/a"] });
  const list = (key) =>
    listModels({ baseUrl: endpoint.url, preset: "gemini", apiKeyEnv: "KEY" }, { env: { KEY: key }, fetch });
  expect(await list("made-up")).toEqual({ names: ["a", "b"] });
  expect(await list("wrong")).toMatchObject({ needsKey: true });
});
