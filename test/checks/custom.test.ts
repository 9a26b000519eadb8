import { existsSync } from "node:fs";
import { json } from "node:stream/consumers";
import { expect, test, vi } from "vitest";
import { bestOf } from "../../src/runs/view";
import { serverThat } from "../support/http-server";
import { isGone } from "../support/processes";
import { project } from "../support/project";
import { parcels, perfect } from "../support/sorting-task";

const env = { PATH: process.env.PATH };
const FILES = {
  "plain.cjs":
    'module.exports = (output, { vars }) => { console.log("noise"); return { score: 0.5, reason: vars.parcel }; };',
  "module.mjs": "export const named = async (output, { expected }) => output === expected;",
  "typed.ts":
    'import { half } from "./lib/half.js";\nenum Unit { One = 1 }\nexport default (output: string): number => half(Unit.One);',
  "lib/half.ts": "export const half = (whole: number): number => whole / 2;",
  "checks.py":
    'def get_assert(output, context):\n    print("noise")\n    return {"score": context["config"]["top"], "hint": "é"}\ndef other(output, context):\n    return False\n',
  "score.cjs":
    'const { output } = JSON.parse(require("node:fs").readFileSync(0)); console.log("noise\\n" + JSON.stringify({ score: output.length / 10 }));',
};

async function checked(check, more = {}) {
  const user = await project({ answer: perfect, files: FILES, suite: { data: parcels(1), checks: [check] }, ...more });
  const { view } = await user.evaluate({ env });
  return { user, view, result: bestOf(view).results.get(0) };
}

test.each([
  [{ type: "javascript", value: "file://plain.cjs" }, 0.5, "parcel-0"],
  [{ type: "javascript", value: "file://module.mjs:named" }, 1, "true"],
  [{ type: "javascript", value: "file://typed.ts" }, 0.5, "0.5"],
  [
    { type: "javascript", value: "context.prompt.includes('Parcel: parcel-0') && '{{parcel}}'.length === 10" },
    1,
    "true",
  ],
  [{ type: "python", value: "file://checks.py", config: { top: 0.25 } }, 0.25, "hint: é"],
  [{ type: "not-python", value: "file://checks.py:other" }, 1, "As required"],
  [{ type: "command", value: "node score.cjs" }, 0.3, "0.3"],
])("%j scores %d", async (check, score, words) => {
  expect((await checked(check)).result).toMatchObject({ score, feedback: expect.stringContaining(words) });
});

test("an endpoint is posted the output with its case", async () => {
  const url = await serverThat(async (request, response) => {
    const { output, context } = await json(request);
    response.end(JSON.stringify({ pass: output === "red", reason: context.vars.parcel }));
  });
  expect((await checked({ type: "webhook", value: url })).result).toMatchObject({ score: 1, feedback: "parcel-0" });
});

const NOTE = 'require("node:fs").writeFileSync("pid", String(process.pid));\n';
test.each([
  ["hangs", `${NOTE}for (;;);`, "gave no answer in 2 s, and was ended"],
  [
    "floods",
    `${NOTE}for (;;) await new Promise((done) => process.stdout.write("x".repeat(1e6), done));`,
    "prints without end",
  ],
  ["exits", `${NOTE}process.exit(4);`, "exit code 4"],
  ["throws", `${NOTE}throw new RangeError("No");`, "threw RangeError: No"],
  ["returns nothing", `${NOTE}return;`, "gave no score"],
])("a function that %s is an error, also under not-, and its process is ended", async (_, value, error) => {
  const { result, user } = await checked({ type: "not-javascript", value, timeoutSeconds: 2 });
  expect(result).toMatchObject({ score: null, error: expect.stringContaining(error) });
  await expect.poll(() => isGone(user.read("pid"))).toBe(true);
});

test.each([
  [{ type: "python", value: "output ===" }, "SyntaxError"],
  [{ type: "javascript", value: "file://module.mjs" }, "exports no default function"],
])("%j stops the run, which says why", async (check, why) => {
  expect((await checked(check)).view.ended).toMatchObject({
    status: "stopped",
    cause: { message: expect.stringContaining(why) },
  });
});

test("code runs only with consent, never untrusted, and never from a data file", async () => {
  const check = { type: "command", value: "touch ran; echo 1" };
  const user = await project({ suite: { model: "mock", checks: [check] } });
  const defaults = { baseUrl: user.endpoint.url, trusted: true };
  const allow = vi.fn(async () => false);
  await user.evaluate({ env, defaults, allow });
  expect(allow.mock.calls).toEqual([[[{ kind: "command", command: check.value, folder: user.root }]]]);
  await expect(user.evaluate({ env, defaults: { ...defaults, trusted: false } })).rejects.toThrow(/not trusted/);

  user.configure({ checks: undefined });
  user.write("cases.jsonl", JSON.stringify({ parcel: "parcel-0", checks: [check] }));
  await expect(user.evaluate({ env, defaults })).rejects.toThrow(/cases.jsonl:1: .*A data file may not hold/);
  expect(existsSync(user.path("ran"))).toBe(false);
});
