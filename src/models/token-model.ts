import type { LocalSource, LocalSurroundings } from "./local";
import type { Message } from "./provider";

/** The likeliest next tokens, with probabilities that add up to 1. */
export type Distribution = ReadonlyMap<number, number>;

/** A model whose next-token probabilities can be read. Only the embedded one gives them for a text of our choosing. */
export interface TokenModel {
  /** A text cut where its tokens end. One character may take several tokens, and stays whole. */
  pieces(text: string): string[];
  count(text: string): number;
  /** A reply, with the token that ends it. With no seed it is the likeliest. */
  sample(messages: Message[], most: number, seed?: number): Promise<{ tokens: number[]; text: string }>;
  /** What the model expects at each place of a reply, having seen the reply so far. */
  expectations(messages: Message[], reply: readonly number[]): Promise<Distribution[]>;
  /** How unexpected each piece is after those before it, in nats. */
  surprisals(pieces: readonly string[]): Promise<number[]>;
  /** The likeliest pieces to follow a text. */
  following(text: string, most: number): Promise<string[]>;
  close(): Promise<void>;
}

export async function openTokenModel(source: LocalSource, surroundings: LocalSurroundings): Promise<TokenModel> {
  return (await import("./local/tokens")).localTokenModel(source, surroundings);
}
