import { expect, test } from "vitest";
import { stringify } from "yaml";
import { factsOf } from "../../src/providers/models/facts";
import { resolveModel } from "../../src/providers/settings/resolve";
import { modelsOf } from "../../src/suite/models";
import { parseSuite } from "../../src/suite/schema/parse";

function resolved(suite, { role = "task", defaults = {}, env = {}, flags = {} } = {}) {
  const written = modelsOf(parseSuite(stringify({ prompt: "p.md", ...suite }), "/s.burnish.yaml"), flags);
  return resolveModel(role, written, { trusted: true, ...defaults }, { env });
}
const AZURE = "https://mine.openai.azure.com";

test.each([
  ["gpt-5-mini", "gpt-5-mini", "https://api.openai.com/v1"],
  ["claude-haiku-4-5", "claude-haiku-4-5", "https://api.anthropic.com/v1"],
  ["gemini-2.5-flash", "gemini-2.5-flash", "https://generativelanguage.googleapis.com/v1beta/openai"],
  ["openrouter:qwen/qwen3-8b:free", "qwen/qwen3-8b:free", "https://openrouter.ai/api/v1"],
  ["ollama:qwen3:4b", "qwen3:4b", "http://127.0.0.1:11434/v1"],
  ["lmstudio:m", "m", "http://127.0.0.1:1234/v1"],
  ["llamacpp:m", "m", "http://127.0.0.1:8080/v1"],
  ["vllm:m", "m", "http://127.0.0.1:8000/v1"],
  [{ provider: "ollama", name: "m", baseUrl: "http://box.example:11434" }, "m", "http://box.example:11434/v1"],
  [{ name: "qwen3:4b", baseUrl: "http://box.example/v1/" }, "qwen3:4b", "http://box.example/v1"],
  [{ name: "mini", baseUrl: `${AZURE}/` }, "mini", `${AZURE}/openai/v1`],
  ["azure:mini", "mini", `${AZURE}/openai/v1`],
])("%j is %s at %s", (model, name, baseUrl) => {
  expect(resolved({ model }, { env: { AZURE_OPENAI_ENDPOINT: AZURE } })).toMatchObject({ name, source: { baseUrl } });
});

test("a maker's name goes to the user's own gateway, if they have one", () => {
  const baseUrl = "https://gateway.example/v1";
  expect(resolved({ model: "claude-haiku-4-5" }, { defaults: { baseUrl } }).source.baseUrl).toBe(baseUrl);
});

test("a role takes the suite's model, else the user's for that role, else the task's without its short replies", () => {
  const suite = { model: { name: "ollama:small", maxTokens: 8 }, judge: "vllm:strict" };
  const defaults = { roles: { judge: "mine", reflector: "mine" }, profiles: { mine: "openrouter:big" } };
  const of = (role) => resolved(suite, { role, defaults });
  expect(of("judge")).toMatchObject({ name: "strict", temperature: 0, bySuite: true });
  expect(of("reflector")).toMatchObject({ name: "big", source: { preset: "openrouter" }, bySuite: false });
  expect(of("synthesizer")).toMatchObject({ name: "small", temperature: 0.7, source: { preset: "ollama" } });
  expect(of("synthesizer").maxTokens).toBeUndefined();
});

test("a suite's profile goes before the user's, and a role may change its options", () => {
  const profiles = { fast: { provider: "vllm", name: "q", maxTokens: 9, temperature: 1, fallback: "ollama:r" } };
  const suite = { profiles, model: "fast", reflector: { name: "fast", maxTokens: 500 } };
  const defaults = { profiles: { fast: "ollama:other" } };
  expect(resolved(suite, { defaults })).toMatchObject({ name: "q", maxTokens: 9 });
  expect(resolved(suite).fallback).toBeUndefined();
  expect(resolved(suite, { role: "reflector" })).toMatchObject({
    maxTokens: 500,
    temperature: 1,
    fallback: { name: "r" },
  });
});

test.each([
  [{ model: "other" }, { baseUrl: "https://own.example/v1", apiKeyEnv: "OWN" }],
  [{ model: "anthropic:other" }, { baseUrl: "https://api.anthropic.com/v1", apiKeyEnv: undefined }],
  [{ baseUrl: "https://new.example/v1" }, { baseUrl: "https://new.example/v1", apiKeyEnv: undefined }],
])("the flags %j give %j", (flags, source) => {
  const model = { name: "m", baseUrl: "https://own.example/v1", apiKeyEnv: "OWN" };
  expect(resolved({ model }, { flags }).source).toMatchObject(source);
});

test.each([
  [{ model: { name: "m", fallback: "n" } }, {}, /:2: The task model can have no "fallback"/],
  [{ model: "azure:mini" }, {}, /:2: Add the resource's "baseUrl"/],
  [{ model: { provider: "anthropic" } }, {}, /:2: Add the model's "name"/],
  [{ model: { provider: "command" } }, {}, /:2: Add the "command"/],
  [{ model: { command: "x", baseUrl: "http://a.example" } }, {}, /:2: The provider "command" takes no "baseUrl"/],
  [{ model: { provider: "antropic" } }, {}, /:3: .*"anthropic"/],
  [{ model: "m" }, { profiles: { m: { maxTokns: 1 } } }, /burnish.profiles.m.*Did you mean "maxTokens"/],
])("%j with %j is refused", (suite, defaults, message) => {
  expect(() => resolved(suite, { defaults })).toThrow(message);
});

test("the table prices cached tokens lower, and a server of the user's own is free", async () => {
  const { price } = await factsOf(resolved({ model: "gpt-4o-mini" }), 1);
  expect([price(1e6, 0), price(1e6, 0, 1e6), price(0, 1e6)]).toEqual([0.15, 0.075, 0.6]);
  expect((await factsOf(resolved({ model: "ollama:gpt-4o-mini" }), 1)).price(1e6, 1e6)).toBe(0);
});

test.each(["vscode:gpt-4o", "claude:opus", { command: "llm", name: "gpt-4o" }])(
  "a dollar cap on %j is refused",
  async (model) => {
    await expect(factsOf(resolved({ model }), 1)).rejects.toThrow(/is not known. Add "price/);
  },
);
