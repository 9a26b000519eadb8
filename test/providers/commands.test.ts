import { chmodSync, existsSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { bestOf } from "../../src/runs/view";
import { project } from "../support/project";
import { jsonLines, parcels } from "../support/sorting-task";

const SECRET = "sk-planted-in-the-environment";
const READ = 'const fs = require("node:fs"); const input = fs.readFileSync(0, "utf8");';
const outputsOf = ({ view }) => [...bestOf(view).results.values()].map(({ output }) => output);

describe("a command as the model", () => {
  const env = { PATH: process.env.PATH, MY_TOKEN: SECRET };
  const withScript = (script, model = {}, parcel = "parcel-0") =>
    project({
      files: { "model.cjs": READ + script, "cases.jsonl": jsonLines([{ parcel, expected: "red" }]) },
      suite: { model: { command: "node model.cjs", ...model } },
    });

  test("reads the prompt as typed, in the suite's folder, and no shell reads a case", async () => {
    const parcel = "$(touch made) `x` é \"'";
    const user = await withScript("console.log(input.trim())", {}, parcel);
    expect(outputsOf(await user.evaluate({ env }))).toEqual([`Sort the parcel.\n\nParcel: ${parcel}`]);
    expect(existsSync(user.path("made"))).toBe(false);
  });

  test("can read a chat request", async () => {
    const user = await withScript("console.log(input)", { stdin: "json", name: "mine", maxTokens: 9 });
    expect(JSON.parse(outputsOf(await user.evaluate({ env }))[0])).toMatchObject({
      model: "mine",
      max_tokens: 9,
      messages: [{ role: "user" }],
    });
  });

  test("is asked again once its script has changed", async () => {
    const user = await withScript('console.log("red")');
    await user.evaluate({ env });
    expect((await user.evaluate({ env })).view.usage.cached).toBe(1);
    user.write("model.cjs", 'console.log("green")');
    expect(outputsOf(await user.evaluate({ env }))).toEqual(["green"]);
  });

  test.each([
    [{ command: "no-such-program-here" }, 'Check the model\'s "command"'],
    [{}, "Unauthorized: [key]"],
  ])("that cannot work (%j) stops the run, and shows no secret", async (model, cause) => {
    const user = await withScript('console.error("Unauthorized: " + process.env.MY_TOKEN); process.exit(1)', model);
    expect((await user.evaluate({ env })).view.ended).toMatchObject({
      status: "stopped",
      cause: { message: expect.stringContaining(cause) },
    });
  });

  test("is ended by Stop, with all that it started", async () => {
    const script =
      'require("node:net").connect(Number(process.env.PORT), "127.0.0.1").write("POST / HTTP/1.1\\r\\nhost: x\\r\\ncontent-length: 15\\r\\n\\r\\n{\\"messages\\":[]}")';
    const user = await withScript(script, { command: "node model.cjs | sort" });
    const stop = new AbortController();
    const closed = new Promise((resolve) => {
      user.endpoint.answer = () => (response) => {
        response.on("close", () => resolve("closed"));
        stop.abort();
      };
    });
    await user.evaluate({ env: { ...env, PORT: new URL(user.endpoint.url).port }, signal: stop.signal });
    expect(await closed).toBe("closed");
  });
});

describe("the preset for claude", () => {
  /** A stand-in that notes each call, and prints the next of `results` in the real program's shape. */
  async function withClaude(results, suite = {}) {
    const script = `#!/usr/bin/env node\n${READ}
      const note = (line) => fs.appendFileSync(__dirname + "/calls", JSON.stringify(line) + "\\n");
      const args = process.argv.slice(2);
      const system = fs.readFileSync(args[args.indexOf("--system-prompt-file") + 1], "utf8");
      note({ args, input, system, cwd: process.cwd(), files: process.env.CLAUDE_CODE_DISABLE_ATTACHMENTS, safe: process.env.CLAUDE_CODE_SAFE_MODE });
      const at = (fs.readFileSync(__dirname + "/calls", "utf8").split("\\n").length - 2) / 2;
      const results = ${JSON.stringify(results)};
      setTimeout(() => { note("done"); console.log(JSON.stringify({ type: "result", ...(results[at] ?? results.at(-1)) })); }, 50);`;
    const cases = parcels(3).map(({ parcel }) => ({ input: `/${parcel}`, expected: "red" }));
    const user = await project({
      files: {
        "bin/claude": script,
        "bin/claude.cmd": '@node "%~dp0claude" %*\r\n',
        "sort.md": "Sort it.",
        "cases.jsonl": jsonLines(cases),
      },
      suite: { model: "claude:haiku", ...suite },
    });
    chmodSync(user.path("bin/claude"), 0o755);
    const { view } = await user.evaluate({
      env: { PATH: user.path("bin") + path.delimiter + path.dirname(process.execPath) },
    });
    return {
      view,
      root: user.root,
      calls: user
        .read("bin/calls")
        .trim()
        .split("\n")
        .map((line) => JSON.parse(line)),
    };
  }
  const usage = { input_tokens: 10, cache_read_input_tokens: 30, output_tokens: 2 };
  const answered = { is_error: false, result: "red", total_cost_usd: 0.25, usage };

  test.each(["claude:haiku", { name: "haiku", command: "claude -p --output-format json" }])(
    "as %j makes one call at a time, with no tools, files or hooks, and counts the reported cost",
    async (model) => {
      const { view, calls, root } = await withClaude([answered], { model });
      expect(calls.map((call) => call === "done")).toEqual([false, true, false, true, false, true]);
      expect(calls[0]).toMatchObject({ system: "Sort it.", input: "\u2060/parcel-0", files: "1", safe: "1" });
      expect(calls[0].args.join("|")).toMatch(
        /^-p\|--output-format\|json\|--tools\|\|--strict-mcp-config.*--model=haiku$/,
      );
      expect(calls[0].cwd).not.toContain(root);
      expect(view.roles).toMatchObject([{ calls: 3, usd: 0.75, inputTokens: 120, cachedTokens: 90 }]);
    },
  );

  test("backs off on a usage limit", async () => {
    const { view } = await withClaude([{ is_error: true, result: "You've hit your limit · resets 6pm" }, answered]);
    expect(view.ended).toMatchObject({ score: 1, usage: { calls: 3 } });
  });

  test.each([
    ["Claude AI usage limit reached|4102444800", "Resume after that"],
    ["Not logged in · Please run /login", "Sign in to it"],
  ])("stops on %j", async (result, advice) => {
    const { view, calls } = await withClaude([{ is_error: true, result }]);
    expect([view.ended.cause.message, calls.length]).toEqual([expect.stringContaining(advice), 2]);
  });
});
