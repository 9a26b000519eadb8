import { together } from "../base/together";
import type { Case } from "../cases/case";
import { STUDY_BLOCK } from "./lesson";
import type { Search } from "./search";

/**
 * Training cases that the teacher gets right, each with its output as the answer. That needs no expected answers,
 * only checks. It stops at `wanted`, or once it has used `calls`.
 */
export async function passingTraces(search: Search, wanted: number, calls: number): Promise<Case[]> {
  const traces: Case[] = [];
  const cases = search.train.slice(0, Math.max(1, calls));
  for (let done = 0; done < cases.length && traces.length < wanted; done += STUDY_BLOCK) {
    const block = cases.slice(done, done + STUDY_BLOCK);
    const results = await together(block.map((on) => search.teach(on)));
    traces.push(
      ...block.flatMap((on, at) => {
        const { score = null, output = null } = results[at] ?? {};
        return score !== null && score >= PASSING && output !== null ? [{ ...on, expected: output }] : [];
      }),
    );
  }
  return traces;
}

/** A judge seldom gives full marks. */
const PASSING = 0.9;
