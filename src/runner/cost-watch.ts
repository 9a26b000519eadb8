import { mean } from "../base/lists";
import { count, dollars } from "../base/text/wording";
import { COST_MARGIN, DRIFT, forecast } from "../jobs/forecast";
import type { RunContext } from "../jobs/job";
import { describeCost } from "../jobs/measured";
import { describeNeededCap, raisedTo } from "../jobs/needed-cap";
import type { Cap, EventOf } from "../runs/events";
import { isSearch, planOf } from "../runs/view";
import { unconfirmedCallsOf } from "../runs/view/spend";

/** The estimate is revised after the `first` paid calls, and then from the `latest`. */
const CALLS = { first: 10, latest: 50 };

/** Follows what a run's calls really cost. Nothing here changes the run's course. */
export class CostWatch {
  private readonly latest: number[] = [];

  constructor(private readonly run: RunContext) {}

  /** Revises the estimate of a job whose work is fixed. A search revises its own, between rounds. */
  note({ usd, cached }: EventOf<"call">): void {
    if (cached || usd === null) return;
    if (this.latest.push(usd) > CALLS.latest) this.latest.shift();
    const { view, emit } = this.run.journal;
    const plan = planOf(view);
    const perCall = mean(this.latest) ?? 0;
    if (isSearch(view.started) || plan.estimate.usd === null || perCall === 0) return;
    if (this.latest.length < CALLS.first || this.callsLeft() === 0) return;

    const total = (view.usage.usd ?? 0) + this.callsLeft() * perCall;
    if (view.planned && Math.abs(total / plan.estimate.usd - 1) <= DRIFT) return;
    const { usd: capUsd = total } = view.cap;
    const needed = total > capUsd ? this.capToFinish("usd") : undefined;
    const warning = needed ? ` The run will stop at its cap of ${dollars(capUsd)}. ${describeNeededCap(needed)}` : "";
    emit({
      type: "planned",
      stage: count(view.usage.calls, "call"),
      reason: `${view.planned ? "Costs have changed. " : ""}${describeCost(view, "call", perCall)}${warning}`,
      plan: { ...plan, estimate: { ...plan.estimate, usd: total } },
    });
  }

  /** The run's cap, with `limit` raised so far that the planned calls fit. `undefined` if no call has shown their cost. */
  capToFinish(limit: keyof Cap): Cap | undefined {
    const { run } = this;
    const { cap, usage, unconfirmedUsd } = run.journal.view;
    if (usage.calls === 0) return undefined;
    const left = Math.max(1, this.callsLeft());
    const perCall = Math.max(mean(this.latest) ?? 0, (usage.usd ?? 0) / usage.calls);
    const margin = Math.max(COST_MARGIN, 1 + 1 / Math.sqrt(usage.calls));
    const headroom = forecast(run, 0).worstUsd + 2 * Math.max(perCall, ...this.latest);
    const needed = {
      calls: usage.calls + unconfirmedCallsOf(run.journal.view) + left * COST_MARGIN,
      usd: (usage.usd ?? 0) + unconfirmedUsd + left * perCall * margin + headroom,
      minutes: (run.budget.elapsedMs() / 60_000) * (1 + (left * margin) / usage.calls),
    };
    return raisedTo(cap, { [limit]: Math.max(needed[limit], COST_MARGIN * (cap[limit] ?? 0)) });
  }

  private callsLeft(): number {
    const { view } = this.run.journal;
    const { calls, cached = 0 } = planOf(view).estimate;
    return Math.max(0, calls - view.usage.calls - Math.max(0, view.usage.cached - cached));
  }
}
