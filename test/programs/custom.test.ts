import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, symlinkSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { bestOf } from "../../src/runs/view";
import { burnish } from "../support/cli";
import { PYTHON_PROGRAM } from "../support/processes";
import { bestResultsOf, project, SUITE } from "../support/project";
import { jsonLines, parcels, perfect, reflect, reflecting } from "../support/sorting-task";

const PYTHON = `import json, os, sys, urllib.request

def ask(parcel):
    prompt = f"Sort the parcel. Parcel: {parcel}"
    body = json.dumps({"model": "x", "messages": [{"role": "user", "content": prompt}]}).encode()
    headers = {"Authorization": "Bearer " + os.environ["OPENAI_API_KEY"]}
    request = urllib.request.Request(os.environ["OPENAI_BASE_URL"] + "/chat/completions", body, headers)
    return json.load(urllib.request.urlopen(request))["choices"][0]["message"]["content"]

open("litter.txt", "w").write("x")
print(ask(json.load(sys.stdin)["parcel"]))
`;
const HEAD = `import OpenAI from "openai";
import { readFileSync } from "node:fs";
const [client, row] = [new OpenAI(), JSON.parse(readFileSync(0, "utf8"))];
const messages = [{ role: "user", content: readFileSync("sort.md", "utf8").replace("{{parcel}}", row.parcel) }];
const ask = (more) => client.chat.completions.create({ model: "x", messages, ...more });
`;

async function running(code, { cases = 1, program, answer = perfect, files, ...suite } = {}) {
  const all = { "app.mjs": HEAD + code, "cases.jsonl": jsonLines(parcels(cases)), ...files };
  const user = await project({
    answer,
    files: all,
    suite: { program: { command: "node app.mjs", ...program }, ...suite },
  });
  symlinkSync(path.resolve("node_modules"), user.path("node_modules"), "junction");
  const evaluate = (changes) =>
    user.evaluate({ env: { PATH: process.env.PATH, OPENAI_API_KEY: "sk-the-real-key" }, ...changes });
  const results = async () => bestResultsOf(await evaluate());
  return { ...user, evaluate, results };
}

describe("the user's own program", () => {
  test("is optimized unchanged, within the cap, and only Apply touches the working tree", async () => {
    const answer = reflecting(reflect, (request) => (request.text.includes("Mind") ? perfect(request) : "none"));
    const suite = {
      prompt: "app.py#ask.prompt",
      program: { command: `${PYTHON_PROGRAM} -S app.py` },
      budget: { calls: 70 },
      maxExamples: 0,
    };
    const user = await project({ answer, suite, files: { "app.py": PYTHON, "cases.jsonl": jsonLines(parcels(24)) } });
    const before = readdirSync(user.root);
    const result = (await burnish(user, `optimize ${SUITE} --json`)).json();
    expect(result).toMatchObject({
      verdict: "better",
      test: { before: 0, after: 1 },
      usage: { calls: user.endpoint.answered },
    });
    expect(result.usage.calls).toBeLessThanOrEqual(70);
    expect([readdirSync(user.root).filter((name) => name !== ".burnish"), user.read("app.py")]).toEqual([
      before,
      PYTHON,
    ]);
    await burnish(user, "apply last");
    expect(user.read("app.py").replace(/Mind the \w+ bin\. /g, "")).toBe(PYTHON);
    expect(user.read("app.py")).toContain('f"Mind the');
  });

  test("has its calls traced and cached, gets a token in place of the key, and never sees the answer", async () => {
    const user =
      await running(`const replies = [await ask({ temperature: 1, max_tokens: 7, stop: ["."] }), await ask({ temperature: 1, max_tokens: 7, stop: ["."] })];
      console.log(JSON.stringify([row, process.cwd(), process.env.OPENAI_API_KEY.startsWith("sk-burnish-")]));`);
    const [{ output, trace }] = await user.results();
    const [row, copy, hasToken] = JSON.parse(output);
    expect([row, existsSync(copy), hasToken]).toEqual([{ parcel: "parcel-0" }, false, true]);
    expect(trace.map(({ name, output }) => [name, output])).toEqual([
      ["call 1", "red"],
      ["call 2", "red"],
    ]);
    expect(user.endpoint.requests[1]).toMatchObject({ model: "mock", temperature: 1, max_tokens: 7, stop: ["."] });
    await user.results();
    expect(user.endpoint.requests).toHaveLength(2);
  });

  test("can stream, use tools and call the Responses API, and a wrong token gets nothing", async () => {
    const answer = ({ tools }) => (tools ? { calls: [["f", { a: 1 }]] } : "red");
    const user = await running(
      `let text = "";
      for await (const chunk of await ask({ stream: true })) text += chunk.choices[0].delta.content ?? "";
      const { tool_calls } = (await ask({ tools: [{ type: "function", function: { name: "f" } }] })).choices[0].message;
      const { output_text } = await client.responses.create({ model: "x", instructions: "Be kind", input: "Hi" });
      const status = await new OpenAI({ apiKey: "guess" }).chat.completions.create({ messages }).catch((error) => error.status);
      console.log(text, tool_calls[0].function.arguments, output_text, status);`,
      { answer },
    );
    expect((await user.results())[0].output).toBe('red {"a":1} red 401');
    expect(user.endpoint.requests.at(-1).messages).toEqual([
      { role: "system", content: "Be kind" },
      { role: "user", content: "Hi" },
    ]);
  });

  test("a crash, a hang, a runaway or a call that cannot be served is that case's error", async () => {
    const code = `const at = Number(row.parcel.slice(7));
      if (at === 0) throw new Error("no such bin");
      if (at === 1) setInterval(() => {}, 1000);
      while (at === 2) await ask().catch(() => {});
      if (at === 3) await client.moderations.create({ model: "x", input: "a" }).catch(() => {});
      console.log("green");`;
    const user = await running(code, { cases: 5, program: { timeoutSeconds: 5, maxCalls: 3 } });
    expect((await user.results()).map(({ error, score }) => error ?? score)).toEqual([
      expect.stringMatching(/exit code 1.*no such bin/s),
      expect.stringContaining("gave no answer in 5 s"),
      expect.stringContaining("made over 3 calls"),
      expect.stringContaining("/v1/moderations"),
      1,
    ]);
  });

  test("the cap stops it, whatever it does with a refusal", async () => {
    const user = await running("for (;;) await ask().catch(() => {});", { cases: 3, budget: { calls: 4 } });
    expect([(await user.evaluate()).view.ended.cause.by, user.endpoint.answered]).toEqual(["budget", 4]);
  });

  test("an environment gives its own reward and feedback", async () => {
    const files = { "cases.jsonl": jsonLines([{ parcel: "parcel-1" }]) };
    const user = await running(
      'await ask(); console.log("log line"); console.log(JSON.stringify({ reward: 0.25, feedback: "Fell over" }));',
      { files },
    );
    expect((await user.results())[0]).toMatchObject({ score: 0.25, feedback: "Fell over" });
  });

  test("a folder that git ignores is copied only if it is included, and a link does not lead back", async () => {
    const code =
      'import { existsSync, writeFileSync } from "node:fs"; writeFileSync("link/new", ""); console.log(existsSync("build/a"));';
    const user = await running(code, { files: { ".gitignore": "build/\n", "build/a": "", "real/b": "" } });
    execFileSync("git", ["init", "-q"], { cwd: user.root });
    symlinkSync(user.path("real"), user.path("link"), "junction");
    expect((await user.results())[0].output).toBe("false");
    user.configure({ program: { command: "node app.mjs", include: ["build"] } });
    expect([(await user.results())[0].output, readdirSync(user.path("real"))]).toEqual(["true", ["b"]]);
  });

  test("it is told when the prompt never reaches the model", async () => {
    const user = await running('messages[0].content = "Other words, parcel-1"; await ask();');
    expect((await user.evaluate()).view.notices.join()).toContain("held none of the prompt");
  });

  test("an agent gets the input as text and the candidate in its file, and each run counts against the cap", async () => {
    const files = {
      "AGENTS.md": "Say hello.",
      "agent.cjs": 'const { readFileSync: read } = require("node:fs"); console.log(read("AGENTS.md") + read(0));',
      "cases.jsonl": jsonLines(["a", "b", "c"].map((input) => ({ input, expected: `Say hello.${input}` }))),
    };
    const suite = {
      prompt: "AGENTS.md",
      files,
      program: { command: "node agent.cjs", agent: true },
      budget: { calls: 2 },
    };
    const user = await running("", suite);
    const { view } = await user.evaluate();
    expect([
      view.ended.cause.by,
      view.usage.calls,
      [...bestOf(view).results.values()].map(({ score }) => score),
    ]).toEqual(["budget", 2, [1, 1]]);
    user.configure({ budget: { usd: 1 } });
    await expect(user.evaluate()).rejects.toThrow("its dollars cannot be capped");
  });

  test("it runs only in a trusted workspace", async () => {
    await expect((await running("")).evaluate({ defaults: { trusted: false } })).rejects.toThrow("A program is code");
  });
});
