import { together } from "../../base/concurrency";
import { RegexTooSlow } from "../../base/regex-limit";
import type { Case } from "../../cases/case";
import { type Check, GradingError, quoted } from "../../checks/check";
import type { ScriptRunner } from "../../checks/custom/script-runner";
import type { BatchSlot } from "../../checks/judges/batch";
import { canBeScored } from "../../checks/uses";
import type { Program, ProgramContext } from "../../programs/program";
import type { Texts } from "../../prompts/part";
import type { Ask, ProgramOutput } from "../../providers/answer";
import { CallError } from "../../providers/call-error";
import type { Sampling, Step } from "../../runs/events";
import { CUT_OFF_NOTE } from "../../runs/view/causes";
import { cutTrace } from "../../runs/view/trace";
import type { InTurn } from "../execution/time-slices";
import { FORMAT_IGNORED, formatViolation } from "./format-check";
import { gradeOutput } from "./grade";
import { ofRepeats, ofVariations, type Repeats } from "./repeats";
import type { Result } from "./result";
import type { Rulings } from "./rulings";
import type { PrefixMarker } from "./shared-prefix";

/** A result keeps this much of each trace step. The journal's call events have every reply in full. */
const STEP_CHARACTERS = 4000;
/** Multiplies a program's own sample number, so that it never collides with the number of a repeat. */
const MOST_REPEATS = 100;

export interface Scoring {
  program: Program;
  checks: readonly Check[];
  /** The user's own texts, whose outputs some checks measure against. */
  original: Texts;
  task: Ask;
  programContext: Omit<ProgramContext, "ask" | "trace">;
  judge: Ask;
  embedder: Ask;
  scripts: ScriptRunner;
  inTurn: InTurn;
  repeats: Repeats;
  /** Set where a case's score is taken over its variations too. */
  variations?: {
    by: "mean" | "worst";
    of(texts: Texts, on: Case): Promise<{ name: string; on: Case } | undefined>[];
  };
  rulings?: Rulings;
  markPrefix?: PrefixMarker;
  /** Replaces `scoreOnce` when queue workers run the user's code. */
  scoreRemotely?(entry: PromptUnderTest, on: Case, scoring: Scoring, sample: number): Promise<Result>;
  notify(message: string): void;
}

/** What is scored: a text for every part, and perhaps other parameters than the model's own. */
export interface PromptUnderTest {
  texts: Texts;
  parameters?: Sampling;
}

/** Where outputs share a call to the judge, `batchSlots` has this case's slot in the batch of each repeat. */
export async function scoreCase(
  entry: PromptUnderTest,
  on: Case,
  scoring: Scoring,
  batchSlots: readonly (BatchSlot | undefined)[] = [],
): Promise<Result> {
  const { variations } = scoring;
  const plain = await scoreRepeats(entry, on, scoring, batchSlots);
  if (!variations || plain.score === null) return plain;
  const varied = await together(
    variations.of(entry.texts, on).map(async (pending): Promise<Result[]> => {
      const variation = await pending;
      if (!variation) return [];
      const result = await scoreRepeats(entry, variation.on, scoring, []);
      const input = variation.on.input === on.input ? "" : `, the input was ${quoted(variation.on.input)}`;
      return [{ ...result, feedback: `${result.feedback}\nThat was a variation (${variation.name})${input}.` }];
    }),
  );
  return ofVariations([plain, ...varied.flat()], variations.by);
}

async function scoreRepeats(
  entry: PromptUnderTest,
  on: Case,
  scoring: Scoring,
  batchSlots: readonly (BatchSlot | undefined)[],
): Promise<Result> {
  const sent = on.varied ? { ...entry, texts: { ...entry.texts, ...on.varied } } : entry;
  const samples = Array.from({ length: scoring.repeats.count }, (_, sample) =>
    (scoring.scoreRemotely ?? scoreOnce)(sent, on, scoring, sample, batchSlots[sample]).finally(() =>
      batchSlots[sample]?.leave(),
    ),
  );
  return ofRepeats(await together(samples), scoring.repeats.by);
}

export async function scoreOnce(
  entry: PromptUnderTest,
  on: Case,
  scoring: Scoring,
  sample: number,
  batchSlot?: BatchSlot,
): Promise<Result> {
  const { program, checks, task, scripts, repeats } = scoring;
  let [usd, calls] = [0, 0];
  const trace: Step[] = [];
  const traced = (): Step[] | undefined => (trace.length > 0 ? cutTrace(trace, STEP_CHARACTERS) : undefined);
  let violation: string | undefined;
  let output: string | null = null;
  const metered =
    (ask: Ask): Ask =>
    async (request) => {
      const answer = await ask(request);
      usd += answer.usd;
      calls++;
      return answer;
    };
  const checked: Ask = async (request) => {
    const answer = await task(request);
    violation = await scoring.inTurn(() => formatViolation(request, answer));
    if (violation) scoring.notify(FORMAT_IGNORED);
    return answer;
  };
  // The gate answers an equal request once, so another sample or the first prompt's output seldom costs a call.
  const run = ({ texts, parameters }: PromptUnderTest, which: number, isScored = false): Promise<ProgramOutput> => {
    const sampled =
      (ask: Ask, own?: Sampling): Ask =>
      (request) =>
        (isScored ? metered(ask) : ask)({
          ...(scoring.markPrefix?.(texts, request) ?? request),
          sample: which + MOST_REPEATS * (request.sample ?? 0),
          parameters: own ?? request.parameters,
        });
    const { askStep, askUser, resources } = scoring.programContext;
    return program.run(texts, on, {
      ask: sampled(isScored ? checked : task, parameters),
      askStep: (model) => sampled(askStep(model), parameters),
      askUser: sampled(askUser),
      askEmbedder: isScored ? metered(scoring.embedder) : scoring.embedder,
      trace: isScored ? trace : [],
      resources,
    });
  };
  const failure = (error: string, atFault = false): Result => ({
    output,
    score: null,
    checks: checks.map(() => null),
    feedback: "",
    error,
    ...(atFault && { atFault }),
    usd,
    calls,
    trace: traced(),
  });

  if (!canBeScored(on, checks) && !on.grading?.unscored) {
    return failure(
      on.grading
        ? "This case has no check that Burnish can run. Give it one."
        : "This case has no expected answer, and no check scores without one.",
    );
  }
  try {
    const answer = { ...(await run(entry, sample, true)), trace };
    if (answer.cutOff && answer.text.trim() === "")
      return failure('The model ran out of tokens before it answered. Raise its "maxTokens".', true);
    output = answer.text;
    const others = [...Array(repeats.count).keys()].filter((other) => other !== sample);
    const context = {
      ...{ case: on, answer, batchSlot, scripts, judge: metered(scoring.judge), embedder: metered(scoring.embedder) },
      prompt: () =>
        program
          .request(entry.texts, on)
          .messages.map(({ content }) => content)
          .join("\n\n"),
      original: async () => (await run({ texts: scoring.original }, sample)).text,
      repeats: () => together(others.map(async (other) => (await run(entry, other)).text)),
    };
    const graded = await gradeOutput(
      checks,
      context,
      answer.cutOff ? CUT_OFF_NOTE : (answer.note ?? violation),
      scoring,
    );
    return {
      output,
      ...graded,
      error: null,
      usd,
      calls,
      trace: traced(),
      taskUsd: answer.unpriced ? undefined : answer.usd,
      savedUsd: answer.savedUsd,
      ms: answer.ms,
    };
  } catch (error) {
    // Once there is an output, a failed call is the judge's.
    if (error instanceof CallError)
      return failure(error.message, output === null && ["request", "too-long"].includes(error.fault));
    if (error instanceof GradingError || error instanceof RegexTooSlow) return failure(error.message);
    throw error;
  }
}
