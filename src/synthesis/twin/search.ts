import { mean, sum } from "../../base/lists";
import { oneOf, type Random, shuffled, weightedPick } from "../../base/random";
import { divergenceOn, divergences, type Sample } from "./divergence";
import { lengthOf, type Piece, type Shape, textOf } from "./starts";

export interface Quest extends Shape {
  original: readonly Piece[];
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

interface Standing {
  pieces: Piece[];
  /** The divergence on each sample. */
  divergences: number[];
  penalty: number;
}

/** A trial is given up once it trails by this share, after two samples or more. */
const BEHIND = 0.05;
const LIKELY = 8;

const klOf = ({ divergences }: Standing): number => mean(divergences) ?? 0;
const lossOf = (standing: Standing): number => klOf(standing) + standing.penalty;

/** Coordinate descent: visits each position in turn, tries a few tokens there, and keeps one that lowers the loss. */
export async function searchTwin(starts: readonly Piece[][], quest: Quest): Promise<{ text: string; curve: number[] }> {
  const standings: Standing[] = [];
  for (const pieces of starts) {
    const each = await divergences(quest.model, textOf(pieces), quest.samples);
    standings.push({ pieces, divergences: each, penalty: await penaltyOf(pieces, quest) });
  }
  let best = standings.reduce((a, b) => (lossOf(b) < lossOf(a) ? b : a));
  const curve = [klOf(best)];
  const tried = new Set([textOf(best.pieces)]);
  const hopes = new Map(
    quest.original.flatMap(({ text, pinned }, at) => (pinned ? [] : [[text, quest.surprisals[at] ?? 0]])),
  );

  for (let positions: number[] = []; quest.goesOn(curve.length - 1); ) {
    quest.onStep(curve, textOf(best.pieces));
    if (positions.length === 0)
      positions = shuffled(
        [...best.pieces.keys()].filter((at) => !best.pieces[at]?.pinned),
        quest.random,
      );
    for (const pieces of await trialsAt(best.pieces, positions.pop() ?? 0, hopes, quest)) {
      const text = textOf(pieces);
      if (tried.has(text) || lengthOf(text, quest) > quest.length || !quest.fits(text)) continue;
      tried.add(text);
      best = (await challenge(pieces, best, quest)) ?? best;
    }
    curve.push(klOf(best));
  }
  return { text: textOf(best.pieces), curve };
}

/**
 * Trials with a new token at one position: the token that follows the previous token in the original prompt, a token of
 * the original that the twin lacks, and a token that the model finds likely.
 */
async function trialsAt(
  pieces: readonly Piece[],
  at: number,
  hopes: Map<string, number>,
  quest: Quest,
): Promise<Piece[][]> {
  const { original, model, random } = quest;
  const has = new Set(pieces.map(({ text }) => text));
  const lacking = weightedPick(new Map([...hopes].filter(([text]) => !has.has(text))), random);
  // The most surprising tokens carry the most information, so they are likeliest to be drawn. Each try lowers a token's
  // weight, so that all get a turn.
  if (lacking !== undefined) hopes.set(lacking, (hopes.get(lacking) ?? 0) / 4);
  const next = original.filter(({ pinned }, place) => !pinned && original[place - 1]?.text === pieces[at - 1]?.text);
  const tokens = [
    oneOf(next, random)?.text,
    lacking,
    oneOf(await model.following(textOf(pieces.slice(0, at)), LIKELY), random),
  ];
  // If the twin is under its length limit, insert the token. Otherwise replace a token.
  const replaced = pieces[at]?.pinned || lengthOf(textOf(pieces), quest) < quest.length ? 0 : 1;
  return tokens.flatMap((text) =>
    text && !/[{}\uFFFD]/.test(text) ? [pieces.toSpliced(at, replaced, { text, pinned: false })] : [],
  );
}

async function penaltyOf(pieces: readonly Piece[], { model, fluency }: Quest): Promise<number> {
  return fluency === 0 ? 0 : fluency * (mean(await model.surprisals(pieces.map(({ text }) => text))) ?? 0);
}

/** The scored trial, if it beats the best twin so far. Most trials do not, and are dropped after a sample or two. */
async function challenge(pieces: Piece[], holder: Standing, quest: Quest): Promise<Standing | undefined> {
  const trial: Standing = { pieces, divergences: [], penalty: await penaltyOf(pieces, quest) };
  for (const [at, sample] of quest.samples.entries()) {
    trial.divergences.push(await divergenceOn(quest.model, textOf(pieces), sample));
    const toBeat = sum(holder.divergences.slice(0, at + 1)) / (at + 1) + holder.penalty;
    if (lossOf(trial) > toBeat * (at === 0 ? 2 : 1 + BEHIND)) return undefined;
  }
  return lossOf(trial) < lossOf(holder) ? trial : undefined;
}
