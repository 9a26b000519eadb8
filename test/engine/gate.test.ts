import { expect, test, vi } from "vitest";
import { withoutReasoning } from "../../src/providers/answer";
import { bestOf } from "../../src/runs/view";
import { failure } from "../support/endpoint";
import { project } from "../support/project";
import { few, parcelsIn, perfect } from "../support/sorting-task";

test.each([
  ["a 429", failure(429, { code: "rate_limit_exceeded" }, { "retry-after-ms": "5" })],
  ["a 500", failure(500, { message: "Oops" })],
  ["a torn body", { status: 200, body: '{"choices": [{"mess' }],
  ["an error inside a 200", { status: 200, body: { error: { code: 502, message: "Upstream" } } }],
  ["a reset", (response) => response.destroy()],
  ["a hang", new Promise(() => {})],
])("%s is retried, and is never a score of 0", async (_, fault) => {
  const seen = new Set();
  const answer = (request) => (seen.has(request.text) ? perfect(request) : seen.add(request.text) && fault);
  const { view } = await (await project({ answer, files: few, model: { timeoutSeconds: 2 } })).evaluate();
  expect(view.ended).toMatchObject({ status: "finished", score: 1, usage: { calls: 6 } });
});

test.each([
  ["401", failure(401, { message: "Bad key" }), "Check the key"],
  ["insufficient_quota", failure(429, { code: "insufficient_quota", message: "Pay up" }), "out of credit"],
  ["402", failure(402, { code: 402, message: "Add credits" }), "out of credit"],
  ["a 402 inside a 200", failure(200, { code: 402, message: "Add credits" }), "out of credit"],
  ["Anthropic's low balance", failure(400, { message: "Your credit balance is too low" }), "out of credit"],
  ["Gemini's bad key", { status: 400, body: [{ error: { message: "API key not valid." } }] }, "Check the key"],
  ["a wait of hours", failure(429, { message: "Daily limit" }, { "retry-after": "7200" }), "wait of 2.0 h"],
  ["404", failure(404, "No such model"), 'name, "mock"'],
])("%s stops at once, names the cause, and can be resumed", async (_, fault, cause) => {
  const user = await project({ suite: { concurrency: 2 } });
  user.endpoint.answer = (request) => (user.endpoint.requests.length > 10 ? fault : perfect(request));
  const stopped = await user.evaluate();
  expect(stopped.view.ended).toMatchObject({
    status: "stopped",
    cause: { by: "provider", message: expect.stringContaining(cause) },
  });
  expect(user.endpoint.requests.length).toBeLessThanOrEqual(12);

  user.endpoint.answer = perfect;
  expect((await user.resume(stopped)).view.ended).toMatchObject({ status: "finished", score: 1 });
  expect(user.endpoint.answered).toBe(90);
});

test("an endpoint that is not there stops the run, and says which", async () => {
  const user = await project();
  await user.endpoint.close();
  const { cause } = (await user.evaluate()).view.ended;
  expect(cause.message).toContain(`Cannot reach ${user.endpoint.url} (ECONNREFUSED)`);
});

test("an outage stops the run, and its failures are not held against the cases", async () => {
  const user = await project({ suite: { concurrency: 32 }, model: { outageSeconds: 0.5 } });
  user.endpoint.answer = (request) => (user.endpoint.answered >= 5 ? { status: 503 } : perfect(request));
  const stopped = await user.evaluate();
  expect(stopped.view.ended.cause.message).toContain("Every call failed");

  user.endpoint.answer = perfect;
  const { view } = await user.resume(stopped);
  expect([...bestOf(view).results.values()].map(({ score }) => score)).toEqual(Array(90).fill(1));
});

test("one case that always fails is listed as an error, and the run goes on", async () => {
  const answer = (request) => (parcelsIn(request.text)[0] === 2 ? { status: 500 } : perfect(request));
  const { view } = await (await project({ answer, files: few })).evaluate();
  expect(view.ended).toMatchObject({ status: "finished", score: 1 });
  expect(bestOf(view).results.get(2).error).toContain("500");
});

test("nothing that the openai client finds in the environment is sent", async () => {
  const names = ["OPENAI_API_KEY", "OPENAI_ADMIN_KEY", "OPENAI_ORG_ID", "OPENAI_PROJECT_ID"];
  for (const name of names) vi.stubEnv(name, "planted");
  vi.stubEnv("OPENAI_CUSTOM_HEADERS", "x-team: planted");
  const user = await project({ files: few });
  await user.evaluate();
  vi.unstubAllEnvs();
  expect(JSON.stringify(user.endpoint.requests[0].headers)).not.toContain("planted");
});

test.each([
  ["<think>Hm.</think>\n\nred", "red"],
  ["<think>Hm, and then", ""],
  ["Hm.\n</think>\nred", "red"],
  ["Write <think>like this</think>.", "Write <think>like this</think>."],
])("reasoning is not part of the answer: %j", (text, answer) => {
  expect(withoutReasoning({ text })).toBe(answer);
});
