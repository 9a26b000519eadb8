import { isObject } from "../../base/json";
import type { Role } from "../../runs/events";
import { claudeVersionOf, geminiVersionOf, isOpenAiReasoner } from "../shared/generations";
import type { Api, ModelOptions } from "./options";

/** Scoring should be repeatable, and writing varied. */
export const USUAL_TEMPERATURE: Record<Role, number> = {
  task: 0,
  judge: 0,
  reflector: 0.7,
  synthesizer: 0.7,
  embedder: 0,
};

/**
 * Whether a model should get no temperature unless the user gives it one. Google warns that Gemini 3 loops below its
 * default. The others refuse any, or one beside `topP`, which Chat Completions finds out by asking, since its cache keys hold the usual one.
 */
export function shunsTemperature(
  name: string,
  api: Api | undefined,
  { reasoningEffort, topP, extra }: ModelOptions,
): boolean {
  if (api === undefined) return false;
  if ((geminiVersionOf(name) ?? 0) >= 3) return true;
  if (api === "responses") return isOpenAiReasoner(name) && reasoningEffort !== "none";
  const { thinking } = extra ?? {};
  const thinks = isObject(thinking) ? thinking.type !== "disabled" : (reasoningEffort ?? "none") !== "none";
  return api === "messages" && (thinks || topP !== undefined || (claudeVersionOf(name) ?? 0) >= 4.7);
}
