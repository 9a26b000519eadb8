import { sum } from "../base/lists";
import { type Random, weightedPick } from "../base/random";
import type { Candidate } from "../evaluation/evaluator";
import type { Result } from "../evaluation/score-case";
import { differences } from "../evaluation/statistics";

/** A candidate with its result on every validation case. */
export interface Member {
  candidate: Candidate;
  results: readonly Result[];
}

/** Sums of scores differ by rounding when they should tie. */
const TIE = 1e-9;

function lengthOf({ candidate }: Member): number {
  return sum(Object.values(candidate.texts).map((text) => text.length));
}

function gainOver(base: Member, member: Member): number {
  return sum(differences(base.results, member.results));
}

/** The candidates that were scored on all validation cases. It starts with the user's own text. */
export class Pool {
  private readonly members: Member[];
  best: Member;

  constructor(readonly original: Member) {
    this.members = [original];
    this.best = original;
  }

  /** The shorter text wins a tie, but only a gain unseats the user's own. Says whether the best score rose. */
  add(member: Member): boolean {
    this.members.push(member);
    const gain = gainOver(this.best, member);
    const leads = gain > TIE || (gain > -TIE && lengthOf(member) < lengthOf(this.best));
    if (leads && gainOver(this.original, member) > TIE) this.best = member;
    return this.best === member && gain > TIE;
  }

  /**
   * GEPA's choice of parent: of the members that lead on some case, drop those whose leads others cover,
   * and pick one in proportion to the cases that it leads.
   */
  pickParent(random: Random): Candidate {
    let fronts = this.original.results.map((_, at) => this.leadersOn(at)).filter((front) => front.length > 0);
    const weakestFirst = this.members.toSorted(
      (a, b) => gainOver(this.original, a) - gainOver(this.original, b) || lengthOf(b) - lengthOf(a),
    );
    for (const member of weakestFirst) {
      const covered = fronts.every((front) => !front.includes(member) || front.length > 1);
      if (covered) fronts = fronts.map((front) => front.filter((leader) => leader !== member));
    }
    const leads = new Map(
      this.members.map((member) => [member, fronts.filter((front) => front.includes(member)).length]),
    );
    return (weightedPick(leads, random) ?? this.best).candidate;
  }

  private leadersOn(at: number): Member[] {
    const top = Math.max(...this.members.map(({ results }) => results[at]?.score ?? -1));
    return this.members.filter(({ results }) => results[at]?.score === top);
  }
}
