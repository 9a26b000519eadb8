import type { JsonObject } from "../../base/json";
import { PRESET_NAMES, presetOf } from "../endpoint/presets";
import { familyOf, type ModelFamily } from "../shared/generations";
import type { Api } from "./options";
import type { ModelSetting } from "./schema";

/** What does not carry over when a suite that was written for one maker's model is run on another's. */

const MAKER_OF: Partial<Record<Api, ModelFamily>> = { responses: "gpt", messages: "claude", gemini: "gemini" };

/** The keys of `extra` that are one maker's own. */
const OWN_KEYS: Record<ModelFamily, RegExp> = {
  gpt: /^(?:verbosity|store|truncation|include|text|reasoning|prompt_cache_\w+)$/,
  claude: /^(?:thinking|output_config)$/,
  gemini: /^(?:generationConfig|safetySettings|toolConfig)$/,
};
const FAMILIES = ["gpt", "claude", "gemini"] as const;

/** The protocol of the prompt's own call, unless the model is another one, at another place or of another maker. */
export function apiOfCall(call: ModelSetting, model: ModelSetting): Api | undefined {
  if (call.api === undefined || model.name === call.name) return call.api;
  const placeOf = ({ provider = "openai", baseUrl }: ModelSetting): string => `${provider} ${baseUrl}`;
  const isElsewhere = call.name !== undefined && placeOf(call) !== placeOf(model);
  const maker = MAKER_OF[call.api] ?? familyOf(call.name);
  return isElsewhere || (familyOf(model.name) ?? maker) !== maker ? undefined : call.api;
}

/**
 * The keys of `extra` that only another maker's models take. A gateway may translate some of those for Claude or
 * Gemini, so theirs are judged only where `isDirect`.
 */
export function keysOfOtherMakers(name: string, extra: JsonObject | undefined, isDirect: boolean): string[] {
  const family = familyOf(name);
  if (family === undefined || (!isDirect && family !== "gpt")) return [];
  const others = FAMILIES.filter((each) => each !== family);
  return Object.entries(extra ?? {}).flatMap(([key, value]) => {
    const isOpenAiTier = key === "service_tier" && family !== "gpt" && value !== "auto" && value !== "standard_only";
    return isOpenAiTier || others.some((other) => OWN_KEYS[other].test(key)) ? key : [];
  });
}

/** Whose model a setting names, by its provider's own protocol, the one that it names, or else its name. */
export function familyOfSetting({ api, provider, name }: ModelSetting): ModelFamily | undefined {
  const own = api ?? presetOf(PRESET_NAMES.find((each) => each === provider)).apiFor?.(name ?? "");
  return (own && MAKER_OF[own]) ?? familyOf(name);
}
