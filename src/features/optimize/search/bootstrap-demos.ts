import { together } from "../../../base/concurrency";
import type { Case } from "../../../cases/case";
import { TRAIN_BLOCK } from "./reflection-examples";
import type { Search } from "./search";

/**
 * DSPy's bootstrapped demonstrations: training cases that the teacher passes, each with the teacher's output as its
 * answer. This needs only checks, and no expected answers. It stops at `wanted` cases, or after `calls` calls.
 */
export async function bootstrapDemos(search: Search, wanted: number, calls: number): Promise<Case[]> {
  const demos: Case[] = [];
  const cases = search.train.slice(0, Math.max(1, calls));
  for (let done = 0; done < cases.length && demos.length < wanted; done += TRAIN_BLOCK) {
    const block = cases.slice(done, done + TRAIN_BLOCK);
    const results = await together(block.map((on) => search.teach(on)));
    demos.push(
      ...block.flatMap((on, at) => {
        const { score = null, output = null } = results[at] ?? {};
        return score !== null && score >= PASSING && output !== null ? [{ ...on, expected: output }] : [];
      }),
    );
  }
  return demos;
}

/** The score that counts as a pass. It is under 1 because a judge seldom gives full marks. */
const PASSING = 0.9;
