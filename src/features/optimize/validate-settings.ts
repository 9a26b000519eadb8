import { Problem } from "../../base/problem";
import { tokensOfAll } from "../../base/text/tokens";
import type { PlanInput } from "../../jobs/job";
import { textsOf } from "../../prompts/part";
import { isSmallModel } from "../../providers/models/strength";
import { DIAGNOSES } from "./estimate";
import { hasLittleRoom, ROOMY_REPLY_TOKENS } from "./search/diagnosis/weak-reflector";
import { STRATEGIES } from "./search/strategies/table";

/** Refuses search settings that cannot work, before any call. Returns notices on settings that would have no effect. */
export function checkSearchSettings({ suite, models }: PlanInput): string[] {
  const { strategy, parameters, maxPromptTokens, repeats } = suite.settings;
  const refusal = STRATEGIES[strategy].refusal?.(suite.settings, suite.parts);
  if (refusal) throw new Problem(refusal.message, suite.at(refusal.key));
  const tokens = tokensOfAll(textsOf(suite.parts));
  return [
    ...Object.values(STRATEGIES).map(
      ({ ownKey }) => ownKey && ownKey !== STRATEGIES[strategy].ownKey && suite.settings[ownKey.key] && ownKey.ignored,
    ),
    maxPromptTokens !== undefined &&
      tokens > maxPromptTokens &&
      `Your prompt has about ${tokens} tokens, which is over "maxPromptTokens". Only candidates under it are scored.`,
    STRATEGIES[strategy].diagnoses &&
      models.roles.reflector?.name === models.roles.task.name &&
      isSmallModel(models.roles.task.name) &&
      `${models.roles.task.name} also writes the new prompts. A frontier model writes far better ones, in about ${DIAGNOSES} calls: name one as the "reflector".`,
    STRATEGIES[strategy].diagnoses &&
      hasLittleRoom(models.roles.reflector) &&
      `The reflector's "maxTokens" leaves no room to name the kinds of failure, so the search relies on examples. Raise it to ${8 * ROOMY_REPLY_TOKENS} or remove it.`,
    repeats.count > 1 &&
      models.roles.task.temperature === 0 &&
      !parameters?.temperature &&
      'At temperature 0, repeats mostly get the same answer. Set the model\'s "temperature" to what you ship with.',
  ].filter((notice) => typeof notice === "string");
}
