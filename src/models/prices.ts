import type { ModelSpec } from "./resolve";

/** Dollars for a call's tokens. */
export type Price = (inputTokens: number, outputTokens: number) => number;

/** The suite's own price, else the price table's, else `undefined`. */
export async function priceOf({ name, source, price }: ModelSpec): Promise<Price | undefined> {
  if (price) return (input, output) => (input * price.input + output * price.output) / 1e6;
  if (source.provider === "local") return () => 0;
  const { calcPrice } = await import("@pydantic/genai-prices");
  // A gateway is not in the table, so a known model behind one is taken at its maker's price.
  const known =
    calcPrice({ input_tokens: 1 }, name, { providerApiUrl: source.baseUrl }) ?? calcPrice({ input_tokens: 1 }, name);
  if (!known) return undefined;
  return (input, output) =>
    calcPrice({ input_tokens: input, output_tokens: output }, name, { provider: known.provider })?.total_price ?? 0;
}
