import { sum } from "../../base/lists";
import type { Distribution, TokenModel } from "../../providers/models/token-probabilities";
import type { Message } from "../../providers/provider";

/** Builds the messages for one case, given a text to use as the prompt. */
export type MessageBuilder = (text: string) => Message[];

/** A reply sampled from the original prompt, with the model's next-token distribution at each position. */
export interface Sample {
  send: MessageBuilder;
  reply: number[];
  expected: Distribution[];
}

/**
 * The KL divergence of two truncated distributions. A token missing from `other` gets the lowest probability that
 * `other` lists, so this is an underestimate.
 */
export function klOf(original: Distribution, other: Distribution): number {
  const least = Math.max(Math.min(1, ...other.values()), Number.MIN_VALUE);
  let total = 0;
  for (const [token, p] of original) if (p > 0) total += p * Math.log(p / (other.get(token) || least));
  return Math.max(0, total);
}

export async function drawSample(
  model: TokenModel,
  text: string,
  send: MessageBuilder,
  most: number,
  seed: number,
): Promise<Sample> {
  const { tokens: reply } = await model.sample(send(text), most, seed);
  return { send, reply, expected: await model.expectations(send(text), reply) };
}

/**
 * The KL divergence over a whole reply, in nats. Summing the exact divergence at each position has less variance than
 * the reply's log-likelihood ratio.
 */
export async function divergenceOn(
  model: TokenModel,
  text: string,
  { send, reply, expected }: Sample,
): Promise<number> {
  const other = await model.expectations(send(text), reply);
  return sum(expected.map((original, at) => klOf(original, other[at] ?? original)));
}

export async function divergences(model: TokenModel, text: string, samples: readonly Sample[]): Promise<number[]> {
  const each: number[] = [];
  for (const sample of samples) each.push(await divergenceOn(model, text, sample));
  return each;
}
