import { describe, expect, it } from "vitest";
import { resolveModel } from "../../src/providers/settings/resolve";
import { modelsOf } from "../../src/suite/models";
import { openSuite } from "../../src/suite/open";
import { failure } from "../support/endpoint";
import { endpointThat, project, SUITE } from "../support/project";
import { jsonLines, parcels, sorter } from "../support/sorting-task";

const FEW = { "cases.jsonl": jsonLines(parcels(3)) };
const ALL = {
  api: "chat",
  reasoningEffort: "low",
  temperature: null,
  topP: 0.9,
  stop: ["\n\n"],
  responseFormat: "json_object",
  extra: { service_tier: "flex" },
  headers: { "X-Team": "search-team" },
};
const ON_WIRE = {
  reasoning_effort: "low",
  top_p: 0.9,
  stop: ["\n\n"],
  response_format: { type: "json_object" },
  service_tier: "flex",
};
const settingsIn = ({ model, messages, text, url, headers, role, ...settings }) => settings;

async function sentWith(model, suite = {}) {
  const user = await project({ model, suite, files: { ...FEW, "check.md": "Check it." } });
  await user.evaluate();
  return user.endpoint.requests[0];
}

describe("a model's settings", () => {
  it("reach the endpoint", async () => {
    const request = await sentWith(ALL);
    expect(settingsIn(request)).toEqual(ON_WIRE);
    expect(request.headers["x-team"]).toBe("search-team");
  });

  it("merge extra last, where a null removes a key and a tool's option needs tools", async () => {
    const extra = { temperature: null, top_p: 0.5, tool_choice: "auto", parallel_tool_calls: false };
    expect(settingsIn(await sentWith({ topP: 0.9, extra }))).toEqual({ top_p: 0.5 });
  });

  it("take max_completion_tokens in extra for the reply's limit", async () => {
    const model = { price: { input: 1, output: 1000 }, extra: { max_completion_tokens: 20 } };
    const user = await project({ model, suite: { budget: { usd: 0.1 } }, files: FEW });
    expect((await user.evaluate()).view.ended.status).toBe("finished");
    expect(settingsIn(user.endpoint.requests[0])).toEqual({ temperature: 0, max_completion_tokens: 20 });
  });

  it("cannot remove the reply's limit under a dollar cap", async () => {
    const model = { price: { input: 1, output: 1 }, extra: { max_tokens: null } };
    await expect(sentWith(model, { budget: { usd: 1 } })).rejects.toThrow(/removes the limit/);
  });

  it("stay with the task, while the reflector keeps the endpoint's headers", async () => {
    const user = await project({ model: ALL, oneModel: true });
    await user.optimize();
    const request = user.endpoint.requests.find(({ role }) => role === "reflector");
    expect(settingsIn(request)).toEqual({ temperature: 0.7 });
    expect(request.headers["x-team"]).toBe("search-team");
  });

  it("survive --model and --base-url, but for a credential", async () => {
    const user = await project({ model: { ...ALL, headers: { ...ALL.headers, "X-Api-Key": "hush" } }, files: FEW });
    const other = await endpointThat(sorter);
    await user.evaluate({ overrides: { model: "other", baseUrl: other.url } });
    expect(settingsIn(other.requests[0])).toEqual(ON_WIRE);
    expect(other.requests[0].headers["x-team"]).toBe("search-team");
    expect(other.requests[0].headers).not.toHaveProperty("x-api-key");
  });

  it("come from a profile, also under --base-url", async () => {
    const user = await project({ suite: { model: "fast", profiles: { fast: { name: "m", ...ALL } } }, files: FEW });
    await user.evaluate({ overrides: { baseUrl: user.endpoint.url } });
    expect(user.endpoint.requests[0]).toMatchObject({ model: "m", ...ON_WIRE });
  });

  it("hold for each model of a comparison", async () => {
    const user = await project({ model: ALL, files: FEW });
    await user.compare({ overrides: { models: ["a", { name: "b", baseUrl: user.endpoint.url }] } });
    expect(user.endpoint.requests.map(settingsIn)).toEqual(Array(6).fill(ON_WIRE));
  });

  it("hold for a step's own model, beneath the step's settings", async () => {
    const steps = [{ name: "sort", model: { name: "small", topP: 0.1, extra: { seed: 2 } } }, { name: "check" }];
    const request = await sentWith(ALL, { prompt: { sort: "sort.md", check: "check.md" }, steps });
    expect(request.model).toBe("small");
    expect(settingsIn(request)).toEqual({ ...ON_WIRE, top_p: 0.1, seed: 2 });
  });

  it("tell replies apart in the cache, unless only a credential or the usual protocol is named", async () => {
    const user = await project({ files: FEW });
    const callsWith = async (settings) => {
      user.configure({ model: { name: "mock", baseUrl: user.endpoint.url, ...settings } });
      return (await user.evaluate()).view.usage.calls;
    };
    expect(await callsWith({})).toBe(3);
    expect(await callsWith({ api: "chat", headers: { Authorization: "Bearer renewed" } })).toBe(0);
    for (const [key, value] of Object.entries(ALL).slice(1)) expect(await callsWith({ [key]: value }), key).toBe(3);
  });

  it("cannot change under a stopped run", async () => {
    const user = await project({ answer: () => failure(401, { message: "No" }), files: FEW });
    const run = await user.evaluate();
    user.configure({ model: { name: "mock", baseUrl: user.endpoint.url, stop: "END" } });
    await expect(user.resume(run)).rejects.toThrow(/The models changed/);
  });

  it("keep a header's value out of the journal, even where an error quotes it", async () => {
    const answer = ({ headers }) => failure(400, { message: `No team ${headers["x-team"]}` });
    const user = await project({ answer, model: ALL, files: FEW });
    await user.evaluate();
    expect(JSON.stringify(user.events)).toContain("No team [key]");
    expect(JSON.stringify(user.events)).not.toContain("search-team");
  });

  it("include no headers in an untrusted workspace", async () => {
    const user = await project({ suite: { model: { headers: ALL.headers } }, files: FEW });
    const defaults = { model: "mock", baseUrl: user.endpoint.url, trusted: false };
    await expect(user.evaluate({ defaults })).rejects.toThrow(/sets "headers", and the workspace is not trusted/);
  });

  it("are named before the run where the provider cannot send them", async () => {
    const user = await project({ suite: { model: { command: "cat", stop: "END", topP: 0.5 } }, files: FEW });
    let shown: string[] = [];
    await user.evaluate({
      confirm: async ({ notices }) => {
        shown = notices;
        return false;
      },
    });
    expect(shown.join()).toMatch(/Not sent to cat.*"topP", "stop"/);
  });
});

describe("settings from the prompt's source", () => {
  const beneath = { name: "theirs", temperature: 1, topP: 0.5, extra: { seed: 1, max_completion_tokens: 9 } };
  async function resolved(suite, { role = "task", overrides = {}, source = beneath } = {}) {
    const user = await project({ suite });
    const written = modelsOf(await openSuite(user.path(SUITE)), overrides, source);
    return resolveModel(role, written, { model: "usual", baseUrl: undefined, trusted: true }, { env: {} });
  }

  it("lie beneath the suite's, key by key", async () => {
    expect(await resolved({ model: undefined })).toMatchObject(beneath);
    expect(await resolved({ model: { temperature: null, maxTokens: 50, extra: { user: "u" } } })).toMatchObject({
      ...beneath,
      temperature: null,
      extra: { seed: 1, user: "u", max_completion_tokens: 50 },
    });
  });

  it("lie beneath a profile's and --model", async () => {
    const suite = { model: "mine", profiles: { mine: { name: "m", temperature: 0.2 } } };
    expect(await resolved(suite)).toMatchObject({ name: "m", temperature: 0.2, topP: 0.5 });
    expect(await resolved({ model: undefined }, { overrides: { model: "x" } })).toMatchObject({ name: "x", topP: 0.5 });
  });

  it("give the reflector only the model's name", async () => {
    const { name, temperature, topP, extra } = await resolved({ model: undefined }, { role: "reflector" });
    expect([name, temperature, topP, extra]).toEqual(["theirs", 0.7, undefined, undefined]);
  });

  it("give a credential to no other endpoint", async () => {
    const source = { ...beneath, headers: { "X-Auth": "hush", "X-Team": "a" } };
    expect((await resolved({ model: undefined }, { source })).headers).toEqual({ "x-auth": "hush", "x-team": "a" });
    expect((await resolved({ model: "claude-x" }, { source })).headers).toEqual({ "x-team": "a" });
  });

  it("do not place a model that the suite places", async () => {
    const source = { ...beneath, provider: "openrouter" };
    expect((await resolved({ model: undefined }, { source })).source.preset).toBe("openrouter");
    expect((await resolved({ model: "local" }, { source })).source.provider).toBe("local");
    const { name, source: place } = await resolved({ model: { baseUrl: "http://127.0.0.1:1/v1" } }, { source });
    expect([name, place.preset]).toEqual(["theirs", undefined]);
  });
});
