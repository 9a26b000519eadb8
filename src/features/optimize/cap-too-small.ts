import { COST_MARGIN } from "../../jobs/forecast";
import type { PlanInput, RunContext } from "../../jobs/job";
import { describeCost } from "../../jobs/measured";
import { CapTooSmall, describeNeededCap, raisedTo } from "../../jobs/needed-cap";
import type { Cap } from "../../runs/events";
import type { RunView } from "../../runs/view";
import { limitsOf } from "../../runs/view/wording";
import { leastCap, limitAdvice, type SplitSizes } from "./plan";
import { OUT_OF_BUDGET } from "./search/race";
import { BUDGET_SPENT } from "./summary/stop-reasons";

const LIMITS = ["calls", "usd", "minutes"] as const;

/** Whether the budget ended a search before any candidate was judged. Such a search says nothing of the prompt. */
export function neverBegan({ candidates }: RunView, reason: string): boolean {
  const proposed = [...candidates.values()].filter(({ id }) => id !== 0);
  const starved = proposed.filter(({ dropped }) => dropped === OUT_OF_BUDGET);
  const isAnyJudged = proposed.some((each) => each.state !== "running" && !starved.includes(each));
  return !isAnyJudged && (reason === BUDGET_SPENT || starved.length > 0);
}

/** Stops a run whose cap has no room for a search, and names a cap that has, for this run or a new one. */
export function capTooSmall(
  { journal: { view }, budget }: RunContext,
  input: PlanInput,
  sizes: SplitSizes,
): CapTooSmall {
  const { cap, usage, roles } = view;
  const { measured } = input;
  // Two standard errors, for costs that vary by half of their mean.
  const doubt = Math.max(COST_MARGIN, 1 + 1 / Math.sqrt(measured?.cases ?? 1));
  const least = leastCap(input, sizes, cap, doubt);
  // A search that is planned afresh asks for two reflections, and one that was cut off may need twice as much.
  const reflected = roles.find(({ role }) => role === "reflector")?.usd ?? 0;
  const needed = {
    calls: least.calls + usage.calls,
    usd: least.usd + (usage.usd ?? 0) + view.unconfirmedUsd + 4 * reflected,
    minutes: least.minutes + (2 * budget.elapsedMs()) / 60_000,
  };
  const given = LIMITS.filter((limit) => cap[limit] !== undefined);
  const short = given.filter((limit) => limit === budget.reached || needed[limit] > (cap[limit] ?? 0));
  const raised: Cap = {};
  for (const limit of short.length > 0 ? short : given)
    raised[limit] = Math.max(needed[limit], COST_MARGIN * (cap[limit] ?? 0));

  const neededCap = raisedTo(cap, raised);
  const cost = raised.usd && measured?.usdPerCase ? ` ${describeCost(view, "case", measured.usdPerCase)}` : "";
  return new CapTooSmall(
    `A budget of ${limitsOf(cap).join(" and ")} is too small for one round and the final test.${cost} ${describeNeededCap(neededCap)}${limitAdvice(input, cap)}`,
    neededCap,
  );
}
