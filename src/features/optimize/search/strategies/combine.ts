import { together } from "../../../../base/concurrency";
import { digest } from "../../../../base/digest";
import { mean } from "../../../../base/lists";
import { seeded, shuffled } from "../../../../base/random";
import { differences, pairedInterval } from "../../../../base/statistics";
import { shortened } from "../../../../base/text/wording";
import type { Candidate } from "../../../../engine/evaluation/evaluator";
import { type AlternativeSet, AlternativeSpace } from "../alternatives";
import { race } from "../race";
import { leastRound, runRounds, unlessSpent } from "../rounds";
import type { Search, SearchOutcome, Strategy } from "../search";

const COMBINATIONS_A_ROUND = 6;
const DRAWS = 50;
/** The share of the search's calls that is reserved for measuring what each alternative adds. */
const MEASURING_SHARE = 0.4;
const FEWEST_CASES = 5;

/** Searches the user's alternatives: random combinations first, then those one change away from the best. */
export async function combine(search: Search): Promise<SearchOutcome> {
  const candidates = new CombinationCandidates(search);
  const { space } = candidates;
  const least = search.validation.length + leastRound(search.train.length, search.validation.length);
  const keptBack = Math.min(
    Math.floor(search.evaluationsLeft() * MEASURING_SHARE),
    Math.max(0, search.evaluationsLeft() - least),
    (space.options.length + 1) * search.train.length,
  );
  const searching = {
    ...search,
    evaluationsLeft: (candidate?: Candidate) => search.evaluationsLeft(candidate) - keptBack,
  };

  const searched = await runRounds(searching, async ({ pool, number }) => {
    const parent = pool.best.candidate;
    const random = seeded(search.settings.seed, "recipes", number);
    const near = candidates.combinations.get(parent);
    const drawn = Array.from({ length: DRAWS }, () => space.draw(random));
    const entrants: Candidate[] = [];
    for (const combination of [...(near ? shuffled(space.neighbours(near), random) : []), ...drawn]) {
      if (entrants.length === COMBINATIONS_A_ROUND) break;
      const candidate = candidates.isNew(combination)
        ? await candidates.candidateFor(combination, parent, number)
        : undefined;
      if (candidate) entrants.push(candidate);
    }
    return entrants.length > 0 ? race(searching, pool, entrants) : "No combination is left to try";
  });
  await unlessSpent(measureAlternatives(search, candidates, searched.winner), undefined);
  return searched;
}

/**
 * An ablation: scores each alternative on against off, with the rest as in the winner. It uses training cases, which
 * played no part in picking the winner.
 */
async function measureAlternatives(
  search: Search,
  candidates: CombinationCandidates,
  winner: Candidate,
): Promise<void> {
  const { space } = candidates;
  const base = candidates.combinations.get(winner) ?? new Set();
  const pairs = space.options.flatMap((alternative) => {
    const [off, on] = [space.without(base, alternative), space.with(base, alternative)];
    const text = space.spell(alternative.option, on).join(" ");
    return text === "" ? [] : [{ text, off, on }];
  });
  const distinct = new Set(
    pairs.flatMap(({ off, on }) => [off, on].map((combination) => digest(space.promptFor(combination)))),
  );
  const cases = search.train.slice(0, Math.max(0, Math.floor(search.evaluationsLeft() / Math.max(1, distinct.size))));
  if (cases.length < Math.min(FEWEST_CASES, search.train.length)) {
    search.emit({
      type: "notice",
      message: "The budget ran out before the search could measure what each alternative adds. Raise it.",
    });
    return;
  }
  for (const { text, off, on } of pairs) {
    const [without, withIt] = [
      await candidates.candidateFor(off, winner, 0),
      await candidates.candidateFor(on, winner, 0),
    ];
    if (!without || !withIt) continue;
    const [before = [], after = []] = await together([without, withIt].map((each) => search.evaluate(each, cases)));
    const gains = differences(before, after);
    const gain = mean(gains);
    const inWinner = withIt === winner;
    if (gain !== null)
      search.emit({ type: "contribution", text, inWinner, gain, interval: pairedInterval(gains), cases: gains.length });
  }
}

/** Turns combinations into candidates, at most one for each distinct prompt. */
class CombinationCandidates {
  readonly space: AlternativeSpace;
  readonly combinations = new Map<Candidate, AlternativeSet>();
  private readonly made: Map<string, Candidate | undefined>;

  constructor(private readonly search: Search) {
    this.space = new AlternativeSpace(search.settings.alternatives ?? [], search.parts);
    this.made = new Map([[digest({ texts: search.original.texts }), search.original]]);
  }

  isNew(combination: AlternativeSet): boolean {
    return !this.made.has(digest(this.space.promptFor(combination)));
  }

  /** Round 0 marks a candidate that is only measured for the ablation. */
  async candidateFor(combination: AlternativeSet, parent: Candidate, round: number): Promise<Candidate | undefined> {
    const { search, space } = this;
    const rendered = space.promptFor(combination);
    if (!this.isNew(combination) || "fault" in rendered) return this.made.get(digest(rendered));
    const lines = (search.settings.alternatives ?? []).flatMap((choice) => space.spell(choice, combination));
    const reason = `With: ${shortened(lines.join(" + "), 300) || "nothing"}`;
    const candidate = await search.addCandidate({
      ...rendered,
      parent,
      round,
      move: round > 0 ? "combine" : "measure",
      reason,
    });
    this.made.set(digest(rendered), candidate);
    if (candidate) this.combinations.set(candidate, combination);
    return candidate;
  }
}

export const combineRefusal: Strategy["refusal"] = ({ alternatives }, parts) => {
  if (!alternatives)
    return {
      key: "strategy",
      message: 'The strategy "combine" needs "alternatives", such as: [{ oneOf: [Be brief., Explain first.] }]',
    };
  const space = new AlternativeSpace(alternatives, parts);
  for (const alternative of space.options) {
    const rendered = space.promptFor(space.with(new Set(), alternative));
    if ("fault" in rendered)
      return { key: "alternatives", message: `An alternative cannot be used. ${rendered.fault}` };
  }
  return undefined;
};
