import { sum } from "../../base/lists";
import type { Message } from "../../models/provider";
import type { Distribution, TokenModel } from "../../models/token-model";

/** How a text for the prompt, and one case, are sent. */
export type Sender = (text: string) => Message[];

/** A reply that was drawn from the original prompt, with what the model expected at each of its places. */
export interface Sample {
  send: Sender;
  reply: number[];
  expected: Distribution[];
}

/** A token that is not among the other's likeliest is given the probability of its last, so this errs low. */
export function klOf(original: Distribution, other: Distribution): number {
  const least = Math.max(Math.min(1, ...other.values()), Number.MIN_VALUE);
  let total = 0;
  for (const [token, p] of original) if (p > 0) total += p * Math.log(p / (other.get(token) || least));
  return Math.max(0, total);
}

export async function drawSample(
  model: TokenModel,
  text: string,
  send: Sender,
  most: number,
  seed: number,
): Promise<Sample> {
  const { tokens: reply } = await model.sample(send(text), most, seed);
  return { send, reply, expected: await model.expectations(send(text), reply) };
}

/** In nats, over the whole reply. Adding up the exact divergence at each place varies less than the reply's own log ratio. */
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
