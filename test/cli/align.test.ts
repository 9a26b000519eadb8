import { expect, test } from "vitest";
import { parse, stringify } from "yaml";
import { burnish } from "../support/cli";
import { roleVariables } from "../support/endpoint";
import { project, SUITE } from "../support/project";
import { fence, jsonLines, shownPrompt } from "../support/sorting-task";

/** People pass a reply that has the number in it. The judge passes all of them until it is told that. */
const ROWS = Array.from({ length: 90 }, (_, at) => ({
  "the reply": at % 3 ? `It is number ${at}` : `No idea ${"at all ".repeat(1 + (at % 5))}(${at + 1000})`,
  truth: `It is number ${at}`,
  verdict: at % 3 ? "pass" : "fail",
}));
function judge(request) {
  if (request.role === "reflector") return fence(`Fail a shrug. ${shownPrompt(request)}`);
  return request.text.includes("Fail a shrug") && /No idea[^\n]*\n$/.test(request.text) ? "Verdict: fail" : "pass";
}

test("a judge is written, aligned with labels on held-out rows, and then serves as a check", async () => {
  const rows = ROWS.map(({ "the reply": reply, ...rest }) => ({ ...rest, "the-reply": reply }));
  const user = await project({ answer: judge, files: { "labels.jsonl": jsonLines(rows) } });
  const flags = `--label verdict --output the-reply --reference truth --question Right? --model mock --base-url ${user.endpoint.url}`;
  const { agreement, verdict } = (
    await burnish(user, `align labels.jsonl ${flags} --apply --json`, roleVariables(user.endpoint))
  ).json();

  expect(verdict).toBe("better");
  expect(agreement).toMatchObject({
    labels: ["fail", "pass"],
    judges: [
      {
        candidate: 0,
        cases: 30,
        accuracy: 2 / 3,
        kappa: 0,
        f1: [0, 0.8],
        confusion: [
          [0, 10, 0],
          [0, 20, 0],
        ],
      },
      { accuracy: 1, kappa: 1, f1: [1, 1] },
    ],
    metrics: { cases: 90, towards: "pass" },
  });
  expect(agreement.metrics.correlations).toContainEqual({ name: "rouge-1", rho: expect.closeTo(1) });
  expect((await burnish(user, "eval judge.burnish.yaml")).stdout).toMatch(
    /Cohen's κ +1\.00[\s\S]*fail +30 +0\n[\s\S]*Spearman/,
  );

  user.write("sort.md", "{{say}}");
  user.configure({
    data: ["It is 4", "No idea"].map((say) => ({ say, expected: "It is 4" })),
    checks: [{ type: "llm-aligned", value: "judge.burnish.yaml" }],
  });
  user.endpoint.answer = (request) => (request.text.includes("Right?") ? judge(request) : request.text);
  expect((await burnish(user, `eval ${SUITE} --json`)).json().cases.map(({ score }) => score)).toEqual([1, 0]);

  const suite = parse(user.read("judge.burnish.yaml"));
  user.write("judge.burnish.yaml", stringify({ ...suite, align: { costs: { fail: { pass: 4 } } } }));
  expect((await burnish(user, `eval ${SUITE}`)).stderr).toMatch(
    /judge.burnish.yaml:\d+: To serve as a check.*output: COLUMN/,
  );
  user.endpoint.answer = () => "fail";
  expect((await burnish(user, "eval judge.burnish.yaml --no-cache --json")).json().score).toBeCloseTo(
    1 / 3 + (2 / 3) * 0.75,
  );
});

test("agreement compares two columns, on the rows that fill both", async () => {
  const user = await project({ files: { "two.csv": "a,b\n1,1.0\n1,0\n0,0\n0,0\n1,\n" } });
  expect((await burnish(user, "agreement two.csv a b --json")).json()).toMatchObject({
    cases: 4,
    accuracy: 0.75,
    kappa: 0.5,
    confusion: [
      [2, 0],
      [1, 1],
    ],
  });
  expect(await burnish(user, "agreement two.csv a c")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('no column "c"'),
  });
});
