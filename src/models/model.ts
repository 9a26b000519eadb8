import { stat } from "node:fs/promises";
import { digest } from "../base/digest";
import { Problem } from "../base/problem";
import { type KeySources, keyFor } from "./keys";
import { type LocalSurroundings, openLocalModel } from "./local";
import { type Price, priceOf } from "./prices";
import type { Provider, Question } from "./provider";
import type { ModelSpec } from "./resolve";

/** What can be known of a model without reaching it: enough to plan a run. */
export interface ModelFacts extends Pick<ModelSpec, "name" | "temperature" | "maxTokens"> {
  /** The suite gives no `maxTokens`, and the one that is sent is Burnish's. */
  limitIsOurs: boolean;
  timeoutMs: number;
  price: Price | undefined;
  /** It runs on this machine, where it is slow and more calls at once help little. */
  nearby: boolean;
}

/** A model that is ready for the gate. */
export interface Model extends ModelFacts {
  /** Names everything besides the messages that shapes a reply. The cache is keyed by it. */
  identity: string;
  provider: Provider;
}

export interface ModelSurroundings extends LocalSurroundings, KeySources {}

/** An endless reply would hold up a small machine for minutes. */
const LOCAL_REPLY_LIMIT = 1024;
/** A chat template adds tokens around the messages, and some servers a default system prompt. */
const TEMPLATE_TOKENS = 64;

export async function factsOf(spec: ModelSpec, capUsd: number | undefined): Promise<ModelFacts> {
  const { name, source, temperature } = spec;
  const price = await priceOf(spec);
  if (capUsd !== undefined && !price) {
    throw new Problem(
      `The budget is in dollars, and the price of "${name}" is not known. Add "price: { input: …, output: … }" to the model, in dollars for a million tokens, or cap calls instead.`,
      spec.location,
    );
  }
  const local = source.provider === "local";
  const nearby = local || /^(?:localhost|127\.[\d.]+|\[::1\])$/.test(new URL(source.baseUrl).hostname);
  const ourLimit = local ? LOCAL_REPLY_LIMIT : capUsd !== undefined && price ? replyLimit(price, capUsd) : undefined;
  return {
    name,
    temperature,
    maxTokens: spec.maxTokens ?? ourLimit,
    limitIsOurs: spec.maxTokens === undefined && !local,
    timeoutMs: (spec.timeoutSeconds ?? (nearby ? 1200 : 300)) * 1000,
    price,
    nearby,
  };
}

/** A dollar cap can only be held if every reply has an end. No reply may cost over a tenth of the cap. */
function replyLimit(price: Price, capUsd: number): number {
  return Math.max(256, Math.min(8192, Math.floor((capUsd / 10 / price(0, 1000)) * 1000)));
}

/** The most that a call can cost. No tokenizer makes more tokens of a text than it has bytes. */
export function worstCase({ price, maxTokens = 0 }: ModelFacts, { messages, format }: Question): number {
  const texts = [...messages.map(({ content }) => content), ...(format ? [JSON.stringify(format)] : [])];
  const input = texts.reduce((total, text) => total + Buffer.byteLength(text) + TEMPLATE_TOKENS, 0);
  return price?.(input, maxTokens) ?? 0;
}

/** Finds the key, or the file, and fails here if there is none. It makes no model call. */
export async function openModel(
  spec: ModelSpec,
  facts: ModelFacts,
  surroundings: ModelSurroundings,
  notify: (message: string) => void,
): Promise<Model> {
  const { name, source, temperature, maxTokens = null } = spec;
  const identity = (where: string | number): string => digest([source.provider, where, name, temperature, maxTokens]);
  if (source.provider === "local") {
    const provider = await openLocalModel(source.from, surroundings);
    return {
      ...facts,
      provider,
      identity: identity("hub" in source.from ? source.from.hub : (await stat(source.from.path)).size),
    };
  }
  const endpoint = {
    baseUrl: source.baseUrl,
    key: await keyFor(source, spec, surroundings),
    fetch: surroundings.fetch,
  };
  const { openAiProvider } = await import("./openai");
  return { ...facts, provider: openAiProvider(name, endpoint, notify), identity: identity(source.baseUrl) };
}
