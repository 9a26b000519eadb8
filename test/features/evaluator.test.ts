import { json } from "node:stream/consumers";
import { expect, test } from "vitest";
import { outcomeOf } from "../../src/reports/status";
import { burnish } from "../support/cli";
import { ROLE_MODELS } from "../support/endpoint";
import { serverThat } from "../support/http-server";
import { isGone, PYTHON_PROGRAM } from "../support/processes";
import { courseOf, project, SUITE } from "../support/project";
import { winnerOf } from "../support/searching";
import { stopAfter } from "../support/shell";
import { fence, parcels, shownPrompt } from "../support/sorting-task";

const env = { PATH: process.env.PATH };
const SOURCE = "int main() {\r\n  return 0;\r\n}\r\n";
const script = (body) => `const fs = require("node:fs");
  const request = JSON.parse(fs.readFileSync(0, "utf8"));
  fs.appendFileSync("requests", JSON.stringify(request) + "\\n");
  const { candidate } = request;
  if (candidate === "__optimize_anything_preflight__") console.log('{"score": 0.5}');
  else { ${body} }`;
const COUNTS = script(
  'console.log(JSON.stringify({ score: Math.min(1, (candidate.split("{x}").length - 1) / 2), missing: "Add {x}." }));',
);
const adds = (request) => fence(`${shownPrompt(request)}\n// {x}`);

const withEvaluator = (score, evaluator = {}, suite = {}) =>
  project({
    answer: adds,
    files: { "main.c": SOURCE, "score.cjs": score },
    suite: { prompt: "main.c", data: undefined, evaluator: { command: "node score.cjs", ...evaluator }, ...suite },
  });

test("a source file is optimized whole, with no cases and no task model, and written back", async () => {
  const user = await withEvaluator(COUNTS);
  const run = (await burnish(user, `optimize ${SUITE} --json`)).json();
  expect(run).toMatchObject({
    status: "finished",
    verdict: "unproven",
    test: null,
    roles: [{ model: "evaluator" }, { model: ROLE_MODELS.reflector }],
  });
  expect(
    user
      .read("requests")
      .split("\n")
      .slice(0, 2)
      .map((line) => JSON.parse(line)),
  ).toEqual([
    { _protocol_version: 2, candidate: "__optimize_anything_preflight__" },
    { _protocol_version: 2, candidate: SOURCE.replaceAll("\r", "") },
  ]);
  expect(shownPrompt(user.endpoint.requests[0])).toBe(SOURCE.replaceAll("\r", "").trim());
  expect(user.endpoint.requests[0].text).toContain("Score: 0. missing: Add {x}.");
  expect(user.endpoint.requests[0].text).not.toContain("prompt");

  await burnish(user, "apply last");
  expect(user.read("main.c")).toBe(`${SOURCE}// {x}\r\n// {x}\r\n`);
});

async function counting(suite) {
  const examples = [];
  const url = await serverThat(async (request, response) => {
    const { candidate, example } = await json(request);
    examples.push(example);
    response.end(JSON.stringify({ score: 100 * Math.min(3, candidate.split("{x}").length - 1) - 50 }));
  });
  return {
    examples,
    user: await withEvaluator(
      "",
      { command: undefined, url, unbounded: true },
      { data: parcels(30), patience: 1, ...suite },
    ),
  };
}

test("a URL gets each case whole, and unbounded scores are proven on held-out cases", async () => {
  const { user, examples } = await counting();
  const { view } = await user.optimize();
  expect(examples).toContainEqual({ parcel: "parcel-0", expected: "red" });
  expect(view.ended).toMatchObject({ verdict: "better", test: { before: -50, after: 250 } });
  expect(outcomeOf(view).detail).toMatch(/^-50 → 250 on 10 cases .*a gain of 1\d\d/);
});

test("a run with an evaluator stops at its target, and resumes with no score asked for twice", async () => {
  const { user } = await counting({ target: 150 });
  const clean = await user.optimize({ cache: false });
  const resumed = await user.resume(await user.optimize({ cache: false, ...stopAfter(25) }));
  expect(winnerOf(clean).texts.prompt.match(/\{x\}/g)).toHaveLength(2);
  expect([courseOf(resumed), resumed.view.usage.calls]).toEqual([courseOf(clean), clean.view.usage.calls]);
});

const NOTE = 'fs.writeFileSync("pid", String(process.pid));';
test.each([
  ["hangs", "for (;;);", "gave no answer in 5 s, and was ended", 5],
  [
    "floods its output",
    'const flood = () => process.stdout.write("x".repeat(1e6), flood); flood();',
    "prints without end",
  ],
  [
    "prints no score",
    'console.log("{\\"points\\": 3}");',
    'gave no score. It must answer with JSON such as {"score": 0.5}, and gave: {"points":3}',
  ],
  ["crashes", 'throw new Error("Out of range");', "exit code 1"],
  ["scores off the scale", 'console.log("{\\"score\\": 3}");', '"unbounded: true"'],
])("an evaluator that %s gets a clear error, and its process is ended", async (_, body, error, timeoutSeconds = 60) => {
  // With a second command, the shell stays as the script's parent.
  const user = await withEvaluator(script(NOTE + body), { command: "node score.cjs && exit 0", timeoutSeconds });
  const { ended } = (await user.optimize({ env })).view;
  expect(ended).toMatchObject({ status: "failed", cause: { message: expect.stringContaining(error) } });
  await expect.poll(() => isGone(user.read("pid"))).toBe(true);
});

test("one that fails its first try stops the run before anything is paid for", async () => {
  const user = await withEvaluator("console.log('Hello')");
  expect(await burnish(user, `optimize ${SUITE}`)).toMatchObject({
    code: 3,
    stdout: expect.stringMatching(/first try.*gave no score.*Hello/),
  });
  expect(user.endpoint.requests).toEqual([]);
});

test("an untrusted workspace runs none, and checks beside one are refused", async () => {
  const user = await withEvaluator(COUNTS);
  await expect(user.evaluate({ defaults: { trusted: false } })).rejects.toThrow(/names an evaluator.*not trusted/);
  user.configure({ checks: ["equals"] });
  await expect(user.evaluate()).rejects.toThrow('"checks" would do nothing');
});

test.each([
  [
    `${PYTHON_PROGRAM} new.py`,
    'def score(candidate, example):\n    open("ran", "w")\n    return {"score": len(candidate) / 100}',
  ],
  [
    "node new.mjs",
    'import fs from "node:fs";\nfunction score(candidate) { fs.writeFileSync("ran", ""); return { score: candidate.length / 100 }; }',
  ],
])("%s is written from the objective, is not run until asked, and then works", async (command, code) => {
  const user = await withEvaluator("", { command }, { objective: "As long as can be" });
  user.endpoint.answer = () => `Here:\n\`\`\`any\n${code}\n\`\`\``;
  expect((await burnish(user, `write-evaluator ${SUITE}`)).stdout).toContain("read it first");
  expect([user.endpoint.requests[0].text, user.all().ran]).toEqual([
    expect.stringContaining("As long as can be"),
    undefined,
  ]);
  expect((await burnish(user, `eval ${SUITE} --json`)).json().score).toBe(0.27);
  expect(await burnish(user, `write-evaluator ${SUITE}`)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("there already"),
  });
});
