import { bytes, count } from "../../base/text/wording";
import type { CacheStatistics } from "./cache";

export function describeCache({ replies, inputTokens, outputTokens, ...size }: CacheStatistics): string {
  return `${count(replies, "answer")} that took ${count(inputTokens + outputTokens, "token")}, in ${bytes(size.bytes)} of at most ${bytes(size.limitBytes)}`;
}
