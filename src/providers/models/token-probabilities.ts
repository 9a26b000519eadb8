import type { Message } from "../provider";

/** The likeliest next tokens, with probabilities that add up to 1. */
export type Distribution = ReadonlyMap<number, number>;

/** A model whose next-token probabilities can be read for any text. */
export interface TokenModel {
  /** Splits a text where its tokens end. A character that takes several tokens stays whole. */
  pieces(text: string): string[];
  count(text: string): number;
  /** Samples a reply, including the token that ends it. With no seed, decoding is greedy. */
  sample(messages: Message[], maxTokens: number, seed?: number): Promise<{ tokens: number[]; text: string }>;
  /** The next-token distribution at each position of a reply, given the reply so far. */
  expectations(messages: Message[], reply: readonly number[]): Promise<Distribution[]>;
  /** How unexpected each piece is after those before it, in nats. */
  surprisals(pieces: readonly string[]): Promise<number[]>;
  /** The likeliest pieces to follow a text. */
  following(text: string, limit: number): Promise<string[]>;
  close(): Promise<void>;
}
