import type { JsonObject } from "../../base/json";
import type { ModelOptions } from "./options";

/** The keys of `extra` that limit a reply. */
export const LIMIT_KEYS = ["max_completion_tokens", "max_tokens", "max_output_tokens"] as const;

/** The reply limit that is sent, whether `extra` or `maxTokens` sets it. */
export function replyLimitOf({ maxTokens, extra }: Pick<ModelOptions, "maxTokens" | "extra">): number | undefined {
  return limitIn(extra) ?? (extra?.max_tokens === null ? undefined : maxTokens);
}

export function limitIn(extra: JsonObject | undefined): number | undefined {
  return LIMIT_KEYS.map((key) => extra?.[key]).find((value) => typeof value === "number");
}

/** `extra` with another reply limit, under the key that already holds its limit. */
export function withLimit(extra: JsonObject, limit: number): JsonObject {
  const keys = LIMIT_KEYS.filter((key) => typeof extra[key] === "number");
  return { ...extra, ...Object.fromEntries(keys.map((key) => [key, limit])) };
}
