import { mean, sum } from "../../base/lists";
import { oneOf, type Random, shuffled, weightedPick } from "../../base/random";
import { divergenceOn, divergences, type Sample } from "./divergence";
import { lengthOf, type TwinConstraints, type TwinToken, textOf } from "./starts";

export interface TwinSearchInput extends TwinConstraints {
  original: readonly TwinToken[];
  surprisals: readonly number[];
  samples: readonly Sample[];
  /** The nats of divergence that one nat of mean surprisal is worth. */
  fluency: number;
  /** Whether a text could stand in the prompt's place. */
  fits(text: string): boolean;
  random: Random;
  goesOn(steps: number): boolean;
  onStep(curve: number[], text: string): void;
}

interface ScoredTwin {
  pieces: TwinToken[];
  /** The divergence on each sample. */
  divergences: number[];
  penalty: number;
}

/** A trial is given up once it trails by this share, after two samples or more. */
const BEHIND = 0.05;
const LIKELY = 8;

const meanDivergence = ({ divergences }: ScoredTwin): number => mean(divergences) ?? 0;
const lossOf = (twin: ScoredTwin): number => meanDivergence(twin) + twin.penalty;

/** Coordinate descent: visits each position in turn, tries a few tokens there, and keeps one that lowers the loss. */
export async function searchTwin(
  starts: readonly TwinToken[][],
  input: TwinSearchInput,
): Promise<{ text: string; curve: number[] }> {
  const scored: ScoredTwin[] = [];
  for (const pieces of starts) {
    const each = await divergences(input.model, textOf(pieces), input.samples);
    scored.push({ pieces, divergences: each, penalty: await penaltyOf(pieces, input) });
  }
  let best = scored.reduce((a, b) => (lossOf(b) < lossOf(a) ? b : a));
  const curve = [meanDivergence(best)];
  const tried = new Set([textOf(best.pieces)]);
  const weights = new Map(
    input.original.flatMap(({ text, pinned }, at) => (pinned ? [] : [[text, input.surprisals[at] ?? 0]])),
  );

  for (let positions: number[] = []; input.goesOn(curve.length - 1); ) {
    input.onStep(curve, textOf(best.pieces));
    if (positions.length === 0)
      positions = shuffled(
        [...best.pieces.keys()].filter((at) => !best.pieces[at]?.pinned),
        input.random,
      );
    for (const pieces of await trialsAt(best.pieces, positions.pop() ?? 0, weights, input)) {
      const text = textOf(pieces);
      if (tried.has(text) || lengthOf(text, input) > input.length || !input.fits(text)) continue;
      tried.add(text);
      best = (await challenge(pieces, best, input)) ?? best;
    }
    curve.push(meanDivergence(best));
  }
  return { text: textOf(best.pieces), curve };
}

/**
 * Trials with a new token at one position: the token that follows the previous token in the original prompt, a token of
 * the original that the twin lacks, and a token that the model finds likely.
 */
async function trialsAt(
  pieces: readonly TwinToken[],
  at: number,
  weights: Map<string, number>,
  input: TwinSearchInput,
): Promise<TwinToken[][]> {
  const { original, model, random } = input;
  const has = new Set(pieces.map(({ text }) => text));
  const lacking = weightedPick(new Map([...weights].filter(([text]) => !has.has(text))), random);
  // The most surprising tokens carry the most information, so they are likeliest to be drawn. Each try lowers a token's
  // weight, so that all get a turn.
  if (lacking !== undefined) weights.set(lacking, (weights.get(lacking) ?? 0) / 4);
  const next = original.filter(({ pinned }, place) => !pinned && original[place - 1]?.text === pieces[at - 1]?.text);
  const tokens = [
    oneOf(next, random)?.text,
    lacking,
    oneOf(await model.following(textOf(pieces.slice(0, at)), LIKELY), random),
  ];
  // If the twin is under its length limit, insert the token. Otherwise replace a token.
  const replaced = pieces[at]?.pinned || lengthOf(textOf(pieces), input) < input.length ? 0 : 1;
  return tokens.flatMap((text) =>
    text && !/[{}\uFFFD]/.test(text) ? [pieces.toSpliced(at, replaced, { text, pinned: false })] : [],
  );
}

async function penaltyOf(pieces: readonly TwinToken[], { model, fluency }: TwinSearchInput): Promise<number> {
  return fluency === 0 ? 0 : fluency * (mean(await model.surprisals(pieces.map(({ text }) => text))) ?? 0);
}

/** The scored trial, if it beats the best twin so far. Most trials do not, and are dropped after a sample or two. */
async function challenge(
  pieces: TwinToken[],
  best: ScoredTwin,
  input: TwinSearchInput,
): Promise<ScoredTwin | undefined> {
  const trial: ScoredTwin = { pieces, divergences: [], penalty: await penaltyOf(pieces, input) };
  for (const [at, sample] of input.samples.entries()) {
    trial.divergences.push(await divergenceOn(input.model, textOf(pieces), sample));
    const toBeat = sum(best.divergences.slice(0, at + 1)) / (at + 1) + best.penalty;
    if (lossOf(trial) > toBeat * (at === 0 ? 2 : 1 + BEHIND)) return undefined;
  }
  return lossOf(trial) < lossOf(best) ? trial : undefined;
}
