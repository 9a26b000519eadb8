import { groupBy, mean } from "../../../../base/lists";
import { seeded, shuffled } from "../../../../base/random";
import type { Candidate } from "../../../../engine/evaluation/evaluator";
import { BUDGET_SPENT } from "../../summary/stop-reasons";
import { bootstrapDemos } from "../bootstrap-demos";
import { canAddExamples, examples, examplesFrom } from "../moves/few-shot";
import { grounded } from "../moves/grounded";
import { mergeWith } from "../moves/merge";
import { drop, firstBlock, race } from "../race";
import { type Round, runRounds } from "../rounds";
import type { Search, SearchOutcome } from "../search";
import { nextPicks, type Trial } from "../tpe";

const INSTRUCTIONS = 4;
const EXAMPLE_SETS = 4;
const TRIALS_A_ROUND = 5;

/**
 * Follows MIPROv2 (arXiv 2406.11695): tries pairs of an instruction and an example set on minibatches, and scores the
 * most promising pair in full.
 */
export function mipro(search: Search): Promise<SearchOutcome> {
  let dimensions: Candidate[][] | undefined;
  const trials: (Trial & { candidate: Candidate })[] = [];
  const made = new Map<string, Candidate | undefined>();
  const raced = new Set<Candidate>([search.original]);

  return runRounds(search, async (round) => {
    const { pool, proposer, number } = round;
    dimensions ??= await proposeDimensions(round);
    const sizes = dimensions.map(({ length }) => length);
    const size = firstBlock(search).length;

    for (let at = 0; at < TRIALS_A_ROUND && search.evaluationsLeft() >= size + search.validation.length; at++) {
      const random = seeded(search.settings.seed, "trial", number, at);
      const picks = nextPicks(sizes, trials, random);
      const [worded = search.original, shown = search.original] = picks.map((pick, of) => dimensions?.[of]?.[pick]);
      if (!made.has(`${picks}`)) {
        const plain = worded === search.original ? shown : shown === search.original ? worded : undefined;
        const [child] = plain ? [] : await proposer.propose([{ move: mergeWith(shown), parent: worded }], number);
        made.set(`${picks}`, plain ?? child?.candidate);
      }
      const candidate = made.get(`${picks}`);
      if (!candidate) continue;
      const batch = shuffled(search.validation, random).slice(0, size);
      const results = await search.evaluate(candidate, batch);
      // Score against the original prompt on the same cases, so that an easy minibatch flatters no candidate.
      const before = { candidate: search.original, results: await search.evaluate(search.original, batch) };
      trials.push({ picks, candidate, score: mean(pool.leads(before, { candidate, results })) ?? -1 });
    }

    const [promising] = [...groupBy(trials, ({ candidate }) => candidate)]
      .filter(([candidate]) => !raced.has(candidate))
      .map(([candidate, own]) => ({ candidate, score: mean(own.map(({ score }) => score)) ?? 0 }))
      .sort((a, b) => b.score - a.score);
    if (!promising) return search.evaluationsLeft() < size + search.validation.length ? BUDGET_SPENT : [];
    raced.add(promising.candidate);
    if (promising.score >= 0) return race(search, pool, [promising.candidate], search.validation.length);
    drop(search, pool, promising.candidate, "Behind your prompt on its minibatches");
    return [];
  });
}

/** The two dimensions to search: instructions, and example sets. The original prompt is the first option of both. */
async function proposeDimensions({ search, proposer, number }: Round): Promise<Candidate[][]> {
  const parent = search.original;
  const { maxExamples } = search.settings;
  const shows =
    canAddExamples(search) || maxExamples === 0 || search.parts.some(({ verbatim }) => verbatim)
      ? examples
      : examplesFrom(await bootstrapDemos(search, 2 * maxExamples, search.evaluationsLeft() / 4), maxExamples);
  const dimensions: Candidate[][] = [];
  for (const [move, length] of [
    [grounded, INSTRUCTIONS],
    [shows, EXAMPLE_SETS],
  ] as const) {
    const children = await proposer.propose(
      Array.from({ length }, () => ({ move, parent })),
      number,
    );
    dimensions.push([parent, ...children.map(({ candidate }) => candidate)]);
  }
  return dimensions;
}
