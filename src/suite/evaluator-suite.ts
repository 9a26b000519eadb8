import { Problem } from "../base/problem";
import { evaluatorKind } from "../checks/evaluator";
import { evaluatorCall } from "../programs/evaluator-call";
import { textsOf } from "../prompts/part";
import { casesOf, readData } from "./cases/data";
import { type PartReadingOptions, readArtifacts } from "./parts";
import type { SuiteFile } from "./schema/parse";
import type { SuiteContents } from "./suite";
import { loadWithTests, testsOf } from "./test-suite";

const IN_ITS_PLACE = ["checks", "schema", "align", "parameters"] as const;

/** A suite whose `evaluator` scores the text itself. With no data there is one case, which holds nothing. */
export async function loadWithEvaluator(
  suite: SuiteFile,
  unbounded: boolean,
  reading: PartReadingOptions,
): Promise<SuiteContents> {
  const stray = IN_ITS_PLACE.find((key) => suite.settings[key] !== undefined);
  if (stray)
    throw new Problem(
      `An "evaluator" scores the text itself, so "${stray}" would do nothing. Remove one of them.`,
      suite.at(stray),
    );
  const tests = testsOf(suite);
  if (tests) return loadWithTests(suite, tests, reading);
  const read = suite.settings.data === undefined ? undefined : await readData(suite);
  const rows = read?.rows ?? [{ values: {}, location: suite.at("evaluator") }];
  // The evaluator gets the whole row, and no move may take a column of it for an answer to quote.
  const columns = [...(read?.columns ?? []), ...(read?.answer === undefined ? [] : [read.answer])];
  const parts = await readArtifacts(suite, reading);
  return {
    parts,
    program: evaluatorCall(textsOf(parts), columns),
    cases: casesOf({ rows, columns, splits: undefined, input: undefined, answer: undefined, sparse: true }, columns),
    splits: read?.splits,
    checks: [{ name: "evaluator", kind: evaluatorKind(unbounded), weight: 1, value: null }],
    notices: [],
  };
}
