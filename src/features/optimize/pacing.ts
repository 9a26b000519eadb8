import { sum } from "../../base/lists";
import { tokensOfAll } from "../../base/text/tokens";
import type { Candidate } from "../../engine/evaluation/evaluator";
import type { Result } from "../../engine/evaluation/result";
import { COST_MARGIN, DRIFT, type Forecast, forecast, slackOf } from "../../jobs/forecast";
import type { PlanInput, RunContext } from "../../jobs/job";
import { describeCost, type Measured, measuredFrom } from "../../jobs/measured";
import { withUsualLimit } from "../../providers/models/facts";
import type { Plan, RunEvent } from "../../runs/events";
import { endedAtCap } from "../../runs/plans";
import { estimateSearch } from "./estimate";
import type { SearchPlan } from "./first-cases";
import { FEWEST_CASES, type SplitSizes } from "./plan";
import { leastRound } from "./search/rounds";

/** The share of the search's remaining dollars that one reflection may cost at worst. It usually costs a third of that. */
const REFLECTION_SHARE = 0.6;
/** The margin on a cost that has been measured. */
export const MEASURED_MARGIN = 1.1;
/** Until a candidate has been judged, the test gives way down to this many cases, and a round needs little beyond validation. */
const FIRST_ROUND = { tests: 8, extraEvaluations: 4 };

/**
 * Shares what is left of the budget between a search and its final test. Every figure comes from finished batches and
 * counts cached replies at full cost, so the same replies give the same course.
 */
export class Pacing {
  plan: Plan;
  /** The candidates that may yet win. The final test runs the winner, which may be the most expensive of them. */
  readonly finalists = new Set<number>();
  hasJudged = false;

  /** Whether the plan was made from measured dollars. If not, its sizes are fixed. */
  readonly adapts: boolean;
  private readonly input: PlanInput;
  private costs: Forecast;
  /** The costs that the latest plan rests on, and the results since. */
  private measured: Measured | undefined;
  private recent: Result[] = [];
  /** The costs at the last look, which may have changed too little for a new plan. */
  private lastSeen: Measured | undefined;
  private readonly reflectionsUsd: number[];

  constructor(
    private readonly run: RunContext,
    private readonly original: Candidate,
    private readonly sizes: SplitSizes,
    { plan, input }: SearchPlan,
  ) {
    this.plan = plan;
    this.measured = input.measured;
    this.reflectionsUsd = reflectionsBeforeCap(run.journal.earlier);
    this.adapts = input.measured !== undefined && plan.cap.usd !== undefined;
    this.input = this.adapts ? input : withUsualLimits(input, plan.cap.usd);
    this.costs = forecast(this.input, 0);
  }

  get hasBaseline(): boolean {
    return this.run.journal.view.started.baseline !== undefined;
  }

  get headroomUsd(): number {
    return this.adapts ? this.costs.headroomUsd : this.costs.worstUsd;
  }

  noteResults(results: readonly Result[]): void {
    this.recent.push(...results);
  }

  noteReflection(usd: number): void {
    this.reflectionsUsd.push(usd);
  }

  /** Has the gate hold the final test's share. */
  keepBack(): void {
    const { adapts, hasJudged } = this;
    this.run.budget.keepBack({
      calls: this.testCalls(),
      usd: adapts && !hasJudged ? this.leastTestUsd() : this.testUsd(),
    });
  }

  evaluationsLeft(candidate?: Candidate): number {
    const { cap, searchCalls, cases } = this.plan;
    const beforeTest = Math.min(searchCalls, (cap.calls ?? Number.POSITIVE_INFINITY) - this.testCalls());
    const byCalls = (beforeTest - this.run.gate.used.calls) / this.callsPerCase();
    const cost = candidate ? this.costOf(candidate) : this.mostExpensive();
    if (cap.usd === undefined || cost === 0) return Math.floor(byCalls);
    const left = this.searchUsd(Math.max(cost, this.mostExpensive())) - this.headroomUsd;
    if (!this.adapts) return Math.floor(Math.min(byCalls, left / (cost * COST_MARGIN)));

    // A candidate that is still to be written costs a reflection too, and a round with room for two candidates costs two.
    const after = (reflections: number): number =>
      (left - (candidate ? 0 : reflections * this.reflectionUsd())) / (cost * MEASURED_MARGIN);
    return Math.floor(Math.min(byCalls, Math.max(after(2), Math.min(after(1), 2 * cases.validation))));
  }

  hasRoomForRound(train: number, validation: number): boolean {
    const least = leastRound(train, validation);
    return this.evaluationsLeft() >= (this.adapts && !this.hasJudged ? Math.min(least, validation + 1) : least);
  }

  reflectionRoom(): number {
    const { price, maxTokens = 0, flexibleLimit } = this.input.models.roles.reflector ?? {};
    if (this.plan.cap.usd === undefined || !price?.(1000, 0)) return Number.POSITIVE_INFINITY;
    const replyUsd = price(0, flexibleLimit ? this.costs.diagnosisTokens : maxTokens);
    // The gate reserves a token for each byte of a request.
    const forCases = this.searchUsd() * REFLECTION_SHARE - replyUsd;
    return (1000 * forCases) / price(1000, 0) - Buffer.byteLength(Object.values(this.original.texts).join(""));
  }

  /** Plans again once a case's cost is first known, when that has drifted, and when the search outlasts its estimate. */
  replan(round: number): void {
    const { gate, journal } = this.run;
    const { cases, estimate } = this.plan;
    if (this.recent.length < Math.min(FEWEST_CASES, cases.validation)) return;
    const measured = measuredFrom(this.recent.splice(0));
    this.lastSeen = measured;
    if (!measured?.usdPerCase || estimate.usd === null) return;

    const before = this.measured?.usdPerCase;
    const hasChanged = !before || Math.abs(measured.usdPerCase / before - 1) > DRIFT;
    const input = { ...this.input, measured };
    const test = hasChanged && before && this.adapts ? this.testsAt(measured.usdPerCase / before) : cases.test;
    const sized = { ...this.plan, cases: { ...cases, test } };
    const plan = { ...sized, estimate: estimateSearch(input, sized, this.sizes.test, gate.used) };
    if (!hasChanged && plan.estimate.calls <= (1 + DRIFT) * estimate.calls) return;

    this.plan = plan;
    this.measured = measured;
    if (this.adapts) this.costs = forecast(input, 0);
    const why = hasChanged ? "Costs have changed. " : "The search is taking longer than expected. ";
    const reason = `${before ? why : ""}${describeCost(journal.view, "case", measured.usdPerCase)}`;
    journal.emit({ type: "planned", stage: `round ${round}`, reason, plan });
  }

  /** The test cases that the test's share of the dollars pays for, if each costs `times` as much as was planned. */
  private testsAt(times: number): number {
    const { cap, cases } = this.plan;
    // A test that calls or minutes may have sized does not grow.
    const most = cap.calls === undefined && cap.minutes === undefined ? this.sizes.test : cases.test;
    return Math.min(most, Math.max(Math.min(cases.test, FEWEST_CASES), Math.floor(cases.test / times)));
  }

  /** The plan's input, with the costs as they stand now. */
  latestInput(): PlanInput {
    const known = [measuredFrom(this.recent), this.lastSeen, this.measured].filter((each) => each !== undefined);
    return { ...this.input, models: this.run.models, measured: known.sort((a, b) => b.usdPerCase - a.usdPerCase)[0] };
  }

  /** What one held-out case is likely to cost, on the original and on `winner`. */
  usdPerTest(winner: Candidate): number {
    return this.referenceCost() + (winner.id === this.original.id && !this.hasBaseline ? 0 : this.costOf(winner));
  }

  /** The dollars that the test leaves for the rest of the search. */
  private searchUsd(winnerCost = this.mostExpensive()): number {
    const { cap, cases } = this.plan;
    const left = (cap.usd ?? 0) - this.run.gate.used.usd;
    const beforeTest = left - this.testUsd(winnerCost);
    if (!this.adapts || this.hasJudged) return beforeTest;
    const evaluations = cases.validation + FIRST_ROUND.extraEvaluations;
    const firstRound = evaluations * winnerCost * MEASURED_MARGIN + this.reflectionUsd() + this.headroomUsd;
    return Math.max(beforeTest, Math.min(firstRound, left - this.leastTestUsd(winnerCost)));
  }

  private reflectionUsd(): number {
    const { costs, plan } = this;
    // A reflection reads fewer cases where dollars are short.
    const affordable = ((plan.cap.usd ?? 0) * REFLECTION_SHARE) / 10;
    const guess = Math.min(costs.usdToRead(plan.cases.train), Math.max(costs.usdToRead(FEWEST_CASES), affordable));
    return this.reflectionsUsd.length > 0 ? sum(this.reflectionsUsd.toSorted()) / this.reflectionsUsd.length : guess;
  }

  private referenceCost(): number {
    return this.ownCost() + this.costs.baselineUsd;
  }

  private ownCost(): number {
    const own = this.run.evaluator.costPerCase(this.original.id) ?? this.costs.usdPerCase ?? 0;
    return this.adapts ? Math.max(own, this.measured?.usdPerCase ?? 0) : own;
  }

  private costOf({ id, texts }: Candidate): number {
    const { suite, models, evaluator } = this.run;
    const extra = Math.max(0, tokensOfAll(texts) - tokensOfAll(this.original.texts)) * suite.settings.repeats.count;
    return evaluator.costPerCase(id) ?? this.ownCost() + (models.roles.task.price?.(extra, 0) ?? 0);
  }

  private mostExpensive(): number {
    return Math.max(this.ownCost(), ...[...this.finalists].map((id) => this.run.evaluator.costPerCase(id) ?? 0));
  }

  private testUsd(winnerCost = this.mostExpensive()): number {
    return this.plan.cases.test * (this.referenceCost() + winnerCost) * COST_MARGIN;
  }

  private leastTestUsd(winnerCost = this.mostExpensive()): number {
    return Math.min(this.plan.cases.test, FIRST_ROUND.tests) * (this.referenceCost() + winnerCost);
  }

  /** An agent's calls for a case are known only once it has run. */
  private callsPerCase(): number {
    const ids = slackOf(this.run.suite) > 1 ? [this.original.id, ...this.finalists] : [];
    const measured = ids.flatMap((id) => this.run.evaluator.callsPerCase(id) ?? []);
    return measured.length > 0 ? Math.max(1, ...measured) : this.costs.callsPerCase;
  }

  private testCalls(): number {
    const margin = slackOf(this.run.suite) > 1 ? COST_MARGIN : 1;
    return Math.ceil(2 * this.plan.cases.test * this.callsPerCase() * margin);
  }
}

/** What reflections cost before a run was stopped for too small a cap. One that was cut off is taken to need double. */
function reflectionsBeforeCap(events: readonly RunEvent[]): number[] {
  return events
    .slice(0, events.findLastIndex(endedAtCap) + 1)
    .flatMap((event) =>
      event.type === "call" && event.role === "reflector" ? (event.usd ?? 0) * (event.reply.cutOff ? 2 : 1) : [],
    );
}

/** A plan that was not measured paces itself as if every reply could reach the usual limit under its cap. */
function withUsualLimits(input: PlanInput, capUsd: number | undefined): PlanInput {
  const roles = { ...input.models.roles, task: withUsualLimit(input.models.roles.task, capUsd) };
  if (roles.reflector) roles.reflector = withUsualLimit(roles.reflector, capUsd);
  return { ...input, models: { ...input.models, roles } };
}
