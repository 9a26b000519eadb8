import { groupBy, mean } from "../../base/lists";
import { provenBy } from "../../base/statistics";
import { answerOf, labelsOf } from "../../cases/labels";
import type { Ended } from "../events";
import { bestOf, type CandidateView, type CaseResult, isSearch, type RunView, referenceOf } from "./index";
import { comparePairs, type Pair, pairsOf, type ResultPair } from "./paired";

/** What a gain in the mean can hide: losses on some of the cases, and answers that are longer, slower or more expensive. */

export type Regression = NonNullable<Ended["regressions"]>[number];

/** A label that the winner never gets right is lost from this many broken cases, which is too few for an interval. */
const FEWEST_BROKEN = 3;

/** What a run's last line says of a new prompt, besides the verdict. */
export function sideEffectsOf(
  view: RunView,
  original = referenceOf(view),
  winner = bestOf(view),
): Pick<Ended, "errors" | "regressions" | "shift"> {
  if (!original || !winner) return {};
  const errorsOf = ({ results }: CandidateView): number =>
    [...results.values()].filter((each) => each.error !== null && isJudged(view, each)).length;
  const [before, after] = [errorsOf(original), errorsOf(winner)];
  const errors = before + after > 0 ? { before, after } : undefined;
  if (winner === original) return { errors };
  const pairs = pairsOf(view, original, winner);
  return { errors, regressions: regressionsOf(view, pairs), shift: shiftOf(view, pairs) };
}

/** Whether the verdict rests on a result. In a search, that takes a held-out case. */
function isJudged({ started, cases }: RunView, result: CaseResult): boolean {
  return !isSearch(started) || cases.get(result.case)?.side === "test";
}

/**
 * The labels, checks and tags on which the winner is shown to be worse. The search's own cases count too: it chose the
 * winner on them, so they can only hide a loss.
 */
function regressionsOf(view: RunView, pairs: readonly ResultPair[]): Regression[] {
  const { checks, unbounded } = view.started;
  const lossOn = (by: string, label: string, among: readonly Pair[]): Regression[] => {
    if (among.length === 0) return [];
    const { before, after, interval } = comparePairs(among, unbounded);
    const isLost = by === "label" && after === 0 && among.filter(({ from }) => from > 0).length >= FEWEST_BROKEN;
    return isLost || provenBy(interval) === "worse" ? [{ by, label, before, after, cases: among.length }] : [];
  };
  const onCheck = (at: number): Pair[] =>
    pairs.flatMap(({ on, before, after }) => {
      const [from = null, to = null] = [before.checks[at], after.checks[at]];
      return from === null || to === null ? [] : [{ on, from, to }];
    });
  const labelOf = ({ on }: ResultPair): string => answerOf({ expected: on.expected ?? undefined });
  const labels = new Set(labelsOf(pairs.map((pair) => ({ expected: labelOf(pair) }))));
  const tagged = pairs.flatMap((pair) => Object.entries(pair.on.tags ?? {}).map((tag) => ({ ...pair, tag })));
  return [
    ...[...groupBy(pairs, labelOf)].flatMap(([label, among]) =>
      labels.has(label) ? lossOn("label", label, among) : [],
    ),
    ...(checks.length > 1 ? checks.flatMap((name, at) => lossOn("check", name, onCheck(at))) : []),
    ...[...groupBy(tagged, ({ tag }) => tag.join("\n")).values()].flatMap((among) =>
      lossOn(among[0]?.tag[0] ?? "", among[0]?.tag[1] ?? "", among),
    ),
  ].sort((a, b) => a.after - a.before - (b.after - b.before) || a.label.localeCompare(b.label));
}

export type Shift = NonNullable<Ended["shift"]>;

/** An answer's mean length, cost and latency under both prompts, on the cases that the verdict rests on. */
function shiftOf(view: RunView, pairs: readonly ResultPair[]): Shift {
  const both = pairs.flatMap(({ before, after }) => (isJudged(view, after) ? [[before, after]] : []));
  const meansOf = (pick: (result: CaseResult) => number | undefined): Shift["ms"] => {
    const figures = both.map((pair) => pair.map(pick)).filter((pair) => !pair.includes(undefined));
    const [before = null, after = null] = [0, 1].map((side) => mean(figures.map((pair) => pair[side] ?? 0)));
    return before === null || after === null ? undefined : { before, after };
  };
  return {
    characters: meansOf(({ output }) => output?.length),
    usd: meansOf(({ taskUsd, savedUsd = 0 }) => (taskUsd === undefined ? undefined : taskUsd + savedUsd)),
    ms: meansOf(({ ms }) => ms),
  };
}
