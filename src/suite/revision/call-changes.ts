import { isDeepStrictEqual } from "node:util";
import { asText } from "../../base/json";
import { Problem } from "../../base/problem";
import { layered } from "../../providers/settings/request-settings";
import { type ModelSetting, modelSchema } from "../../providers/settings/schema";
import { NO_CALL } from "../call/trace";
import type { Suite } from "../suite";

/** What has changed in the model and the settings that a suite, or its application's own call, names. */

const changedKeys = (before: ModelSetting, after: ModelSetting): string[] =>
  Object.keys({ ...before, ...after }).filter(
    (key) => !isDeepStrictEqual(Reflect.get(before, key), Reflect.get(after, key)),
  );

/** A prompt that the code has stopped sending would score as it always did. */
export function refuseUnsent(suite: Suite, base: Suite): void {
  if (suite.notices.includes(NO_CALL) && !base.notices.includes(NO_CALL))
    throw new Problem(
      'The application no longer sends this prompt, as far as Burnish can follow it. Point "prompt" and "call" at what it sends now.',
      suite.at("call"),
    );
}

/**
 * A suite's settings win over the call's, and `init` copies them from there. So where the code has changed one of which
 * the suite still has the old value, `model` is the suite's with the new one. Any other that the suite sets is `hidden`.
 */
export function followingCall(suite: Suite, base: Suite): { model?: ModelSetting; hidden: string[] } {
  const [before = {}, after = {}, own = {}] = [base.models.call, suite.models.call, suite.settings.model];
  const valueIn = (setting: ModelSetting, key: string): unknown => Reflect.get(setting, key);
  const masked = changedKeys(before, after).filter(
    (key) => valueIn(own, key) !== undefined && !isDeepStrictEqual(valueIn(own, key), valueIn(after, key)),
  );
  const copied = masked.filter((key) => isDeepStrictEqual(valueIn(own, key), valueIn(before, key)));
  const hidden = masked.filter((key) => !copied.includes(key));
  if (copied.length === 0) return { hidden };
  const updated = {
    ...own,
    ...(copied.includes("name") && { price: undefined }),
    ...Object.fromEntries(copied.map((key) => [key, valueIn(after, key)])),
  };
  return { model: modelSchema.parse(updated), hidden };
}

/** Only these are named, since a header or an address may hold a secret. */
const SHOWN = ["name", "api", "temperature", "topP", "maxTokens", "stop", "reasoningEffort", "responseFormat"];

/** The task model's changed settings, in a sentence. */
export function describeSettingChanges(suite: Suite, base: Suite): string[] {
  const [before = {}, after = {}] = [base, suite].map(({ models }) =>
    layered(models.beneath ?? {}, models.roles.task ?? {}),
  );
  const changes = changedKeys(before, after).map((key) => {
    const values = [before, after].map((each) => asText(Reflect.get(each, key) ?? "none"));
    return SHOWN.includes(key) ? `${key} ${values.join(" → ")}` : key;
  });
  return changes.length > 0 ? [`The model's settings have changed: ${changes.join(", ")}.`] : [];
}
