import { count, percent } from "../../../base/text/wording";
import type { RunOutcome } from "../../../jobs/summary";
import type { Ended, Started } from "../../../runs/events";

type Baseline = NonNullable<Started["baseline"]>;

/** The winner's cost and latency, as shares of the baseline's. `null` where either is not known. */
function sharesOf({ shift = {} }: Ended): Record<"cost" | "latency", number | null> {
  const share = (change: Ended["errors"]): number | null => (change?.before ? change.after / change.before : null);
  return { cost: share(shift.usd), latency: share(shift.ms) };
}

export function baselineJson(baseline: Baseline, ended: Ended | undefined): object {
  const { cost = null, latency = null } = ended ? sharesOf(ended) : {};
  return { ...baseline, noWorse: ended?.noWorse ?? null, costShare: cost, latencyShare: latency };
}

/** `evidence` has the two scores and their interval. */
export function baselineOutcome(
  { models }: Started,
  { model, margin }: Baseline,
  ended: Ended,
  evidence: string,
): RunOutcome {
  const shares = Object.entries(sharesOf(ended)).flatMap(([what, share]) =>
    share === null ? [] : `${share > 0 && share < 0.01 ? "under 1%" : percent(share)} of the ${what}`,
  );
  const price = shares.length > 0 ? `, at ${shares.join(" and ")}` : "";
  const detail = `Your prompt on ${model} against the winner on ${models.task}: ${evidence}${price}`;
  const allowed = count(Number((100 * margin).toPrecision(3)), "point");
  const toSwitch = `To switch, apply the winner and call ${models.task} in your code.`;
  if (ended.verdict === "better") return { title: "Better", detail, advice: toSwitch };
  if (ended.noWorse) return { title: "No worse", detail, advice: `Any loss is under ${allowed}. ${toSwitch}` };
  const isBeyond = (ended.test?.interval[1] ?? 0) < -margin;
  return {
    title: ended.verdict === "worse" ? "Worse" : "Unproven",
    detail,
    advice: isBeyond ? `The loss is over ${allowed}. Keep ${model}.` : `A loss of over ${allowed} cannot be ruled out.`,
  };
}
