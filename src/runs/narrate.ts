import { count, dollars, duration, percent, points } from "../base/wording";
import type { Cap, Ended, EventOf, Plan, Sampling, Started, Usage } from "./events";
import type { RoleSpend } from "./spend";
import type { CandidateView, RunView } from "./view";

/** A run in plain words, the same in the panel, the history and the terminal. */

const NAMED_PARTS = 3;

export function nameOf({ parts }: Pick<Started, "parts">): string {
  const names = parts.map(
    ({ place }) => `${place.file.split("/").slice(-2).join("/")}${place.name ? `#${place.name}` : ""}`,
  );
  return names.length > NAMED_PARTS ? `${names[0]} + ${count(names.length - 1, "more part")}` : names.join(" + ");
}

export const JOB_VERBS: Record<Started["job"], [plain: string, ongoing: string]> = {
  optimize: ["Optimize", "Optimizing"],
  eval: ["Evaluate", "Evaluating"],
  compare: ["Compare", "Comparing"],
  vary: ["Test the robustness of", "Testing the robustness of"],
};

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

export interface Outcome {
  /** A word or two. */
  title: string;
  /** The evidence, or the cause. */
  detail: string;
  /** What to make of it, or what to do next. */
  advice?: string;
}

export function outcomeOf(run: { started: Started; ended?: Ended }): Outcome {
  const outcome = plainOutcomeOf(run);
  const written = run.ended?.modelWritten;
  if (!written) return outcome;
  const which = written.cases === written.of ? "the cases" : `${written.cases} of the ${written.of} cases`;
  return { ...outcome, detail: `${outcome.detail}. A model wrote ${which}, so real inputs may score otherwise` };
}

function plainOutcomeOf({ started, ended }: { started: Started; ended?: Ended }): Outcome {
  const text = (score: number | null | undefined): string => scoreText(started, score);
  if (!ended) return { title: "Interrupted", detail: "The run ended without warning.", advice: RESUMABLE };
  const { status, cause, verdict, test, score, tokens } = ended;
  if (status === "stopped") return { title: "Stopped", detail: cause?.message ?? "", advice: RESUMABLE };
  if (status === "failed") return { title: "Failed", detail: cause?.message ?? "" };
  if (started.compare) {
    const { prompts, models } = started.compare;
    const advice = "Where two intervals overlap, the difference may be chance.";
    return {
      title: "Compared",
      detail: `${count(prompts.length, "prompt")} on ${count(models.length, "model")}`,
      advice,
    };
  }
  if (started.job === "vary") {
    const worst = ended.weakest
      ? `, and ${text(ended.weakest.worst)} in the worst case, under ${ended.weakest.kind}`
      : "";
    return { title: "Varied", detail: `The prompt scores ${text(score)} with nothing varied${worst}` };
  }
  if (!verdict) return { title: "Evaluated", detail: `The prompt scores ${text(score)}` };

  const unseen = test && `on ${count(test.cases, "case")} that the search never saw`;
  if (verdict === "unchanged") {
    const scores = test ? `, which scores ${text(test.before)} ${unseen}` : "";
    const none = tokens ? "No shorter text kept the score of" : "No candidate beat";
    return { title: "Unchanged", detail: `${none} your prompt${scores}` };
  }
  const shorter = tokens && `About ${tokens.before} → ${count(tokens.after, "token")}. `;
  if (!test) {
    return {
      title: "Unproven",
      detail: `${shorter ?? ""}A candidate scored ${tokens ? "as well" : "higher"} on the cases that picked it, and none were held out to confirm that`,
      advice: 'To prove a gain on unseen cases, give the suite "data", with "test" cases if you split it yourself.',
    };
  }
  const detail = `${shorter ?? ""}${text(test.before)} → ${text(test.after)} ${unseen} (${describeGain(started, test.interval)})`;
  if (verdict === "better") return { title: "Better", detail };
  if (verdict === "worse") return { title: "Worse", detail, advice: "Keep your prompt." };
  if (tokens)
    return { title: "Shorter", detail, advice: "No loss was shown. The interval says how large one could still be." };
  return {
    title: "Unproven",
    detail,
    advice: "The difference may be chance. More cases or a larger budget could settle it.",
  };
}

export function describeGain(scale: Scale, interval: readonly number[]): string {
  return scale.unbounded
    ? `a gain of ${interval.map((end) => scoreText(scale, end)).join(" to ")}`
    : `${interval.map(points).join(" to ")} points`;
}

const RESUMABLE = "What was paid for is saved, and the run can be resumed.";

export function phaseOf(view: RunView): string {
  if (view.pauses.size > 0) return `Paused, waiting for ${[...view.pauses.keys()].join(" and ")}`;
  if (view.started.job === "vary" && view.candidates.size > 1) return "Scoring the variations";
  if (view.started.job !== "optimize") return view.started.compare ? "Comparing" : "Scoring the prompt";
  if (view.waiting) return "Waiting for your approval";
  if (view.searched) return "Testing on held-out cases";
  if (view.bests.length === 0) return "Scoring your prompt";
  const pending = [...view.candidates.values()].filter(({ state }) => state === "running");
  const round = pending.at(-1)?.round;
  // They may be waiting for the reflector's children, so this does not say that they are being tested.
  return round ? `Round ${round}: ${count(pending.length, "candidate")} in the race` : "Proposing candidates";
}

export function describeEstimate({ estimate }: Plan): string {
  const cost = estimate.usd === null ? "no known price" : dollars(estimate.usd);
  return `About ${count(estimate.calls, "call")}, ${cost}, ${duration(estimate.minutes * 60_000)}`;
}

export function describeCap({ calls, usd, minutes }: Cap): string {
  const limits = [
    calls === undefined ? [] : count(calls, "call"),
    usd === undefined ? [] : dollars(usd),
    minutes === undefined ? [] : duration(minutes * 60_000),
  ].flat();
  return limits.length === 0 ? "No cap" : `Never more than ${limits.join(" or ")}`;
}

export function describeCases({ job, models, plan: { cases } }: Pick<Started, "job" | "models" | "plan">): string {
  if (models.task === "evaluator" && cases.validation === 1 && cases.test === 0) return "The text is scored as a whole";
  if (job !== "optimize") return count(cases.validation, "case");
  return `${count(cases.train, "case")} to learn from, ${cases.validation} to pick by, ${cases.test} held out`;
}

export function describeModels({
  models,
  strategy = "auto",
  compare,
}: Pick<Started, "models" | "strategy" | "compare">): string {
  const others = Object.entries(models).filter(([, name]) => name !== models.task);
  if (strategy !== "auto") others.push(["strategy", strategy]);
  return [compare?.models.join(" and ") ?? models.task, ...others.map(([role, name]) => `${role} ${name}`)].join(", ");
}

export function describeUsage({ calls, cached, usd }: Usage, elapsedMs: number): string {
  const free = cached > 0 ? ` and ${cached.toLocaleString("en-US")} from the cache` : "";
  return [`${count(calls, "call")}${free}`, ...(usd === null ? [] : [dollars(usd)]), duration(elapsedMs)].join(", ");
}

/** One role's share of a run's spend. */
export function describeRole({
  calls,
  inputTokens,
  outputTokens,
  cachedTokens,
  reasoningTokens,
  usd,
}: RoleSpend): string {
  const whole = (amount: number): string => amount.toLocaleString("en-US");
  const part = (amount: number, what: string): string => (amount > 0 ? ` (${whole(amount)} ${what})` : "");
  const tokens = `${count(inputTokens, "token")} in${part(cachedTokens, "cached")}, ${whole(outputTokens)} out${part(reasoningTokens, "reasoning")}`;
  return [count(calls, "call"), tokens, ...(usd === null ? [] : [dollars(usd)])].join(", ");
}

export function describeUnconfirmed({ unconfirmedUsd }: RunView): string | undefined {
  return unconfirmedUsd > 0
    ? `About ${dollars(unconfirmedUsd)} more may be billed for replies that never came. It counts against the cap.`
    : undefined;
}

/** How far along a run is, from 0 to 1. */
export function progressOf({ started, usage, ended }: RunView): number {
  if (ended?.status === "finished") return 1;
  return Math.min(0.99, (usage.calls + usage.cached) / Math.max(1, started.plan.estimate.calls));
}

/** A run's result in a few words, for a list. */
export function briefOf(started: Started, ended: Ended | undefined, live: boolean): string {
  const title = !ended && live ? "Running" : outcomeOf({ started, ended }).title;
  const { test, score, verdict } = ended ?? {};
  const figure = test
    ? [test.before, ...(verdict === "unchanged" ? [] : [test.after])]
    : typeof score === "number"
      ? [score]
      : [];
  return [
    title,
    figure.map((each) => scoreText(started, each)).join(" → "),
    ended?.modelWritten ? "(model-written cases)" : "",
    started.replay ? "(replay)" : "",
  ]
    .filter((piece) => piece !== "")
    .join(" ");
}

/** What someone who applies a candidate should know, unless it is a proven winner or their own text. */
export function cautionFor(
  view: RunView,
  { id, parameters }: Pick<CandidateView, "id" | "parameters">,
): string | undefined {
  const cautions = [id === 0 ? undefined : doubtOf(view, id), parametersAdvice(parameters)];
  return cautions.filter((caution) => caution !== undefined).join(" ") || undefined;
}

function doubtOf({ ended, searched }: RunView, id: number): string | undefined {
  if (searched?.winner !== id || !ended?.test) return "This candidate was not tested on held-out cases.";
  if (ended.verdict === "worse") return "This candidate did worse than your prompt on the held-out cases.";
  if (ended.verdict === "better" && ended.modelWritten) return "Its proof rests on cases that a model wrote.";
  return ended.verdict === "better" || ended.tokens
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
