import type { Case } from "../../../../cases/case";
import { partToAddTo } from "../../../../programs/main-part";
import { bootstrapDemos } from "../bootstrap-demos";
import { examplesFrom } from "../moves/few-shot";
import { race } from "../race";
import { runRounds } from "../rounds";
import type { Search, SearchOutcome, Strategy } from "../search";

const SETS_A_ROUND = 4;
/** The teacher may use this much of the search's calls. */
const TEACHING_SHARE = 0.25;

/** Few-shot examples from a teacher's passing answers, with a random search over sets of them. */
export function bootstrap(search: Search): Promise<SearchOutcome> {
  const { maxExamples } = search.settings;
  let demos: Case[] | undefined;
  return runRounds(search, async ({ pool, proposer, number }) => {
    demos ??= await bootstrapDemos(search, 2 * maxExamples, search.evaluationsLeft() * TEACHING_SHARE);
    if (demos.length === 0) return 'The teacher passed no training case. Name a stronger model as "reflector"';
    const attempts = Array.from({ length: SETS_A_ROUND }, (_, at) => ({
      move: examplesFrom(demos ?? [], Math.ceil(maxExamples * (1 - at / SETS_A_ROUND))),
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

export const bootstrapRefusal: Strategy["refusal"] = ({ maxExamples, evaluator }, parts) => {
  if (maxExamples === 0)
    return { key: "maxExamples", message: 'The strategy "bootstrap" only adds examples. Raise "maxExamples".' };
  if (evaluator)
    return {
      key: "strategy",
      message: 'The strategy "bootstrap" needs a task model, and this suite has an evaluator. Pick another.',
    };
  if (partToAddTo(parts)) return undefined;
  return {
    key: "strategy",
    message:
      'The strategy "bootstrap" adds examples to a prompt, and this suite has only descriptions to change. Pick another.',
  };
};
