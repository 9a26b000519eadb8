import { sum } from "../../../base/lists";
import { type Random, weightedPick } from "../../../base/random";
import { differences, meanAndError } from "../../../base/statistics";
import { tokensOfAll } from "../../../base/text/tokens";
import type { Candidate } from "../../../engine/evaluation/evaluator";
import type { Result } from "../../../engine/evaluation/result";

/** A candidate with its results on the validation cases, in their order. */
export interface PoolMember {
  candidate: Candidate;
  results: readonly Result[];
}

/** What decides which member of the pool is the best. */
export interface SearchGoal {
  /**
   * `score` seeks the highest score. `brevity` seeks the shortest text that scores no lower than the original prompt.
   */
  seeks: "score" | "brevity";
  /** The score that 1,000 more tokens must gain. */
  tokenPenalty: number;
  /** The standard errors by which a challenger must lead the best. With a negative margin it may trail, and still win. */
  margin?(best: Candidate, challenger: Candidate): number;
}

/** Sums of scores this close are a tie: they differ only by rounding. */
const TIE = 1e-9;

function lengthOf({ candidate }: PoolMember): number {
  return sum(Object.values(candidate.texts).map((text) => text.length));
}

/** The candidates that were scored on all validation cases. The pool starts with the original prompt. */
export class Pool {
  readonly members: PoolMember[];
  best: PoolMember;

  constructor(
    readonly original: PoolMember,
    readonly aim: SearchGoal = { seeks: "score", tokenPenalty: 0 },
  ) {
    this.members = [original];
    this.best = original;
  }

  /** The member that a new candidate must keep up with. */
  get bar(): PoolMember {
    return this.aim.seeks === "score" ? this.best : this.original;
  }

  /** How far `member` is ahead of `base` on each case, less the penalty for its extra tokens. */
  leads(base: PoolMember, member: PoolMember): number[] {
    const extra = tokensOfAll(member.candidate.texts) - tokensOfAll(base.candidate.texts);
    return differences(base.results, member.results).map((gain) => gain - (this.aim.tokenPenalty * extra) / 1000);
  }

  gainOver(base: PoolMember, member: PoolMember): number {
    return sum(this.leads(base, member));
  }

  /**
   * Adds a member, and returns whether it brought the search nearer its goal. The shorter text wins a tie, but when
   * seeking score, only a real gain replaces the original prompt. `leads` may cover more than the validation cases.
   */
  add(member: PoolMember, leads = this.leads(this.bar, member)): boolean {
    this.members.push(member);
    const margin = this.aim.margin?.(this.best.candidate, member.candidate) ?? 0;
    const gain =
      sum(leads) - (margin === 0 || leads.length < 2 ? 0 : margin * leads.length * meanAndError(leads).error);
    const shorterAndNoWorse = gain > -TIE && lengthOf(member) < lengthOf(this.best);
    const nearer = this.aim.seeks === "score" ? gain > TIE : shorterAndNoWorse;
    const overOriginal = this.best === this.original ? gain : this.gainOver(this.original, member);
    const beatsOriginal = this.aim.seeks === "brevity" || overOriginal > TIE || (nearer && overOriginal > -TIE);
    if ((nearer || shorterAndNoWorse) && beatsOriginal) this.best = member;
    return this.best === member && nearer;
  }

  /**
   * GEPA's Pareto front: the members with the top score on some case, without the dominated ones. Each maps to the
   * number of cases that it leads.
   */
  front(): Map<PoolMember, number> {
    let fronts = this.original.results.map((_, at) => this.leadersOn(at)).filter((front) => front.length > 0);
    const weakestFirst = this.members.toSorted((a, b) => this.gainOver(b, a) || lengthOf(b) - lengthOf(a));
    for (const member of weakestFirst) {
      const covered = fronts.every((front) => !front.includes(member) || front.length > 1);
      if (covered) fronts = fronts.map((front) => front.filter((leader) => leader !== member));
    }
    const leads = this.members.map(
      (member) => [member, fronts.filter((front) => front.includes(member)).length] as const,
    );
    return new Map(leads.filter(([, cases]) => cases > 0));
  }

  /** Samples a parent from the Pareto front, in proportion to the cases that each member leads. */
  pickParent(random: Random): Candidate {
    return (weightedPick(this.front(), random) ?? this.best).candidate;
  }

  private leadersOn(at: number): PoolMember[] {
    const top = Math.max(...this.members.map(({ results }) => results[at]?.score ?? Number.NEGATIVE_INFINITY));
    return this.members.filter(({ results }) => results[at]?.score === top);
  }
}
