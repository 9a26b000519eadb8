import type { RateLimitStatus } from "../provider";

const UNITS: Record<string, number> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000 };

/** Milliseconds from now until a time that is given as `6m0s`, as seconds, as a date, or as a Unix time. Azure may send -1. */
function msUntil(text: string | null | undefined): number | undefined {
  if (!text?.trim()) return undefined;
  const number = Number(text);
  const spans = /^(?:[\d.]+(?:ms|[smh]))+$/.test(text) ? [...text.matchAll(/([\d.]+)(ms|[smh])/g)] : [];
  if (spans.length > 0) return spans.reduce((ms, [, amount, unit = ""]) => ms + Number(amount) * (UNITS[unit] ?? 0), 0);
  if (number < 1e9) return number >= 0 ? number * 1000 : undefined;
  const time = Number.isNaN(number) ? Date.parse(text) : number < 1e12 ? number * 1000 : number;
  return Number.isNaN(time) ? undefined : Math.max(0, time - Date.now());
}

/** What is left of the endpoint's limits, in the spellings of OpenAI, Anthropic and OpenRouter. */
export function allowanceIn(headers: Pick<Headers, "get"> | undefined): RateLimitStatus {
  const read = (kind: string, what: string): string | null | undefined =>
    headers?.get(`x-ratelimit-${what}-${kind}`) ??
    headers?.get(`anthropic-ratelimit-${kind}-${what}`) ??
    (kind === "requests" ? headers?.get(`x-ratelimit-${what}`) : undefined);
  const of = (kind: string): RateLimitStatus["requests"] => {
    const [left, resetMs] = [Number.parseFloat(read(kind, "remaining") ?? ""), msUntil(read(kind, "reset"))];
    return left >= 0 && resetMs !== undefined ? { left, resetMs } : undefined;
  };
  return { requests: of("requests"), tokens: of("tokens") };
}

/** How long a refusal asks us to wait. Gemini says so only in its message. */
export function waitAsked(headers: Pick<Headers, "get"> | undefined, message: string): number | undefined {
  const exact = Number.parseFloat(headers?.get("retry-after-ms") ?? "");
  if (exact >= 0) return exact;
  const { requests, tokens } = allowanceIn(headers);
  const resets = ["requests", "tokens"].flatMap((kind) => msUntil(headers?.get(`x-ratelimit-reset-${kind}`)) ?? []);
  return (
    msUntil(headers?.get("retry-after")) ??
    msUntil(/(?:retry|try again) in ((?:[\d.]+(?:ms|[smh]))+)/i.exec(message)?.[1]) ??
    [requests, tokens].find((limit) => limit?.left === 0)?.resetMs ??
    (resets.length > 0 ? Math.min(...resets) : undefined)
  );
}
