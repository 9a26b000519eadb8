import { seeded, shuffled } from "../../../../base/random";
import type { CaseOn } from "../../../../cases/case";
import { merge } from "../moves/merge";
import { gepaRewrite } from "../moves/reflect";
import { race, screen } from "../race";
import { reflectionExamplesOf } from "../reflection-examples";
import { runRounds } from "../rounds";
import type { Search, SearchOutcome } from "../search";

const MINIBATCH = 3;
const MOST_MERGES = 5;
/**
 * The paper has no limit on rounds without gain. Without a limit, a parent that passes every training case would be
 * picked for ever.
 */
const PATIENCE = 100;

/** GEPA as in its paper (arXiv 2507.19457): one child at a time, and no racing. */
export function gepa(search: Search): Promise<SearchOutcome> {
  const { seed } = search.settings;
  let merges = 0;
  let accepted = false;
  return runRounds(
    search,
    async ({ pool, proposer, number }) => {
      const random = seeded(seed, "parents", number);
      const parent = pool.pickParent(random);
      const mergesNow = accepted && search.parts.length > 1 && merges < MOST_MERGES;
      let children = mergesNow ? await proposer.propose([{ move: merge, parent }], number) : [];
      merges += children.length;
      if (children.length === 0) {
        const batch = minibatch(search, number);
        await search.evaluate(parent, batch);
        const reflectionExamples = reflectionExamplesOf({ ...search, train: batch }, parent, random);
        children = await proposer.propose([{ move: gepaRewrite, parent, reflectionExamples }], number);
      }
      const survivors = await screen(search, pool, children);
      accepted = survivors.length > 0;
      return race(search, pool, survivors, search.validation.length);
    },
    { patience: PATIENCE },
  );
}

/** The training cases are shuffled again for each pass over them. */
function minibatch({ train, settings }: Search, round: number): CaseOn<"train">[] {
  const perPass = Math.ceil(train.length / MINIBATCH);
  const order = shuffled(train, seeded(settings.seed, "pass", Math.floor((round - 1) / perPass)));
  const start = ((round - 1) % perPass) * MINIBATCH;
  return [...order, ...order].slice(start, start + Math.min(MINIBATCH, train.length));
}
