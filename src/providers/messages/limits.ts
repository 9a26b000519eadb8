import type { AdapterModel, ReplyLimits } from "../adapter";
import { claudeVersionOf } from "../shared/generations";
import { limitToThinkIn } from "./thinking";

/** The protocol needs a limit on the reply. These are what Claude 3, and all later models, allow. */
const LIMITS = { version3: 4096, later: 32_000 };

export function defaultLimitOf(model: string): number {
  return (claudeVersionOf(model) ?? 4) < 4 ? LIMITS.version3 : LIMITS.later;
}

export function replyLimitsOf(model: AdapterModel): ReplyLimits {
  const most = defaultLimitOf(model.name);
  return { least: Math.min(most, limitToThinkIn(model)), most };
}
