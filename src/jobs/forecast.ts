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
  usdPerReflection: number;
  /** What a reflection costs that reads this many cases, or as many as fit a request. */
  usdToRead(cases: number): number;
  /** The most that one task call can cost, which the gate must be able to reserve. */
  worstUsd: number;
  msPerCall: number;
}

const SAMPLE = 200;
/** Guesses for what cannot be known before the first call. */
const GUESS = {
  openAnswerTokens: 200,
  judgeTokens: { in: 150, out: 60 },
  reflectionTokens: { in: 200, out: 150 },
  diagnosisTokens: { in: 500, perCase: 15, mostOfCases: 20_000, out: 1500 },
  latencyMs: 1500,
  nearbyMs: 1000,
};

/** Forecasts the cost of one case. `examples` is how many training cases a candidate is likely to quote. */
export function forecast(
  { suite, models: { roles: models }, variations, msPerCall }: PlanInput,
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
  const usdPerCase =
    usual * cost(models.task, prompt + input + Math.min(1000, examples * (input + output)), output) +
    embeddings * cost(models.embedder, 2 * output, 0) +
    judgeCalls * cost(models.judge, GUESS.judgeTokens.in + input + 2 * output, GUESS.judgeTokens.out);
  return {
    callsPerCase: repeats * (usual + judgeCalls + embeddings) + paraphrases,
    usdPerCase: Object.values(models).every(({ price }) => price)
      ? repeats * usdPerCase + paraphrases * cost(models.synthesizer, GUESS.judgeTokens.out + input, input)
      : null,
    usdPerReflection: cost(
      models.reflector,
      GUESS.reflectionTokens.in + prompt + Math.min(2000, 6 * (input + 2 * output)),
      GUESS.reflectionTokens.out + prompt,
    ),
    usdToRead(cases) {
      const { in: framing, perCase, mostOfCases, out } = GUESS.diagnosisTokens;
      const read = framing + prompt + Math.min(mostOfCases, cases * (perCase + input + output));
      return cost(models.reflector, read, Math.min(out, models.reflector?.maxTokens ?? out));
    },
    worstUsd: Math.max(...requests.map((request) => worstCase(models.task, request))),
    msPerCall: Math.max(
      60_000 / requestsPerMinute,
      msPerCall ??
        (models.task.nearby ? GUESS.nearbyMs : GUESS.latencyMs / Math.min(8, suite.settings.concurrency, concurrency)),
    ),
  };
}

/** The most calls that a case may take, as a multiple of its usual number. */
export function slackOf({ program: { calls } }: Suite): number {
  return calls ? calls.most / calls.usual : 1;
}
