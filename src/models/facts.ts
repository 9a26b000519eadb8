import { Problem } from "../base/problem";
import { isNearby, PRESETS } from "./presets";
import { type Price, priceOf } from "./prices";
import type { Question } from "./provider";
import { type RequestSettings, replyLimitOf } from "./request-settings";
import type { ModelSpec } from "./resolve";
import type { Source } from "./source";
import type { Limits } from "./traffic/throttle";

/** What can be known of a model without reaching it: enough to plan a run. */
export interface ModelFacts
  extends Pick<ModelSpec, "name" | "temperature" | "takesNoTemperature" | "topP" | "maxTokens"> {
  settings?: RequestSettings;
  /** The suite gives no `maxTokens`, and the one that is sent is Burnish's. */
  limitIsOurs: boolean;
  timeoutMs: number;
  /** How long a dead endpoint is waited for, if the user has said. */
  outageMs?: number;
  limits: Limits;
  price: Price | undefined;
  /** What a program around the model may add to one call: tokens of its own, and more requests. */
  overhead?: { tokens: number; requests: number };
  /** It runs on this machine, where it is slow and more calls at once help little. */
  nearby: boolean;
}

/** An endless reply would hold up a small machine for minutes. */
const LOCAL_REPLY_LIMIT = 1024;
/** A chat template adds tokens around the messages, and some servers a default system prompt. */
const TEMPLATE_TOKENS = 64;
/** About what the dearest models count for a large image, or for twenty pages of a PDF. */
const FILE_TOKENS = 50_000;
/** Claude Code adds a system prompt, and asks up to three more times for the rest of a reply that was cut off. */
const CLAUDE_OVERHEAD = { tokens: 1000, requests: 4 };

/** Bulk use of VS Code's models can get an account suspended. */
const USUAL_LIMITS: Record<Source["provider"], Limits> = {
  openai: {},
  local: { concurrency: 1 },
  command: { concurrency: 4 },
  evaluator: {},
  claude: { concurrency: 1 },
  vscode: { concurrency: 2, requestsPerMinute: 30 },
};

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
  const local = source.provider === "local";
  const nearby = local || (source.provider === "openai" && isNearby(source.baseUrl));
  const overhead = source.provider === "claude" ? CLAUDE_OVERHEAD : undefined;
  const share = (capUsd ?? 0) / 10 / (overhead?.requests ?? 1);
  const ourLimit = local ? LOCAL_REPLY_LIMIT : capUsd !== undefined && price ? replyLimit(price, share) : undefined;
  return {
    name,
    temperature,
    takesNoTemperature,
    topP,
    settings: { reasoningEffort, stop, responseFormat, extra },
    maxTokens: limit ?? ourLimit,
    limitIsOurs: limit === undefined && !local,
    // An evaluator keeps its own time.
    timeoutMs: source.provider === "evaluator" ? 2 ** 31 - 1 : (spec.timeoutSeconds ?? (nearby ? 1200 : 300)) * 1000,
    outageMs: spec.outageSeconds && spec.outageSeconds * 1000,
    limits: limitsOf(spec),
    price,
    overhead,
    nearby,
  };
}

function limitsOf({ source, concurrency, requestsPerMinute, tokensPerMinute }: ModelSpec): Limits {
  const usual = source.provider === "openai" && source.preset ? PRESETS[source.preset] : USUAL_LIMITS[source.provider];
  return {
    concurrency: source.provider === "local" ? 1 : (concurrency ?? usual.concurrency),
    requestsPerMinute: requestsPerMinute ?? USUAL_LIMITS[source.provider].requestsPerMinute,
    tokensPerMinute,
  };
}

/** A dollar cap can only be held if every reply has an end. */
function replyLimit(price: Price, usd: number): number {
  return Math.max(256, Math.min(8192, Math.floor((usd / price(0, 1000)) * 1000)));
}

/** The most that a call can cost. No tokenizer makes more tokens of a text than it has bytes. */
export function worstCase(
  { price, maxTokens = 0, overhead, settings }: ModelFacts,
  { messages, format, tools }: Question,
): number {
  const { tokens, requests } = overhead ?? { tokens: 0, requests: 1 };
  const extra = settings?.extra;
  const choices = typeof extra?.n === "number" ? Math.max(1, extra.n) : 1;
  const texts = [
    ...messages.map(({ content }) => content),
    ...[format, tools, extra, ...messages.map(({ calls }) => calls)].flatMap((each) =>
      each ? JSON.stringify(each) : [],
    ),
  ];
  const attached = messages.flatMap(({ files = [] }) => files).length * FILE_TOKENS;
  const input = texts.reduce((total, text) => total + Buffer.byteLength(text) + TEMPLATE_TOKENS, tokens + attached);
  return requests * (price?.(input + (requests - 1) * maxTokens, choices * maxTokens) ?? 0);
}
