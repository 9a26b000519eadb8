import { sum } from "../../base/lists";
import { count, dollars, duration, percent, points } from "../../base/text/wording";
import type { Cap, EventOf, Plan, Sampling, Started, Usage } from "../events";
import type { CandidateView, RunView } from "./index";
import { describeRegressions } from "./regression-wording";
import type { RoleSpend } from "./spend";
import { unconfirmedCallsOf } from "./spend";

/** A run's names and figures in words, the same in the panel, the history and the terminal. */

const NAMED_PARTS = 3;

export function nameOf({ parts }: Pick<Started, "parts">): string {
  const names = parts.map(
    ({ place }) => `${place.file.split("/").slice(-2).join("/")}${place.name ? `#${place.name}` : ""}`,
  );
  return names.length > NAMED_PARTS ? `${names[0]} + ${count(names.length - 1, "more part")}` : names.join(" + ");
}

/** For where there is little room: the first part's name in its file, or else the file's. */
export function shortNameOf({ parts: [first] }: Pick<Started, "parts">): string {
  return first?.place.name ?? first?.place.file.split("/").at(-1) ?? "";
}

type Scale = Pick<Started, "unbounded">;

/** A share as a percentage, and an evaluator's own figure as it is. */
export function scoreText({ unbounded }: Scale, score: number | null | undefined): string {
  if (score === null || score === undefined) return "–";
  return unbounded ? score.toLocaleString("en-US", { maximumSignificantDigits: 5 }) : percent(score);
}

/** Scores as heights from 0 to 1. Shares keep their whole scale, so that a small gain looks small. */
export function heightsOf({ unbounded }: Scale, scores: readonly number[]): number[] {
  const [low, high] = unbounded ? [Math.min(...scores), Math.max(...scores)] : [0, 1];
  return scores.map((score) => (high === low ? 0.5 : (score - low) / (high - low)));
}

export function scoreBesideErrors(scale: Scale, { score, errors }: { score: number | null; errors: number }): string {
  return scoreText(scale, score) + (errors > 0 ? ` (${count(errors, "error")})` : "");
}

export function describeGain(scale: Scale, interval: readonly number[]): string {
  return scale.unbounded
    ? `a gain of ${interval.map((end) => scoreText(scale, end)).join(" to ")}`
    : `${interval.map(points).join(" to ")} points`;
}

export function describeEstimate({ estimate }: Plan): string {
  const cost = estimate.usd === null ? "no known price" : dollars(estimate.usd);
  const free = estimate.cached ? `. The cache answers ${count(estimate.cached, "more call")}` : "";
  return `About ${count(estimate.calls, "call")}, ${cost}, ${duration(estimate.minutes * 60_000)}${free}`;
}

/** What a run is about to spend, and where. `separator` stands between its estimate and its cap. */
export function describeCommitment(plan: Plan, hosts: readonly string[] | undefined, separator: string): string {
  return `${describeEstimate(plan)}.${separator}${describeCap(plan.cap)}.${describeHosts(hosts)}${describeGuess(plan)}`;
}

/** What an estimate from before the first call leaves out, as a sentence with a space before it. */
function describeGuess({ estimate, cap }: Plan): string {
  if (!estimate.usd) return "";
  const tight = estimate.usd >= (cap.usd ?? Number.POSITIVE_INFINITY) ? " The cap may be too small." : "";
  return `${tight} The estimate leaves out reasoning and prompt caching, which the first calls measure.`;
}

/** Where a run's requests go, as a sentence with a space before it. */
function describeHosts(hosts: readonly string[] = []): string {
  return hosts.length > 0 ? ` Sent to ${hosts.join(" and ")}.` : "";
}

/** Each limit of a cap, with its unit. */
export function limitsOf({ calls, usd, minutes }: Cap): string[] {
  return [
    calls === undefined ? [] : count(calls, "call"),
    usd === undefined ? [] : dollars(usd),
    minutes === undefined ? [] : duration(minutes * 60_000),
  ].flat();
}

export function describeCap(cap: Cap): string {
  const limits = limitsOf(cap);
  return limits.length === 0 ? "No cap" : `Never more than ${limits.join(" or ")}`;
}

export function describeModels({
  models,
  strategy = "auto",
  compare,
  baseline,
}: Pick<Started, "models" | "strategy" | "compare" | "baseline">): string {
  const others = Object.entries(models).filter(([, name]) => name !== models.task);
  if (baseline) others.unshift(["against", baseline.model]);
  if (strategy !== "auto") others.push(["strategy", strategy]);
  return [compare?.models.join(" and ") ?? models.task, ...others.map(([role, name]) => `${role} ${name}`)].join(", ");
}

export function describeUsage({ calls, cached, usd }: Usage, elapsedMs: number): string {
  const free = cached > 0 ? ` and ${cached.toLocaleString("en-US")} from the cache` : "";
  return [`${count(calls, "call")}${free}`, ...(usd === null ? [] : [dollars(usd)]), duration(elapsedMs)].join(", ");
}

/** What the providers' prompt caches saved a run, as a sentence. */
export function describeSaving({ roles }: RunView): string | undefined {
  const saved = sum(roles.map(({ savedUsd = 0 }) => savedUsd));
  return saved > 0 ? `Prompt caching saved ${dollars(saved)}.` : undefined;
}

/** One role's share of a run's spend. */
export function describeRole({
  calls,
  inputTokens,
  outputTokens,
  cachedTokens,
  reasoningTokens,
  usd,
  savedUsd = 0,
}: RoleSpend): string {
  const whole = (amount: number): string => amount.toLocaleString("en-US");
  const part = (amount: number, what: string): string => (amount > 0 ? ` (${whole(amount)} ${what})` : "");
  const tokens = `${count(inputTokens, "token")} in${part(cachedTokens, "cached")}, ${whole(outputTokens)} out${part(reasoningTokens, "reasoning")}`;
  const saved = savedUsd > 0 ? ` (prompt caching saved ${dollars(savedUsd)})` : "";
  return [count(calls, "call"), tokens, ...(usd === null ? [] : [dollars(usd) + saved])].join(", ");
}

export function describeUnconfirmed(view: RunView): string | undefined {
  const calls = unconfirmedCallsOf(view);
  const amounts = [calls > 0 && count(calls, "call"), view.unconfirmedUsd > 0 && dollars(view.unconfirmedUsd)].filter(
    Boolean,
  );
  return amounts.length > 0
    ? `About ${amounts.join(" and ")} more may be billed for replies that never came. It counts against the cap.`
    : undefined;
}

/** How far along a run is, from 0 to 1. */
export function progressOf({ started, planned, usage, ended }: RunView): number {
  if (ended?.status === "finished") return 1;
  const { calls, cached = 0 } = (planned ?? started).plan.estimate;
  return Math.min(0.99, (usage.calls + usage.cached) / Math.max(1, calls + cached));
}

/** A warning for someone who applies a candidate. A proven winner and the original need none. */
export function cautionFor(
  view: RunView,
  { id, parameters }: Pick<CandidateView, "id" | "parameters">,
): string | undefined {
  const cautions = [id === 0 ? undefined : doubtOf(view, id), parametersAdvice(parameters)];
  return cautions.filter((caution) => caution !== undefined).join(" ") || undefined;
}

function doubtOf({ started, ended, searched }: RunView, id: number): string | undefined {
  if (searched?.winner !== id || !ended?.test) return "This candidate was not tested on held-out cases.";
  if (started.baseline && !ended.noWorse)
    return `The held-out cases did not show that this candidate does as well as ${started.baseline.model}.`;
  if (ended.verdict === "worse" && !ended.noWorse)
    return "This candidate did worse than your prompt on the held-out cases.";
  if (ended.regressions?.length) return describeRegressions(ended, (score) => scoreText(started, score));
  if (ended.verdict === "better" && ended.modelWritten) return "Its proof rests on cases that a model wrote.";
  if (ended.verdict === "better" && ended.labels?.checked === 0)
    return "Its proof rests on labels that no person checked.";
  return ended.verdict === "better" || ended.noWorse || ended.tokens
    ? undefined
    : "The held-out cases did not prove this candidate better.";
}

export function describeParameters({ temperature, topP }: Sampling): string {
  const named = Object.entries({ temperature, top_p: topP }).filter(([, value]) => value !== undefined);
  return named.map(([name, value]) => `${name} ${value}`).join(" and ");
}

/** Apply writes only text, and the user's own code sets the parameters. */
export function parametersAdvice(parameters: Sampling | undefined): string | undefined {
  return parameters && `It was scored with ${describeParameters(parameters)}: set that where you call the model.`;
}

export function describeContribution({ gain, interval: [low, high], cases }: EventOf<"contribution">): string {
  return `${points(gain)} points (${points(low)} to ${points(high)}) on ${count(cases, "case")}`;
}

const CASES_LISTED = 8;

/** Cases' ids as the numbers that a user sees, which start at 1. */
export function listCases(ids: readonly number[]): string {
  const numbers = ids.toSorted((a, b) => a - b).map((id) => id + 1);
  const more = numbers.length - CASES_LISTED;
  return numbers.slice(0, CASES_LISTED).join(", ") + (more > 0 ? ` and ${more} more` : "");
}
