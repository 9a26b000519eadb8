import { capabilitiesOf } from "../registry";
import type { ModelSpec } from "../settings/resolve";

/** Dollars for a call. The input tokens include those read from the cache or written to it, and the output tokens include reasoning. */
export type Price = (
  inputTokens: number,
  outputTokens: number,
  cachedTokens?: number,
  cacheWriteTokens?: number,
) => number;

/** What Anthropic and OpenAI charge for writing to their caches, as a multiple of the price of input. */
const CACHE_WRITE = 1.25;

/** The suite's own price, else the price table's, else `undefined`. */
export async function priceOf({ name, source, price }: ModelSpec): Promise<Price | undefined> {
  if (price) {
    const { input, output, cachedInput = input, cacheWrite = input * CACHE_WRITE } = price;
    return (read, written, cached = 0, stored = 0) =>
      ((read - cached - stored) * input + cached * cachedInput + stored * cacheWrite + written * output) / 1e6;
  }
  const { pricing, baseUrl } = capabilitiesOf(source);
  if (pricing === "free") return () => 0;
  if (pricing === "unknown") return undefined;

  const { calcPrice } = await import("@pydantic/genai-prices");
  // A gateway is not in the table, so a known model behind a gateway is taken at its maker's price.
  const known =
    (baseUrl === undefined ? undefined : calcPrice({ input_tokens: 1 }, name, { providerApiUrl: baseUrl })) ??
    calcPrice({ input_tokens: 1 }, name);
  if (!known) return undefined;
  return (input_tokens, output_tokens, cache_read_tokens = 0, cache_write_tokens = 0) =>
    calcPrice({ input_tokens, output_tokens, cache_read_tokens, cache_write_tokens }, name, {
      provider: known.provider,
    })?.total_price ?? 0;
}
