import { digest } from "../../base/digest";
import { mean } from "../../base/lists";
import { seeded, shuffled } from "../../base/random";
import { differences, pairedInterval } from "../../base/statistics";
import { together } from "../../base/together";
import { shortened } from "../../base/wording";
import type { Candidate } from "../../evaluation/evaluator";
import { race } from "../race";
import { Cookbook, type Recipe } from "../recipes";
import { inRounds, leastRound, unlessSpent } from "../rounds";
import type { Search, Searched, Strategy } from "../search";

const RECIPES_A_ROUND = 6;
const DRAWS = 50;
/** The share of the search's calls that is reserved for measuring what each alternative adds. */
const MEASURING_SHARE = 0.4;
const FEWEST_CASES = 5;

/** Searches the user's alternatives: random combinations first, then those one change away from the best. */
export async function combine(search: Search): Promise<Searched> {
  const kitchen = new Kitchen(search);
  const { book } = kitchen;
  const least = search.validation.length + leastRound(search.train.length, search.validation.length);
  const keptBack = Math.min(
    Math.floor(search.room() * MEASURING_SHARE),
    Math.max(0, search.room() - least),
    (book.ingredients.length + 1) * search.train.length,
  );
  const searching = { ...search, room: (candidate?: Candidate) => search.room(candidate) - keptBack };

  const searched = await inRounds(searching, async ({ pool, number }) => {
    const parent = pool.best.candidate;
    const random = seeded(search.settings.seed, "recipes", number);
    const near = kitchen.recipes.get(parent);
    const drawn = Array.from({ length: DRAWS }, () => book.draw(random));
    const entrants: Candidate[] = [];
    for (const recipe of [...(near ? shuffled(book.neighbours(near), random) : []), ...drawn]) {
      if (entrants.length === RECIPES_A_ROUND) break;
      const candidate = kitchen.isNew(recipe) ? await kitchen.candidateFor(recipe, parent, number) : undefined;
      if (candidate) entrants.push(candidate);
    }
    return entrants.length > 0 ? race(searching, pool, entrants) : "No combination is left to try";
  });
  await unlessSpent(measureIngredients(search, kitchen, searched.winner), undefined);
  return searched;
}

/**
 * An ablation: scores each alternative on against off, with the rest as in the winner. It uses training cases, which
 * played no part in picking the winner.
 */
async function measureIngredients(search: Search, kitchen: Kitchen, winner: Candidate): Promise<void> {
  const { book } = kitchen;
  const base = kitchen.recipes.get(winner) ?? new Set();
  const pairs = book.ingredients.flatMap((ingredient) => {
    const [off, on] = [book.without(base, ingredient), book.with(base, ingredient)];
    const text = book.spell(ingredient.option, on).join(" ");
    return text === "" ? [] : [{ text, off, on }];
  });
  const distinct = new Set(pairs.flatMap(({ off, on }) => [off, on].map((recipe) => digest(book.cook(recipe)))));
  const cases = search.train.slice(0, Math.max(0, Math.floor(search.room() / Math.max(1, distinct.size))));
  if (cases.length < Math.min(FEWEST_CASES, search.train.length)) {
    search.emit({ type: "notice", message: "The budget had no room to measure what each alternative adds. Raise it." });
    return;
  }
  for (const { text, off, on } of pairs) {
    const [without, withIt] = [await kitchen.candidateFor(off, winner, 0), await kitchen.candidateFor(on, winner, 0)];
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
class Kitchen {
  readonly book: Cookbook;
  readonly recipes = new Map<Candidate, Recipe>();
  private readonly made: Map<string, Candidate | undefined>;

  constructor(private readonly search: Search) {
    this.book = new Cookbook(search.settings.alternatives ?? [], search.parts);
    this.made = new Map([[digest({ texts: search.original.texts }), search.original]]);
  }

  isNew(recipe: Recipe): boolean {
    return !this.made.has(digest(this.book.cook(recipe)));
  }

  /** Round 0 marks a candidate that is only measured for the ablation. */
  async candidateFor(recipe: Recipe, parent: Candidate, round: number): Promise<Candidate | undefined> {
    const { search, book } = this;
    const cooked = book.cook(recipe);
    if (!this.isNew(recipe) || "fault" in cooked) return this.made.get(digest(cooked));
    const lines = (search.settings.alternatives ?? []).flatMap((choice) => book.spell(choice, recipe));
    const reason = `With: ${shortened(lines.join(" + "), 300) || "nothing"}`;
    const candidate = await search.enlist({
      ...cooked,
      parent,
      round,
      move: round > 0 ? "combine" : "measure",
      reason,
    });
    this.made.set(digest(cooked), candidate);
    if (candidate) this.recipes.set(candidate, recipe);
    return candidate;
  }
}

export const combineRefusal: Strategy["refusal"] = ({ alternatives }, parts) => {
  if (!alternatives)
    return {
      key: "strategy",
      message: 'The strategy "combine" needs "alternatives", such as: [{ oneOf: [Be brief., Explain first.] }]',
    };
  const book = new Cookbook(alternatives, parts);
  for (const ingredient of book.ingredients) {
    const cooked = book.cook(book.with(new Set(), ingredient));
    if ("fault" in cooked) return { key: "alternatives", message: `An alternative cannot be used. ${cooked.fault}` };
  }
  return undefined;
};
