import { mkdirSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { burnish } from "../support/cli";
import { failure } from "../support/endpoint";
import { endpointThat, project, SUITE } from "../support/project";
import { startProxy } from "../support/proxy";
import { few, perfect } from "../support/sorting-task";

const KEY = "sk-planted-5512-cc90";

test.each([
  ["plain", (lines) => lines.join("\n")],
  [
    "exported, quoted, with comments and CRLF",
    (lines) => `\uFEFF# Mine\r\n${lines.map((line) => `export ${line.replace("=", '="')}" # why\r\n`).join("")}`,
  ],
  ["UTF-16", (lines) => Buffer.from(`\uFEFF${lines.join("\r\n")}`, "utf16le")],
])(
  "a .env at the repository's root (%s) gives the model and its key, and the key is shown nowhere",
  async (_, spell) => {
    const user = await project({
      answer: perfect,
      files: { ...few, "app/s.burnish.yaml": "prompt: ../sort.md\ndata: ../cases.jsonl\n" },
    });
    for (const folder of [".git", "app/.env"]) mkdirSync(user.path(folder));
    user.write(".env", spell([`OPENAI_BASE_URL=${user.endpoint.url}`, `OPENAI_API_KEY=${KEY}`, "BURNISH_MODEL=filed"]));
    const { stdout, stderr } = await burnish({ root: user.path("app") }, "eval s.burnish.yaml", {
      BURNISH_MODEL: "shell",
    });

    expect(user.endpoint.requests[0]).toMatchObject({ model: "shell", headers: { authorization: `Bearer ${KEY}` } });
    expect(stdout).toMatch(/task +shell +6 calls, \d+ tokens in/);
    expect(JSON.stringify([stdout, stderr, { ...user.all(), ".env": "" }])).not.toContain(KEY);
  },
);

test("every role defaults to the task model, and ping tests each model once and says which one fails", async () => {
  const broken = await endpointThat(() => failure(401, "Who are you?"));
  const user = await project({
    answer: () => "OK",
    oneModel: true,
    suite: { judge: { fallback: { name: "other", baseUrl: broken.url } } },
  });
  const pinged = await burnish(user, `ping ${SUITE} --json`);
  expect(pinged.code).toBe(3);
  expect(pinged.json()).toMatchObject([
    { model: "mock", ok: true, reply: "OK", roles: ["task", "reflector", "judge", "synthesizer"] },
    { model: "other", ok: false, failure: expect.stringContaining("Check the key"), roles: ["judge's fallback"] },
  ]);
  expect((await burnish(user, `ping --model any --base-url ${user.endpoint.url}`)).stdout).toMatch(/^✓ any .* OK/);
});

test("models lists what an endpoint offers", async () => {
  const user = await project();
  expect((await burnish(user, `models vllm --base-url ${user.endpoint.url} --json`)).json()).toEqual(["mock"]);
  expect(await burnish(user, "models olama")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('Did you mean "ollama"'),
  });
});

test("a model of VS Code's is refused, with the fix", async () => {
  const user = await project({ suite: { reflector: "vscode:copilot/any" } });
  expect(await burnish(user, `optimize ${SUITE}`)).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/only the editor.*--reflector/),
  });
});

test.each([
  ["", true],
  ["127.0.0.1", false],
])("with NO_PROXY=%s the proxy is used: %s", async (NO_PROXY, used) => {
  const user = await project({ answer: perfect, files: few });
  const proxy = await startProxy(user.endpoint);
  onTestFinished(proxy.close);
  expect((await burnish(user, `eval ${SUITE} --json`, { HTTP_PROXY: proxy.url, NO_PROXY })).json().score).toBe(1);
  expect(proxy.hosts.length > 0).toBe(used);
});
