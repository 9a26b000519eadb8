import { mean } from "../base/lists";
import { count, dollars } from "../base/text/wording";
import type { Result } from "../engine/evaluation/result";
import type { RunView } from "../runs/view";

/** What a prompt's cases really took. Cached replies count at their full cost, so a repeated run plans alike. */
export interface Measured {
  cases: number;
  /** For all the calls of one case. */
  usdPerCase: number;
  callsPerCase: number;
  /** For one answer of the task model. */
  taskUsd: number;
  taskMs: number | undefined;
  /** What a prompt's first case costs beyond the rest, which find the prompt in the provider's cache. */
  firstCaseUsd: number;
}

/**
 * `results` are in the order in which they were asked for. Errors that cost nothing say nothing of the cost.
 * `cacheSaving` is what a case saves if it finds the prompt in the provider's cache.
 */
export function measuredFrom(results: readonly Result[], cacheSaving = 0): Measured | undefined {
  const paid = results.filter(({ error, usd }) => error === null || usd > 0);
  const [first, ...rest] = paid;
  if (!first) return undefined;
  const later = rest.length > 0 ? rest : asCacheRead(first, cacheSaving);
  const usual = cacheSaving > 0 && later.length > 0 ? later : paid;
  const average = (pick: (result: Result) => number | undefined): number | undefined =>
    mean(usual.flatMap((result) => pick(result) ?? [])) ?? undefined;
  const usdPerCase = average(({ usd }) => usd) ?? 0;
  return {
    cases: usual.length,
    usdPerCase,
    callsPerCase: average(({ calls }) => calls) ?? 1,
    taskUsd: average(({ taskUsd }) => taskUsd) ?? usdPerCase,
    taskMs: average(({ ms }) => ms),
    firstCaseUsd: usual === later ? Math.max(0, first.usd - usdPerCase) : 0,
  };
}

/** A case that paid extra to write the provider's cache shows what the next will cost, which reads it. */
function asCacheRead({ savedUsd = 0, ...result }: Result, cacheSaving: number): Result[] {
  const read = (usd: number): number => Math.max(0, usd + savedUsd - cacheSaving);
  return savedUsd < 0 ? [{ ...result, usd: read(result.usd), taskUsd: result.taskUsd && read(result.taskUsd) }] : [];
}

/** Replies that are shorter than this explain little of a cost. */
const LONG_REPLY_TOKENS = 100;

/** What one `unit` of work costs, with the likely reason, as a sentence. */
export function describeCost({ roles }: RunView, unit: "case" | "call", usd: number): string {
  const { model, calls = 0, outputTokens = 0, reasoningTokens = 0 } = roles.find(({ role }) => role === "task") ?? {};
  const each = (tokens: number): string => count(Number(Math.round(tokens / calls).toPrecision(2)), "token");
  const why =
    reasoningTokens > 0
      ? `: ${model} reasons for about ${each(reasoningTokens)} a call`
      : outputTokens > LONG_REPLY_TOKENS * calls
        ? `: ${model} bills about ${each(outputTokens)} of output a call`
        : "";
  return `A ${unit} costs about ${dollars(usd)}${why}.`;
}
