import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { agreementOf, confusionOf, rankCorrelation } from "../../src/features/align/agreement";
import { passed } from "../../src/runs/view";
import { graded } from "../support/grading";
import { bestResultsOf, project } from "../support/project";
import figures from "./reference/figures.json";
import passes from "./reference/passes.json";

test.each(figures.texts)(
  "%j against %j scores as in jiwer, sacrebleu, rouge-score and NLTK",
  async (output, reference, scores) => {
    for (const [type, score] of Object.entries(scores))
      expect((await graded(type, output, reference)).score, type).toBeCloseTo(score, 7);
  },
);

test.each(figures.labels)(
  "κ, F1 and ρ of $truth are those of scikit-learn and SciPy",
  ({ truth, given, kappa, f1, rho }) => {
    const agreement = agreementOf(
      confusionOf(
        [...truth].map((label, at) => [label, given[at]]),
        ["0", "1", "2"],
      ),
    );
    expect(agreement).toMatchObject({ kappa: expect.closeTo(kappa, 9), f1: f1.map((each) => expect.closeTo(each, 9)) });
    expect(rankCorrelation([...truth].map(Number), [...given].map(Number))).toBeCloseTo(rho, 9);
  },
);

test("a config with every deterministic type passes and fails case by case as in promptfoo", async () => {
  const config = readFileSync("test/checks/reference/promptfooconfig.yaml", "utf8");
  const user = await project({
    answer: ({ text }) => text.replace("Say: ", ""),
    files: { "promptfooconfig.yaml": config },
  });
  const defaults = { baseUrl: user.endpoint.url, trusted: true };
  const { view } = await user.evaluate({ suite: "promptfooconfig.yaml", defaults, env: { PATH: process.env.PATH } });
  const results = bestResultsOf({ view });
  expect(view.notices).toEqual([]);
  expect(results.map((result) => [result.output.replaceAll(" ", ""), passed(result)])).toEqual(
    passes.map(([text, pass]) => [text.replaceAll(" ", ""), pass]),
  );
});
