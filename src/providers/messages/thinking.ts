import type { OutputConfig, ThinkingConfigParam } from "@anthropic-ai/sdk/resources/messages";
import { isObject } from "../../base/json";
import { count } from "../../base/text/wording";
import type { AdapterModel } from "../adapter";
import { CallError } from "../call-error";
import type { NativeSettings } from "../http/native-settings";
import type { Negotiation } from "../http/negotiation";
import { claudeVersionOf } from "../shared/generations";

/** Models before this version think only within a budget of tokens. Later ones decide for themselves, by an effort. */
const FIRST_ADAPTIVE = 4.6;
const LEAST_BUDGET = 1024;
const BUDGETS = { minimal: LEAST_BUDGET, low: 2048, medium: 8192, high: 16_384, xhigh: 32_768, max: 65_536 };
/** A budget must be under the reply's limit, and leave room for the answer. */
const MOST_OF_LIMIT = 0.75;

const ADAPTIVE = { name: "thinking", alias: /adaptive/, remedy: "given a budget of tokens" };
const EFFORT = { name: "output_config.effort", alias: /\beffort\b/ };

/** How `reasoningEffort` is sent. A `thinking` in `extra`, even a null, leaves only the effort to send. */
export function thinkingOf(
  model: string,
  { effort: given, extra }: NativeSettings,
  limit: number,
  negotiation: Negotiation,
): { thinking?: ThinkingConfigParam; effort?: OutputConfig["effort"] } {
  if (given === undefined) return {};
  if (given === "none") return { thinking: negotiation.offer("thinking", { type: "disabled" } as const) };
  const effort = given === "minimal" ? "low" : given;
  if ("thinking" in extra) return { effort: negotiation.offer(EFFORT, effort) };
  const adaptive = needsBudget(model) ? undefined : negotiation.offer(ADAPTIVE, { type: "adaptive" } as const);
  if (adaptive) return { thinking: adaptive, effort: negotiation.offer(EFFORT, effort) };
  if (limit <= LEAST_BUDGET)
    throw new CallError(
      "fatal",
      `${model} thinks for ${count(LEAST_BUDGET, "token")} or more, within its "maxTokens" of ${limit}. Raise that, or remove "reasoningEffort".`,
    );
  const budget_tokens = Math.max(LEAST_BUDGET, Math.min(BUDGETS[given], Math.floor(limit * MOST_OF_LIMIT)));
  return {
    thinking: negotiation.offer({ name: "budget_tokens", alias: /thinking/ }, {
      type: "enabled",
      budget_tokens,
    } as const),
  };
}

function needsBudget(model: string): boolean {
  return (claudeVersionOf(model) ?? FIRST_ADAPTIVE) < FIRST_ADAPTIVE;
}

/** The lowest reply limit that leaves a model its whole budget for thinking. 0 if it is sent no budget. */
export function limitToThinkIn({ name, reasoningEffort: effort = "none", extra = {} }: AdapterModel): number {
  const own = isObject(extra.thinking) ? extra.thinking.budget_tokens : undefined;
  const ofEffort = effort === "none" || "thinking" in extra || !needsBudget(name) ? 0 : BUDGETS[effort];
  return Math.ceil((typeof own === "number" ? own : ofEffort) / MOST_OF_LIMIT);
}
