import { tokensOfAll } from "../../../../base/text/tokens";
import { count } from "../../../../base/text/wording";
import type { Candidate } from "../../../../engine/evaluation/evaluator";
import { BUDGET_SPENT } from "../../summary/stop-reasons";
import { challenge, challengeCost } from "../diagnosis/challenge";
import { type APPROACHES, Diagnoser } from "../diagnosis/diagnoser";
import { failuresOf } from "../diagnosis/evidence";
import { findingsOf } from "../diagnosis/findings";
import type { Diagnosis } from "../diagnosis/reply";
import { canAddDescriptionExamples, descriptionExamples } from "../moves/description-examples";
import { canAddExamples, examples, formatAndExamples } from "../moves/few-shot";
import type { Move } from "../moves/move";
import { quotedCount } from "../quoted";
import { PATIENCE, type Round, runRounds } from "../rounds";
import type { Search, SearchOutcome } from "../search";
import { evolveRounds } from "./evolve";

/**
 * The standard errors by which a candidate must lead, if it is the first to quote cases, or if it is much longer. Examples
 * are all that works with a weak reflector, so they then need less.
 */
const MARGINS = { quoting: 1.64, quotingIfWeak: 0.84, longer: 0.5 };
const MUCH_LONGER = { times: 1.25, tokens: 50 };
/** Training cases are run in blocks, until enough failures are known or a block has too few to be worth its calls. */
const PROBE = { block: 20, leastYield: 0.1 };
const FAILURES_WANTED = { usual: 10, unlabelled: 30, expensive: 3 };
const EXPENSIVE_TOKENS = 2000;
/** Under this share of the cases, the failures that are left are mostly noise. */
const NEGLIGIBLE = 0.05;
/** The rounds in a row that may bring no gain, where a round costs many calls. */
const COSTLY_PATIENCE = 2;
const FEW_CASES = 10;

/**
 * Shows the reflector all the evidence, scores the few prompts that it writes, and repeats that on the failures that
 * remain. If the reflector proves too weak for that, the rest of the budget goes to `evolve`.
 */
export async function auto(search: Search): Promise<SearchOutcome> {
  const diagnoser = new Diagnoser(search);
  const evolve = evolveRounds(search);
  const patience = search.settings.patience ?? (search.validation.length < FEW_CASES ? PATIENCE : COSTLY_PATIENCE);
  let [isWeak, misses, examplesLost] = [false, 0, false];

  const runRound = async (round: Round): Promise<Candidate[] | string> => {
    const { pool, number } = round;
    const best = pool.best.candidate;
    if (isWeak) return evolve(round);
    // Once an expensive prompt has gained, the rest is seldom worth another full scoring.
    const settles = isExpensive(search) && best !== search.original && search.settings.patience === undefined;
    if (misses >= (settles ? 1 : patience)) return `${count(misses, "round")} in a row brought no gain`;
    if (!(settles && isNearlyPerfect(search, best, diagnoser))) await findFailures(search, best);
    const challenges = Math.floor((search.evaluationsLeft() - 1) / challengeCost(search, best));
    if (challenges < 1) return BUDGET_SPENT;
    if (number > 1 && isNearlyPerfect(search, best, diagnoser)) return "Too few failures are left to learn from";

    // Examples are tried once the reflector stalls, and sooner if it has named no kind of failure.
    const isProven = diagnoser.diagnosis.kinds.length > 0 || settles;
    const examplesAreDue = number > 1 && !examplesLost && (!isProven || misses > 0 || (number > 2 && challenges < 2));
    const quoting = examplesAreDue ? exampleMove(search, isProven) : [];
    const reflecting = approachesFor(search, number, challenges - quoting.length).map((each) => diagnoser.move(each));
    const winners = await tryMoves(round, [...reflecting, ...quoting]);
    diagnoser.endRound();

    const reflectionWon = winners.some(({ move }) => move.reflects);
    const examplesWon = winners.some(({ move }) => !move.reflects);
    examplesLost ||= quoting.length > 0 && !examplesWon;
    misses = winners.length > 0 ? 0 : misses + 1;
    isWeak = diagnoser.diagnosis.kinds.length === 0 && (examplesWon || (number === 1 && !reflectionWon));
    return winners.map(({ candidate }) => candidate);
  };

  const outcome = await runRounds(search, runRound, {
    margin: marginFor(search, diagnoser.diagnosis),
    learnsFromValidation: () => !isWeak,
  });
  search.emit(findingsOf(search, outcome.winner, diagnoser.diagnosis));
  return outcome;
}

/** `evolve` from the first round, with the margins and the findings of `auto`. */
export async function autoWithWeakReflector(search: Search): Promise<SearchOutcome> {
  const diagnosis: Diagnosis = { kinds: [], suspects: new Map() };
  const outcome = await runRounds(search, evolveRounds(search), { margin: marginFor(search, diagnosis) });
  search.emit(findingsOf(search, outcome.winner, diagnosis));
  return outcome;
}

/** As many approaches as the budget can score, and at most two. An expensive prompt gets one a round, in turns. */
function approachesFor(search: Search, round: number, affordable: number): (keyof typeof APPROACHES)[] {
  if (isExpensive(search))
    return affordable < 1 ? [] : [round === 1 ? "rules" : round % 2 === 0 ? "repair" : "rethink"];
  return (round === 1 ? (["demonstrate", "rules"] as const) : (["repair", "rethink"] as const)).slice(0, affordable);
}

function isExpensive({ original }: Search): boolean {
  return tokensOfAll(original.texts) > EXPENSIVE_TOKENS;
}

function exampleMove(search: Search, isProven: boolean): Move[] {
  if (canAddDescriptionExamples(search)) return [descriptionExamples];
  return canAddExamples(search) ? [isProven ? examples : formatAndExamples] : [];
}

/** Proposes with all the moves at once. The shortest child is scored first, so a longer one has to beat it. */
async function tryMoves(
  { search, pool, proposer, number }: Round,
  moves: readonly Move[],
): Promise<{ candidate: Candidate; move: Move }[]> {
  const children = await proposer.propose(
    moves.map((move) => ({ move, parent: pool.best.candidate })),
    number,
  );
  const winners = [];
  for (const child of children.sort((a, b) => tokensOfAll(a.candidate.texts) - tokensOfAll(b.candidate.texts)))
    if (await challenge(search, pool, child.candidate)) winners.push(child);
  return winners;
}

/** Runs a candidate on new training cases, with at most half of what the budget can spare. */
async function findFailures(search: Search, candidate: Candidate): Promise<void> {
  const wanted = failuresWanted(search);
  let spare = Math.floor((search.evaluationsLeft() - challengeCost(search, candidate) - FAILURES_WANTED.usual) / 2);
  for (let known = failuresOf(search, candidate).length; known < wanted && spare > 0; ) {
    const block = search.train.filter((on) => !search.known(candidate, on)).slice(0, Math.min(PROBE.block, spare));
    await search.evaluate(candidate, block);
    const found = failuresOf(search, candidate).length - known;
    if (block.length === 0 || found < PROBE.leastYield * block.length) return;
    known += found;
    spare -= block.length;
  }
}

/** With no expected answer, a case teaches only once it has been run. With a long prompt, every run is expensive. */
function failuresWanted(search: Search): number {
  if (search.train.every(({ expected }) => expected === undefined)) return FAILURES_WANTED.unlabelled;
  return isExpensive(search) ? FAILURES_WANTED.expensive : FAILURES_WANTED.usual;
}

function isNearlyPerfect(search: Search, candidate: Candidate, { diagnosis }: Diagnoser): boolean {
  const open = failuresOf(search, candidate).filter((failure) => !diagnosis.suspects.has(failure.case.id));
  return open.length <= NEGLIGIBLE * search.cases.filter((on) => search.known(candidate, on)).length;
}

/** Customers' text in source code must clearly pay, and so must tokens that every later call is billed for. */
function marginFor({ original }: Search, diagnosis: Diagnosis): (best: Candidate, challenger: Candidate) => number {
  const quotes = (candidate: Candidate): boolean => quotedCount(candidate.texts, original.texts) > 0;
  const isMuchLonger = (a: Candidate, b: Candidate): boolean =>
    tokensOfAll(a.texts) >
    Math.max(tokensOfAll(b.texts) * MUCH_LONGER.times, tokensOfAll(b.texts) + MUCH_LONGER.tokens);
  return (best, challenger) => {
    const quoting = diagnosis.kinds.length > 0 ? MARGINS.quoting : MARGINS.quotingIfWeak;
    if (quotes(best) !== quotes(challenger)) return quotes(challenger) ? quoting : -MARGINS.quotingIfWeak;
    if (isMuchLonger(challenger, best)) return MARGINS.longer;
    return best !== original && isMuchLonger(best, challenger) ? -MARGINS.longer : 0;
  };
}
