import { readFile, rm } from "node:fs/promises";
import path from "node:path";
import { messageOf } from "../../base/problem";
import { didNotStart, type Launch, runProgram } from "../../base/processes/run-program";
import { withoutControlCodes } from "../../base/text/control-codes";
import { count, shortened } from "../../base/text/wording";
import { RunInterrupted } from "../../runs/interruption";
import type { TestResult } from "./junit";
import type { TestRunner } from "./runners";

export interface TestLaunch extends Launch {
  /** Where the command writes its JUnit report. */
  report: string;
  runner: TestRunner | undefined;
  /** Makes what the tests printed fit to be stored and shown. */
  clean(text: string): string;
}

const SHOWN_CHARACTERS = 800;

/** Runs a test command once. Unless every test that it found had its turn, it throws, and no test has a result. */
export async function runTests({ report, runner, clean, ...launch }: TestLaunch): Promise<Map<string, TestResult>> {
  // The report of an earlier run must not pass for this one's.
  await rm(report, { force: true });
  const exit = await runProgram(launch);
  const { status, stdout, stderr } = exit;
  const printed = clean(withoutControlCodes(stderr.trim() || stdout.trim()));
  const said = printed ? `It printed: ${printed.slice(-SHOWN_CHARACTERS)}` : "It printed nothing.";
  const ended = status === null ? "it was killed" : `it ended with exit code ${status}`;
  if (didNotStart(status))
    throw new RunInterrupted("errors", `The test command cannot start. ${said}`, `Check the evaluator's "command"`);

  const xml = await readFile(report, "utf8").catch(() => undefined);
  if (xml === undefined) throw new Error(`${ended}, and wrote no JUnit report to ${path.basename(report)}. ${said}`);
  const { tests, broken } = await import("./junit")
    .then(({ readJUnit }) => readJUnit(xml))
    .catch((error: unknown) => Promise.reject(new Error(`its report is not JUnit's XML: ${messageOf(error)}`)));
  if (broken[0]) throw new Error(`some tests could not run. ${shortened(clean(broken[0]), SHOWN_CHARACTERS)}`);

  const ran = [...tests.values()].filter(({ state }) => state !== "skipped");
  const isUnexplained = status !== 0 && ran.length > 0 && ran.every(({ state }) => state === "passed");
  if (status === null || runner?.crashed(exit) || isUnexplained)
    throw new Error(`${ended}, for a cause that is no test's. ${said}`);
  const unavailable = ran.filter(({ state }) => state === "unavailable");
  if (unavailable.length > ran.length / 2)
    throw new RunInterrupted(
      "provider",
      `${unavailable.length} of ${count(ran.length, "test")} could not reach their model. The first: ${shortened(clean(unavailable[0]?.message ?? ""), SHOWN_CHARACTERS)}`,
      "Check their key and endpoint",
    );
  for (const test of ran) Object.assign(test, { message: clean(test.message), printed: clean(test.printed) });
  return tests;
}
