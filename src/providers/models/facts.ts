import { Problem } from "../../base/problem";
import type { Capabilities, ReplyLimits } from "../adapter";
import type { Limits } from "../limits";
import type { ChatRequest } from "../provider";
import { adapterOf, capabilitiesOf } from "../registry";
import type { RequestSettings } from "../settings/options";
import { replyLimitOf } from "../settings/reply-limit";
import type { ModelSpec } from "../settings/resolve";
import { type Price, priceOf } from "./prices";

/** What can be known of a model without calling it: enough to plan a run. */
export interface ModelFacts
  extends Pick<ModelSpec, "name" | "temperature" | "takesNoTemperature" | "topP" | "maxTokens"> {
  settings?: RequestSettings;
  /** The suite gives no `maxTokens`, and the limit that is sent is Burnish's own choice. */
  limitIsOurs: boolean;
  /**
   * Set where the limit is there only to hold a cap in dollars. The gate then sizes it for each call, and asks again,
   * up to `most`, for a reply that the limit cut off. `maxTokens` is the first call's limit.
   */
  flexibleLimit?: ReplyLimits & { usual: number };
  timeoutMs: number;
  /** How long a dead endpoint is waited for, if the user has said. */
  outageMs?: number;
  limits: Limits;
  price: Price | undefined;
  overhead?: Capabilities["overhead"];
  /** The model runs on this machine, where it is slow and more calls at once help little. */
  nearby: boolean;
}

/** A chat template adds tokens around the messages, and some servers a default system prompt. */
const TEMPLATE_TOKENS = 64;
/** About what the most expensive models count for a large image, or for twenty pages of a PDF. */
const FILE_TOKENS = 50_000;
/** Nearly every model accepts a limit of `safe`. A reply of more than `most` is taken to be endless. */
const REPLY_TOKENS = { least: 256, safe: 8192, most: 32_768 };
/** The share of a cap in dollars that a model's first reply, and a usual one, may reserve. */
const REPLY_SHARE = { first: 0.5, usual: 0.1 };
/** The longest delay that a timer takes. */
const NO_TIMEOUT_MS = 2 ** 31 - 1;

export async function factsOf(spec: ModelSpec, capUsd: number | undefined): Promise<ModelFacts> {
  const { name, source, temperature, takesNoTemperature, topP, reasoningEffort, stop, responseFormat, extra } = spec;
  const price = await priceOf(spec);
  if (capUsd !== undefined && !price) {
    throw new Problem(
      `The budget is in dollars, and the price of "${name}" is not known. Add "price: { input: …, output: … }" to the model, in dollars for a million tokens, or cap calls instead.`,
      spec.location,
    );
  }
  const limit = replyLimitOf(spec);
  if (capUsd !== undefined && limit === undefined && extra?.max_tokens === null && price?.(0, 1000)) {
    throw new Problem(
      `The budget is in dollars, and "extra" removes the limit on the replies of "${name}". Add "max_completion_tokens" to "extra", or cap calls instead.`,
      spec.location,
    );
  }
  const capabilities = capabilitiesOf(source);
  const { onThisMachine = false, overhead, defaultMaxTokens, ownTimeout } = capabilities;
  const isFree = defaultMaxTokens !== undefined && !price?.(0, 1000);
  const isFlexible = limit === undefined && capUsd !== undefined && !isFree;
  const own = adapterOf(source).replyLimits?.(spec);
  const least = Math.max(REPLY_TOKENS.least, own?.least ?? 0);
  const most = own?.most ?? defaultMaxTokens ?? REPLY_TOKENS.most;
  const limitAt = (share: number): number =>
    Math.min(most, Math.max(least, replyLimit({ price, overhead }, (capUsd ?? 0) * share)));
  return {
    name,
    temperature,
    takesNoTemperature,
    topP,
    settings: { reasoningEffort, stop, responseFormat, extra },
    maxTokens: isFlexible ? limitAt(REPLY_SHARE.first) : (limit ?? defaultMaxTokens),
    limitIsOurs: isFlexible || (limit === undefined && defaultMaxTokens === undefined),
    flexibleLimit: isFlexible ? { least, usual: limitAt(REPLY_SHARE.usual), most } : undefined,
    timeoutMs: ownTimeout ? NO_TIMEOUT_MS : (spec.timeoutSeconds ?? (onThisMachine ? 1200 : 300)) * 1000,
    outageMs: spec.outageSeconds && spec.outageSeconds * 1000,
    limits: limitsOf(spec, capabilities),
    price,
    overhead,
    nearby: onThisMachine,
  };
}

function limitsOf(spec: ModelSpec, { defaultLimits = {}, fixedConcurrency }: Capabilities): Limits {
  return {
    concurrency: fixedConcurrency ?? spec.concurrency ?? defaultLimits.concurrency,
    requestsPerMinute: spec.requestsPerMinute ?? defaultLimits.requestsPerMinute,
    tokensPerMinute: spec.tokensPerMinute ?? defaultLimits.tokensPerMinute,
  };
}

/** The most tokens that `usd` pays for, within bounds. A cap in dollars holds only if every reply has a limit. */
function replyLimit({ price, overhead }: Pick<ModelFacts, "price" | "overhead">, usd: number): number {
  const tokens = Math.floor((usd / (overhead?.requests ?? 1) / (price?.(0, 1000) ?? 0)) * 1000);
  return Math.max(REPLY_TOKENS.least, Math.min(REPLY_TOKENS.safe, tokens));
}

/** The model as if every reply had the usual limit under a cap of `capUsd`. */
export function withUsualLimit(model: ModelFacts, capUsd: number | undefined): ModelFacts {
  if (!model.flexibleLimit || capUsd === undefined) return model;
  return { ...model, maxTokens: replyLimit(model, capUsd * REPLY_SHARE.usual), flexibleLimit: undefined };
}

/** The most that a call can cost. No tokenizer makes more tokens of a text than it has bytes. */
export function worstCase(
  { price, maxTokens = 0, overhead, settings }: ModelFacts,
  { messages, format, tools, relayed, recorded }: ChatRequest,
): number {
  const { tokens, requests } = overhead ?? { tokens: 0, requests: 1 };
  const whole = recorded ?? relayed;
  const extra = whole ? { ...whole.body, ...settings?.extra } : settings?.extra;
  const choices = typeof extra?.n === "number" ? Math.max(1, extra.n) : 1;
  const texts = [
    ...(whole ? [] : messages).map(({ content }) => content),
    ...[format, tools, extra, ...messages.map(({ calls }) => calls)].flatMap((each) =>
      each ? JSON.stringify(each) : [],
    ),
  ];
  const attached = messages.flatMap(({ files = [] }) => files).length * FILE_TOKENS;
  const input = texts.reduce((total, text) => total + Buffer.byteLength(text) + TEMPLATE_TOKENS, tokens + attached);
  return requests * (price?.(input + (requests - 1) * maxTokens, choices * maxTokens) ?? 0);
}
