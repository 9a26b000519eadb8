import pLimit, { type LimitFunction } from "p-limit";
import { inLanes, together } from "../../base/concurrency";
import { asText } from "../../base/json";
import { mean } from "../../base/lists";
import { count, percent } from "../../base/text/wording";
import type { CaseOn, SplitName } from "../../cases/case";
import { type BatchSlot, batchSlotsFor } from "../../checks/judges/batch";
import { canBeScored } from "../../checks/uses";
import { relativePath } from "../../prompts/place";
import type { Ask } from "../../providers/answer";
import type { Emit } from "../../runs/events";
import { RunInterrupted } from "../../runs/interruption";
import type { Result } from "./result";
import { type PromptUnderTest, type Scoring, scoreCase } from "./score-case";

/** A text for every part. Candidate 0 is the user's own. */
export interface Candidate extends PromptUnderTest {
  id: number;
  parent?: Candidate;
}

/** Is told of each finished case, and throws once the run should stop. */
type ErrorWatch = (done?: { on: CaseOn<SplitName>; result: Result }) => void;

/** `maxErrors` is ignored under this many cases: they cost little, and their error rate says little. */
const FEWEST_TO_JUDGE = 10;
/** The most cases of one candidate that are queued at once, which bounds memory in a large evaluation. */
const IN_LINE = 500;

/** Runs candidates over cases, and keeps every result so that none is worked out twice. */
export class Evaluator {
  private readonly results = new Map<number, Map<number, Result>>();
  private readonly announced = new Set<number>();
  /** The ids of the cases that `sample` ran, and that no evaluation has taken over yet. */
  private readonly sampled = new Set<number>();
  private readonly limit: LimitFunction;
  /** How many cases go together, so that their outputs can share a call to the judge. */
  private readonly batch: number;

  constructor(
    private readonly scoring: Scoring,
    private readonly settings: { concurrency: number; maxErrors: number; root: string },
    private readonly emit: Emit,
  ) {
    const batches = scoring.checks.flatMap((check) => ("value" in check && check.options?.batch) || []);
    this.batch = batches.length > 0 ? Math.min(...batches) : 1;
    // Cases start in order, so one candidate's go out together and the endpoint can reuse their shared prefix.
    this.limit = pLimit(settings.concurrency);
  }

  known(candidate: Candidate, on: CaseOn<SplitName>): Result | undefined {
    return this.results.get(candidate.id)?.get(on.id);
  }

  /** A candidate's mean cost in dollars for one case, once it has run. */
  costPerCase(id: number): number | undefined {
    return mean([...(this.results.get(id)?.values() ?? [])].map(({ usd }) => usd)) ?? undefined;
  }

  /** A candidate's mean number of calls for one case, once it has run. */
  callsPerCase(id: number): number | undefined {
    return mean([...(this.results.get(id)?.values() ?? [])].map(({ calls }) => calls)) ?? undefined;
  }

  /** The results in the order of the cases, whichever reply came first. */
  async evaluate(candidate: Candidate, cases: readonly CaseOn<SplitName>[]): Promise<Result[]> {
    const checkErrors = this.watchErrors(candidate, cases);
    for (const on of cases) {
      const result = this.known(candidate, on);
      if (result && this.sampled.delete(on.id)) checkErrors({ on, result });
    }
    return this.runAll(candidate, cases, checkErrors);
  }

  /** Runs the original prompt on the first cases of a later evaluation, which counts their errors as its own. */
  sample(original: Candidate, cases: readonly CaseOn<SplitName>[]): Promise<Result[]> {
    for (const { id } of cases) this.sampled.add(id);
    return this.runAll(original, cases, () => undefined);
  }

  private async runAll(
    candidate: Candidate,
    cases: readonly CaseOn<SplitName>[],
    checkErrors: ErrorWatch,
  ): Promise<Result[]> {
    const runGroup = (group: readonly CaseOn<SplitName>[]): Promise<unknown> => {
      checkErrors();
      const batchSlots = Array.from({ length: this.batch > 1 ? this.scoring.repeats.count : 0 }, () =>
        batchSlotsFor(group.length),
      );
      return together(
        group.map(async (on, at) =>
          checkErrors({
            on,
            result: await this.run(
              candidate,
              on,
              batchSlots.map((row) => row[at]),
            ),
          }),
        ),
      );
    };
    const fresh = cases.filter((on) => !this.known(candidate, on));
    await inLanes(Math.ceil(fresh.length / this.batch), Math.max(IN_LINE, this.settings.concurrency), (at) =>
      this.limit(() => runGroup(fresh.slice(at * this.batch, (at + 1) * this.batch))),
    );
    return cases.flatMap((on) => this.known(candidate, on) ?? []);
  }

  /**
   * Interrupts the run once too many of the original prompt's cases have ended in errors. Any other candidate with
   * errors is only dropped.
   */
  private watchErrors(candidate: Candidate, cases: readonly CaseOn<SplitName>[]): ErrorWatch {
    const scorable = (on: CaseOn<SplitName>): boolean => canBeScored(on, this.scoring.checks);
    const total = candidate.id === 0 ? cases.filter(scorable).length : 0;
    const errors: string[] = [];
    return (done) => {
      if (total < FEWEST_TO_JUDGE) return;
      if (done?.result.error && scorable(done.on)) errors.push(done.result.error);
      if (errors.length <= total * this.settings.maxErrors) return;
      throw new RunInterrupted(
        "errors",
        `Over ${percent(this.settings.maxErrors)} of ${count(total, "case")} ended in errors. The first: ${errors[0]} Fix that or raise "maxErrors", then resume to try them again.`,
      );
    };
  }

  /** Scores one case with another model as the task model. The result is not recorded for the candidate. */
  tryWith(task: Ask, candidate: Candidate, on: CaseOn<SplitName>): Promise<Result> {
    return this.limit(() =>
      scoreCase(candidate, on, { ...this.scoring, task, variations: undefined, repeats: { count: 1, by: "mean" } }),
    );
  }

  private async run(
    candidate: Candidate,
    on: CaseOn<SplitName>,
    batchSlots: readonly (BatchSlot | undefined)[],
  ): Promise<Result> {
    const scored = await scoreCase(candidate, on, this.scoring, batchSlots);
    const result = on.stratum === undefined ? scored : { ...scored, stratum: on.stratum };
    this.results.set(candidate.id, (this.results.get(candidate.id) ?? new Map()).set(on.id, result));
    const expected = on.expected === undefined ? null : asText(on.expected);
    if (!this.announced.has(on.id)) {
      this.announced.add(on.id);
      const files = on.files?.flatMap(({ from }) =>
        "path" in from ? relativePath(this.settings.root, from.path) : [],
      );
      const { id, side, input, tags, related } = on;
      this.emit({ type: "case", id, side, input, expected, tags, related, files });
    }
    const { usd, calls, ...shown } = result;
    this.emit({
      type: "result",
      candidate: candidate.id,
      case: on.id,
      ...shown,
      varied: on.varied && { input: on.input, expected, texts: on.varied },
    });
    return result;
  }
}
