import { digest } from "../../base/digest";
import type { JsonObject } from "../../base/json";
import { lowerCased, withoutCredentials } from "./headers";
import { LIMIT_KEYS, limitIn, withLimit } from "./reply-limit";
import type { ModelSetting } from "./schema";

/** The settings that shape a request's body, each with its key in a Chat Completions request. */
export const WIRE_NAMES = {
  temperature: "temperature",
  maxTokens: "max_tokens",
  topP: "top_p",
  stop: "stop",
  reasoningEffort: "reasoning_effort",
  responseFormat: "response_format",
} as const;

/** The setting without what shapes a request's body. */
export function withoutRequestSettings<S extends ModelSetting>(setting: S): S {
  const cleared = [...Object.keys(WIRE_NAMES), "extra"].map((key) => [key, undefined]);
  return { ...setting, ...Object.fromEntries(cleared) };
}

/** Only what shapes a request: its protocol, its body and its headers. */
export function requestSettingsOf(setting: ModelSetting): ModelSetting {
  const { api, temperature, maxTokens, topP, stop, reasoningEffort, responseFormat, extra, headers } = setting;
  return defined({ api, temperature, maxTokens, topP, stop, reasoningEffort, responseFormat, extra, headers });
}

/** The setting without its keys that are `undefined`. */
export function defined(setting: ModelSetting): ModelSetting {
  return Object.fromEntries(Object.entries(setting).filter(([, value]) => value !== undefined));
}

/** `over` on top of `under`, key by key, also within `extra` and `headers`. */
export function layered(under: ModelSetting, over: ModelSetting): ModelSetting {
  const top = defined(over);
  return defined({
    ...under,
    ...top,
    extra: (under.extra ?? top.extra) && { ...extraBeneath(under.extra ?? {}, top), ...top.extra },
    headers: (under.headers ?? top.headers) && { ...lowerCased(under.headers), ...lowerCased(top.headers) },
  });
}

/** `extra` is merged into a body last, so a lower layer's must give up the keys that a higher layer sets. */
function extraBeneath(extra: JsonObject, top: ModelSetting): JsonObject {
  const named = Object.entries(WIRE_NAMES).flatMap(([key, wire]) => (key in top ? [wire] : []));
  const taken: readonly string[] = limitIn(top.extra) === undefined ? named : [...named, ...LIMIT_KEYS];
  const limited = top.maxTokens === undefined ? extra : withLimit(extra, top.maxTokens);
  return Object.fromEntries(Object.entries(limited).filter(([key]) => !taken.includes(key)));
}

/**
 * A digest of the settings beyond `temperature` and `maxTokens`, for the cache, a run's fingerprint and the queue.
 * It is `undefined` for a model with no such setting, whose stored digests must stay as they are. Credentials are left out, since they may be renewed.
 */
export function settingsDigest(setting: ModelSetting): string | undefined {
  const { api, topP, stop, reasoningEffort, responseFormat, extra = {} } = setting;
  const headers = lowerCased(withoutCredentials(setting.headers));
  const sorted = (map: JsonObject): unknown[] | undefined =>
    Object.keys(map).length === 0 ? undefined : Object.entries(map).sort(([a], [b]) => (a < b ? -1 : 1));
  const protocol = api === "chat" ? undefined : api;
  const all = [protocol, topP, stop, reasoningEffort, responseFormat, sorted(extra), sorted(headers)];
  return all.every((each) => each === undefined) ? undefined : digest(all);
}
