import { describe, expect, test, vi } from "vitest";
import { environmentKey } from "../../src/providers/endpoint/keys";
import { failure } from "../support/endpoint";
import { endpointThat, project } from "../support/project";
import { few, perfect, sorter } from "../support/sorting-task";

const KEY = "sk-planted-93b1e0-77aa";
const withKey = { env: { MY_KEY: KEY } };

describe("10. keys stay secret", () => {
  test.each([
    ["an error", (key) => failure(401, { message: `Wrong key: ${key}` })],
    [
      "the middle of a long error, where it is cut",
      (key) => failure(400, `${"x".repeat(182)}${key}${"x".repeat(400)}`),
    ],
    ["an error inside a 200", (key) => failure(200, { code: 400, message: key })],
    ["a reply", (key) => `Your key is ${key}`],
    ["a redirect", (key) => ({ status: 307, headers: { location: `http://127.0.0.1:1/${key}` } })],
  ])("a key reaches its endpoint and no event or file, though the endpoint quotes it in %s", async (_, quote) => {
    const answer = ({ headers }) => quote(headers.authorization.replace("Bearer ", ""));
    const user = await project({ answer, files: few, model: { apiKeyEnv: "MY_KEY" } });
    await user.evaluate(withKey);
    const written = JSON.stringify([user.events, user.all()]);
    expect(user.endpoint.requests[0].headers.authorization).toBe(`Bearer ${KEY}`);
    expect(written).toContain("[key]");
    expect(written).not.toContain(KEY.slice(0, 10));
  });

  test("a key that no header can carry is refused, and is not shown", async () => {
    const user = await project({ model: { apiKeyEnv: "MY_KEY" } });
    const refusal = await user.evaluate({ env: { MY_KEY: `${KEY}\nmore` } }).catch(({ message }) => message);
    expect(refusal).toContain("holds a space, a line break or an accent");
    expect(refusal).not.toContain(KEY);
  });

  test("OPENAI_API_KEY goes to OPENAI_BASE_URL and to no other endpoint", async () => {
    const other = await endpointThat(sorter);
    const user = await project({ suite: { reflector: { baseUrl: other.url } } });
    await user.optimize({ env: { OPENAI_API_KEY: KEY, OPENAI_BASE_URL: `${user.endpoint.url}/` } });

    expect(user.endpoint.requests[0].headers.authorization).toBe(`Bearer ${KEY}`);
    expect(other.requests[0].headers).not.toHaveProperty("authorization");
  });

  const [gateway, azure] = ["https://gateway.example/v1", "https://mine.openai.azure.com"];
  test.each([
    ["https://api.anthropic.com/v1", { ANTHROPIC_API_KEY: "a", OPENAI_API_KEY: "o" }, [], "a"],
    ["https://api.anthropic.com/v1", { ANTHROPIC_API_KEY: "a", ANTHROPIC_BASE_URL: gateway }, [], undefined],
    ["http://api.anthropic.com/v1", { ANTHROPIC_API_KEY: "a" }, [], undefined],
    ["https://generativelanguage.googleapis.com/v1beta/openai", { GOOGLE_API_KEY: "g" }, [], "g"],
    [`${azure}/openai/deployments/mini`, { AZURE_OPENAI_API_KEY: "z", AZURE_OPENAI_ENDPOINT: `${azure}/` }, [], "z"],
    ["https://theirs.openai.azure.com/openai/v1", { AZURE_OPENAI_API_KEY: "z" }, [], undefined],
    [gateway, { OPENAI_API_KEY: "shell" }, [{ OPENAI_BASE_URL: gateway }], undefined],
    [gateway, { OPENAI_API_KEY: "shell" }, [{ OPENAI_BASE_URL: gateway, OPENAI_API_KEY: "file" }], "file"],
    [gateway, { OPENAI_BASE_URL: gateway }, [{ OPENAI_API_KEY: "file" }], "file"],
  ])("%s, with %j and the .env files %j, gets %j", (url, env, dotEnvs, key) => {
    expect(environmentKey(url, { env, dotEnvs })).toBe(key);
  });

  test.each(["openai", "azure", "anthropic"])(
    "a redirect to another origin is not followed for %s",
    async (provider) => {
      const other = await endpointThat(sorter);
      const user = await project({
        answer: () => ({ status: 307, headers: { location: `${other.url}/chat/completions` } }),
        model: { provider, apiKeyEnv: "MY_KEY" },
      });
      const { ended } = (await user.evaluate(withKey)).view;
      expect(other.requests).toEqual([]);
      expect(ended.cause.message).toContain(`redirects to ${other.url}`);
    },
  );

  test("a redirect within the endpoint is followed", async () => {
    const answer = (request) =>
      request.url === "/moved" ? perfect(request) : { status: 308, headers: { location: "/moved" } };
    expect((await (await project({ answer, files: few })).evaluate()).view.ended.score).toBe(1);
  });
});

describe("10. an untrusted suite", () => {
  const untrusted = (baseUrl, more) => ({ defaults: { model: undefined, baseUrl, trusted: false, ...more } });

  test.each([
    [{}, "the endpoint"],
    [{ model: { name: "mock", apiKeyEnv: "HOME" } }, "an environment variable"],
    [{ model: { path: "sort.md" } }, "a model file"],
    [{ model: { command: "echo red" } }, "a command"],
    [{ model: "command:echo red" }, "a command"],
    [{ model: "claude:haiku" }, "a command"],
    [{ model: "vscode:any" }, "a model of VS Code's"],
    [{ model: "mine", profiles: { mine: { command: "echo red" } } }, "a command"],
    [{ model: "mock", reflector: { fallback: { command: "echo red" } } }, "a command"],
  ])("with %j is refused", async (suite, what) => {
    const [user, own] = [await project({ suite }), await endpointThat(sorter)];
    await expect(user.optimize(untrusted(own.url))).rejects.toThrow(
      new RegExp(`yaml:\\d+: .*names ${what}.*not trusted`),
    );
    expect([user.endpoint.requests, own.requests]).toEqual([[], []]);
  });

  test("reaches the user's own endpoint and profiles, and cannot redefine the one that they chose", async () => {
    const own = await endpointThat(sorter);
    const user = await project({ files: few, suite: { model: "mock" } });
    expect((await user.evaluate(untrusted(own.url))).view.usage.calls).toBe(6);

    user.configure({ model: undefined, profiles: { mine: { baseUrl: user.endpoint.url } } });
    await user.evaluate(untrusted(undefined, { model: "mine", profiles: { mine: { baseUrl: own.url } } }));
    expect([own.requests.length, user.endpoint.requests.length]).toEqual([12, 0]);
  });
});

test("the user is asked about all that a suite names, and a no sends nothing", async () => {
  const own = await endpointThat(sorter);
  const reflector = { name: "big", fallback: { command: "echo hi" } };
  const user = await project({ suite: { reflector }, model: { apiKeyEnv: "MY_KEY" } });
  const allow = vi.fn(async () => false);
  const storedKey = vi.fn();
  expect(await user.optimize({ allow, storedKey, defaults: { baseUrl: own.url, trusted: true } })).toBeUndefined();
  expect(allow.mock.calls[0][0]).toEqual([
    { kind: "endpoint", baseUrl: user.endpoint.url, apiKeyEnv: "MY_KEY" },
    { kind: "command", command: "echo hi", folder: user.root },
  ]);
  expect([user.endpoint.requests, own.requests, storedKey.mock.calls]).toEqual([[], [], []]);
});
