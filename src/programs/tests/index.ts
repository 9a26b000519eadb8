import path from "node:path";
import * as z from "zod";
import { shortened } from "../../base/text/wording";
import type { Case } from "../../cases/case";
import { type Texts, textsOf } from "../../prompts/part";
import { CallError } from "../../providers/call-error";
import { FEEDBACK_CHARACTERS } from "../../providers/evaluator/scorer";
import type { ChatRequest, Reply } from "../../providers/provider";
import { RunInterrupted } from "../../runs/interruption";
import { placeInCopy, rolesOfUnfilled } from "../custom";
import { ScratchCopies, type ScratchProject } from "../custom/scratch";
import { candidateOf } from "../evaluator-call";
import type { Program } from "../program";
import { perRun, type ResourceScope } from "../resource-scope";
import type { TestResult } from "./junit";
import { runTests } from "./run-tests";
import type { TestRunner } from "./runners";

/** The column with a test's name. */
export const TEST = "test";

export interface TestsConfig extends ScratchProject {
  command: string;
  /** The suite's folder. The command runs in the copy of this folder. */
  folder: string;
  /** Where the command writes its JUnit report, from that folder. */
  report: string;
  runner: TestRunner | undefined;
  timeoutSeconds: number;
  concurrency: number;
}

export interface TestsProgram extends Program {
  /** Runs the tests on the user's own prompt, and names those that were not skipped, in an order that no run changes. */
  findTests(resources: ResourceScope, signal: AbortSignal): Promise<string[]>;
}

type Results = Map<string, TestResult>;

const replySchema = z.object({ state: z.string(), message: z.string(), printed: z.string() });

/**
 * Runs the user's tests in a scratch copy with the candidate written in. The command runs once for a candidate. Each
 * test's result then passes the gate as a call, so it is capped and journaled as an evaluator's score is.
 */
export function testsProgram(config: TestsConfig): TestsProgram {
  const { command, root, parts, runner, timeoutSeconds } = config;
  const own = textsOf(parts);
  const scratch = perRun((resources) => {
    const copies = new ScratchCopies(config, config.concurrency);
    resources.atEnd(() => copies.remove());
    return copies;
  });

  const launch = (texts: Texts, resources: ResourceScope, abort: AbortSignal): Promise<Results> =>
    scratch(resources).withCandidate(texts, (copy) =>
      resources.guard("The test command", timeoutSeconds, (signal) => {
        const place = placeInCopy(copy, config, resources.env);
        return runTests({
          ...{ ...place, command, runner },
          report: path.resolve(place.cwd, config.report),
          input: `${JSON.stringify({ _protocol_version: 2, candidate: candidateOf(own, texts) })}\n`,
          signal: AbortSignal.any([signal, abort]),
          clean: (text) => resources.clean(text.replaceAll(copy, root)),
        });
      }),
    );

  const runs = new Map<string, Promise<Results>>();
  function resultsOf(texts: Texts, sample: number, resources: ResourceScope, signal: AbortSignal): Promise<Results> {
    const key = JSON.stringify([candidateOf(own, texts), sample]);
    const results =
      runs.get(key) ??
      launch(texts, resources, signal).catch((error: unknown) => {
        if (error instanceof RunInterrupted) runs.delete(key);
        throw error;
      });
    runs.set(key, results);
    return results;
  }

  const request = (texts: Texts, { input }: Case): ChatRequest => ({
    messages: [{ role: "user", content: JSON.stringify({ candidate: candidateOf(own, texts), [TEST]: input }) }],
  });

  return {
    columns: [TEST],
    optional: [],
    roles: rolesOfUnfilled(parts),
    request,
    async findTests(resources, signal) {
      const results = await resultsOf(own, 0, resources, signal);
      return [...results].flatMap(([name, { state }]) => (state === "skipped" ? [] : name)).sort();
    },
    async run(texts, on, { ask, resources }) {
      const answer = await ask({
        ...request(texts, on),
        perform: async (signal, sample = 0) =>
          replyOf((await resultsOf(texts, sample, resources, signal)).get(on.input)),
      });
      const { state, message, printed } = replySchema.parse(JSON.parse(answer.text));
      if (state === "unavailable") throw new CallError("transient", `The test could not reach its model: ${message}`);
      return { ...answer, text: printed || state, state: { pass: state === "passed", message } };
    },
  };
}

function replyOf(result: TestResult | undefined): Reply {
  if (!result || result.state === "skipped")
    throw new CallError("request", "The test ran with your prompt, and was skipped or missing with this one.");
  const { state, ms } = result;
  const [message, printed] = [result.message, result.printed].map((text) => shortened(text, FEEDBACK_CHARACTERS));
  if (state === "error") throw new CallError("request", `The test ended in an error: ${message}`);
  return { text: JSON.stringify({ state, message, printed }), cutOff: false, inputTokens: 0, outputTokens: 0, ms };
}
