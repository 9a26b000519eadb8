import path from "node:path";
import { isWithin } from "../base/files/paths";
import { Problem } from "../base/problem";
import { testResult } from "../checks/test-result";
import { TEST, type TestsConfig, testsProgram } from "../programs/tests";
import { testCommandOf } from "../programs/tests/runners";
import { keyOf, sourceOf } from "./call/trace";
import { casesOf } from "./cases/data";
import { type PartReadingOptions, readUnfilled } from "./parts";
import { scratchProjectOf } from "./programs/custom";
import type { SuiteFile } from "./schema/parse";
import type { SuiteContents } from "./suite";

const REPORT = "burnish-junit.xml";
const TIMEOUT_SECONDS = 600;

type Tests = Pick<TestsConfig, "command" | "report" | "runner">;

/** How to run the suite's evaluator, if it is a test command. With `data`, only `junit` makes it one. */
export function testsOf(suite: SuiteFile): Tests | undefined {
  const { evaluator: { command, junit } = {}, data } = suite.settings;
  if (command === undefined || junit === false || (junit === undefined && data !== undefined)) return undefined;
  const known = testCommandOf(command, path.dirname(suite.file));
  if (known?.runner.bails?.test(known.line))
    throw new Problem(
      `With --bail, ${known.runner.name} leaves tests out after a failure. Remove that flag.`,
      suite.at("evaluator", "command"),
    );
  if (junit !== undefined) return { command, report: junit, runner: known?.runner };
  return known && { command: known.reportingTo(REPORT), report: REPORT, runner: known.runner };
}

/** A suite whose cases are the user's own tests. Only a run of them can name them, and loading runs nothing. */
export async function loadWithTests(
  suite: SuiteFile,
  tests: Tests,
  reading: PartReadingOptions,
): Promise<SuiteContents> {
  const {
    root,
    include = [],
    timeoutSeconds = TIMEOUT_SECONDS,
    concurrency = 1,
    unbounded,
  } = suite.settings.evaluator ?? {};
  const stray = (["data", "group", "queue"] as const).find((key) => suite.settings[key]);
  if (stray ?? unbounded)
    throw new Problem(
      `The tests are the cases, and each passes or fails, so "${stray ?? "unbounded"}" does not apply. Remove it.`,
      stray ? suite.at(stray) : suite.at("evaluator", "unbounded"),
    );
  const { fillings } = await sourceOf(suite, undefined, reading);
  const read = await readUnfilled(suite, { ...reading, fillingAt: (place) => fillings.get(keyOf(place)) });
  const project = scratchProjectOf(suite, "evaluator", { root, include }, read);
  if (path.isAbsolute(tests.report) || !isWithin(project.root, path.resolve(project.folder, tests.report)))
    throw new Problem(
      'The tests run in a copy of the project, so "junit" must be a relative path inside it.',
      suite.at("evaluator", "junit"),
    );
  const program = testsProgram({ ...project, ...tests, unsaved: reading.unsaved, timeoutSeconds, concurrency });
  const location = suite.at("evaluator");
  return {
    parts: read.map((part) => ({ ...part, role: program.roles.get(part.name) })),
    program,
    cases: [],
    async findCases(resources, signal) {
      const names = await program.findTests(resources, signal);
      if (names.length === 0)
        throw new Problem("The test command ran no test, or skipped them all. Run it yourself to see why.", location);
      return casesOf({ rows: names.map((name) => ({ values: { [TEST]: name }, location })) }, [TEST]);
    },
    splits: undefined,
    checks: [{ name: "tests", kind: testResult, weight: 1, value: null }],
    notices: [
      "All the tests run once for each version of the prompt. Burnish neither sees nor caps their model calls.",
    ],
  };
}
