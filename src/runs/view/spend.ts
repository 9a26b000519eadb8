import type { EventOf, Role, Usage } from "../events";

/** What one model was paid in one role. A fallback model has an entry of its own. */
export interface RoleSpend extends Usage {
  role: Role;
  model: string;
  /** The input tokens that came from the provider's cache. */
  cachedTokens: number;
  /** The output tokens that were reasoning. */
  reasoningTokens: number;
  /** What the provider's cache saved, less what writing to it cost. Absent where the cache was not used. */
  savedUsd?: number;
}

export const NO_USAGE: Usage = { calls: 0, cached: 0, inputTokens: 0, outputTokens: 0, usd: null };

/** In whole picodollars, so that a total does not depend on the order of the replies. */
const added = (usd: number, more: number): number => (Math.round(usd * 1e12) + Math.round(more * 1e12)) / 1e12;

export function withCall(usage: Usage, { cached, reply, usd }: EventOf<"call">): Usage {
  if (cached) return { ...usage, cached: usage.cached + 1 };
  // A provider may report what a model of no known price cost.
  const before = usage.calls === 0 ? 0 : usage.usd;
  return {
    calls: usage.calls + 1,
    cached: usage.cached,
    inputTokens: usage.inputTokens + reply.inputTokens,
    outputTokens: usage.outputTokens + reply.outputTokens,
    usd: before === null || usd === null ? null : added(before, usd),
  };
}

/** The calls that went out and have no reply. Once a run has ended, these are the calls that a kill or Stop cut off. */
export function unconfirmedCallsOf({ sentCalls = 0, usage }: { sentCalls?: number; usage: Usage }): number {
  return Math.max(0, sentCalls - usage.calls);
}

export function addByRole(spends: RoleSpend[], call: EventOf<"call">, model: string): void {
  const { role, cached, reply, usd, savedUsd } = call;
  const known = spends.find((spend) => spend.role === role && spend.model === model);
  const spend = known ?? {
    role,
    model,
    ...NO_USAGE,
    usd: usd === null ? null : 0,
    cachedTokens: 0,
    reasoningTokens: 0,
  };
  if (!known) spends.push(spend);
  Object.assign(spend, withCall(spend, call));
  if (cached) return;
  spend.cachedTokens += reply.cachedTokens ?? 0;
  spend.reasoningTokens += reply.reasoningTokens ?? 0;
  if (savedUsd !== undefined) spend.savedUsd = added(spend.savedUsd ?? 0, savedUsd);
}
