import type { Case } from "../../cases/case";
import { examplesFrom } from "../moves/few-shot";
import { race } from "../race";
import { inRounds } from "../rounds";
import type { Search, Searched } from "../search";
import { passingTraces } from "../traces";

const SETS_A_ROUND = 4;
/** The teacher may use this much of the search's calls. */
const TEACHING_SHARE = 0.25;

/** Few-shot examples from a teacher's passing answers, with a random search over sets of them. */
export function bootstrap(search: Search): Promise<Searched> {
  const { maxExamples } = search.settings;
  let traces: Case[] | undefined;
  return inRounds(search, async ({ pool, proposer, number }) => {
    traces ??= await passingTraces(search, 2 * maxExamples, search.room() * TEACHING_SHARE);
    if (traces.length === 0) return 'The teacher passed no training case. Name a stronger model as "reflector"';
    const attempts = Array.from({ length: SETS_A_ROUND }, (_, at) => ({
      move: examplesFrom(traces ?? [], Math.ceil(maxExamples * (1 - at / SETS_A_ROUND))),
      parent: search.original,
    }));
    const children = await proposer.propose(attempts, number);
    return race(
      search,
      pool,
      children.map(({ candidate }) => candidate),
    );
  });
}
