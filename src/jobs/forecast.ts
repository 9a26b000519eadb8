import { mean, sum } from "../base/lists";
import { estimateTokens } from "../base/text/tokens";
import { answerOf } from "../cases/labels";
import { callsOf } from "../checks/uses";
import { type ModelFacts, worstCase } from "../providers/models/facts";
import type { Suite } from "../suite/suite";
import type { PlanInput } from "./job";

/** What one run of a candidate on a case, and one reflection, are likely to take. */
export interface Forecast {
  callsPerCase: number;
  /** `null` if a model has no known price. */
  usdPerCase: number | null;
  /** What a case costs on the baseline model, beyond that. */
  baselineUsd: number;
  usdPerReflection: number;
  /** What a reflection costs that reads this many cases, or as many as fit a request. */
  usdToRead(cases: number): number;
  /** The likely length of such a reflection's reply, with its reasoning. */
  diagnosisTokens: number;
  /** What the gate must be able to reserve for a small reflection. */
  reflectionWorstUsd: number;
  /** The least that the gate must be able to reserve for one task call. */
  worstUsd: number;
  /** The same, with room for replies of the length that was measured. This much of a cap is never spent. */
  headroomUsd: number;
  /** What the task model charges to read one case: anew, and with the prompt in its cache. */
  inputUsd: { fresh: number; cached: number };
  msPerCall: number;
}

/** The margin on forecast dollars. */
export const COST_MARGIN = 1.25;
/** A plan is made again when costs have moved by more than this share. */
export const DRIFT = 0.25;

const SAMPLE = 200;
/** Providers cache no shorter prompt. */
const LEAST_CACHED_TOKENS = 1024;
/** The gate reserves a token for each byte, which is about this many times what a text takes. */
const BYTES_PER_TOKEN = 4;
/** A long reply costs about this many times a usual one. */
const LONG_REPLY = 2.5;
/** Guesses for what cannot be known before the first call. */
const GUESS = {
  openAnswerTokens: 200,
  judgeTokens: { in: 150, out: 60 },
  reflectionTokens: { in: 200, out: 150 },
  diagnosisTokens: { in: 500, perCase: 15, mostOfCases: 20_000, out: 1500 },
  latencyMs: 1500,
  nearbyMs: 1000,
};

/**
 * Forecasts the cost of one case, from what was measured or else from guesses. `examples` is how many training cases a
 * candidate is likely to quote.
 */
export function forecast(
  { suite, models: { roles: models, extraTaskModels }, variations, msPerCall, measured, baseline }: PlanInput,
  examples: number,
): Forecast {
  const repeats = suite.settings.repeats.count * (1 + (variations?.perCase ?? 0));
  const paraphrases = variations?.paraphrases ?? 0;
  const { usual = 1 } = suite.program.calls ?? {};
  const sample = suite.cases.slice(0, SAMPLE);
  const average = (values: number[]): number => mean(values) ?? 0;
  const requests = sample.map((each) => suite.program.request({}, each));
  const input = average(sample.map((each) => estimateTokens(each.input)));
  const answer = average(
    sample.map((each) => (each.expected === undefined ? GUESS.openAnswerTokens : 2 * estimateTokens(answerOf(each)))),
  );
  const output = Math.min(answer, models.task.maxTokens ?? answer);
  const prompt = sum(suite.parts.map(({ text }) => estimateTokens(text)));
  const { judge: judgeCalls, embedder: embeddings } = callsOf(suite.checks);
  const cost = (model: ModelFacts | undefined, tokensIn: number, tokensOut: number): number =>
    model?.price?.(Math.ceil(tokensIn), Math.ceil(tokensOut)) ?? 0;

  const { concurrency = Number.POSITIVE_INFINITY, requestsPerMinute = Number.POSITIVE_INFINITY } = models.task.limits;
  const answerUsd = usual * cost(models.task, prompt + input, output);
  const checksUsd =
    embeddings * cost(models.embedder, 2 * output, 0) +
    judgeCalls * cost(models.judge, GUESS.judgeTokens.in + input + 2 * output, GUESS.judgeTokens.out);
  const guessedUsd =
    repeats * (answerUsd + checksUsd) + paraphrases * cost(models.synthesizer, GUESS.judgeTokens.out + input, input);
  const isPriced = Object.values(models).every(({ price }) => price);
  const examplesUsd = repeats * usual * cost(models.task, Math.min(1000, examples * (input + output)), 0);

  // Not every provider reports its reasoning, so that is taken to be what the bill has beyond the guess. A reflector is
  // expected to reason as long as the task model.
  const usdPerToken = cost(models.task, 0, 1000) / 1000;
  const reasoning = measured && usdPerToken > 0 ? Math.max(0, measured.taskUsd - answerUsd) / usual / usdPerToken : 0;
  const { reflector } = models;
  const fixedLimit = reflector?.flexibleLimit ? undefined : reflector?.maxTokens;
  const withReasoning = (tokens: number): number =>
    Math.min(tokens + reasoning, fixedLimit ?? Number.POSITIVE_INFINITY);
  const diagnosisTokens = withReasoning(GUESS.diagnosisTokens.out);
  const reflectionIn = GUESS.reflectionTokens.in + prompt + Math.min(2000, 6 * (input + 2 * output));
  const reflectionOut = withReasoning(GUESS.reflectionTokens.out + prompt);

  const { flexibleLimit, price } = models.task;
  const tightest = flexibleLimit ? { ...models.task, maxTokens: flexibleLimit.least } : models.task;
  const worstUsd = Math.max(...requests.map((request) => worstCase(tightest, request)));
  const read = Math.ceil(prompt + input);
  const lanes = Math.min(8, suite.settings.concurrency, concurrency);
  const measuredMs = measured?.taskMs && Math.max(1, measured.taskMs / usual / (models.task.nearby ? 1 : lanes));
  const guessedCalls = repeats * (usual + judgeCalls + embeddings) + paraphrases;
  return {
    callsPerCase: measured && slackOf(suite) > 1 ? Math.max(1, measured.callsPerCase) : guessedCalls,
    usdPerCase: isPriced ? (measured?.usdPerCase ?? guessedUsd) + examplesUsd : null,
    baselineUsd: baseline
      ? repeats *
        Math.max(
          0,
          usual * cost(extraTaskModels[0], prompt + input, output + reasoning) - (measured?.taskUsd ?? answerUsd),
        )
      : 0,
    usdPerReflection: cost(reflector, reflectionIn, reflectionOut),
    usdToRead(cases) {
      const { in: framing, perCase, mostOfCases } = GUESS.diagnosisTokens;
      const ofCases = Math.min(mostOfCases, cases * (perCase + input + output));
      return cost(reflector, framing + prompt + ofCases, diagnosisTokens);
    },
    diagnosisTokens,
    reflectionWorstUsd: cost(
      reflector,
      BYTES_PER_TOKEN * reflectionIn,
      fixedLimit ?? Math.max(reflectionOut, reflector?.flexibleLimit?.least ?? 0),
    ),
    worstUsd,
    headroomUsd: worstUsd + (flexibleLimit ? LONG_REPLY * reasoning * usdPerToken : 0),
    inputUsd: {
      fresh: repeats * (price?.(read, 0) ?? 0),
      cached: repeats * (price?.(read, 0, prompt < LEAST_CACHED_TOKENS ? 0 : prompt) ?? 0),
    },
    msPerCall: Math.max(
      60_000 / requestsPerMinute,
      measuredMs ?? msPerCall ?? (models.task.nearby ? GUESS.nearbyMs : GUESS.latencyMs / lanes),
    ),
  };
}

/** The most calls that a case may take, as a multiple of its usual number. */
export function slackOf({ program: { calls } }: Suite): number {
  return calls ? calls.most / calls.usual : 1;
}
