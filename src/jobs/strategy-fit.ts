import { Problem } from "../base/problem";
import { tokensOfAll } from "../base/tokens";
import { partToAddTo } from "../optimizers/moves/targets";
import { Cookbook } from "../optimizers/recipes";
import { textsOf } from "../prompts/part";
import type { Prospect } from "./job";

/** Refuses search settings that cannot work, before any call, and names those that would do nothing. */
export function checkSearchSettings({ suite, models }: Prospect): string[] {
  const { strategy, alternatives, parameters, maxExamples, maxPromptTokens, repeats } = suite.settings;
  if (strategy === "bootstrap" && maxExamples === 0)
    throw new Problem('The strategy "bootstrap" only adds examples. Raise "maxExamples".', suite.at("maxExamples"));
  if (strategy === "bootstrap" && suite.settings.evaluator)
    throw new Problem(
      'The strategy "bootstrap" needs a task model, and this suite has an evaluator. Pick another.',
      suite.at("strategy"),
    );
  if (strategy === "bootstrap" && !partToAddTo(suite.parts))
    throw new Problem(
      'The strategy "bootstrap" adds examples to a prompt, and this suite has only descriptions to change. Pick another.',
      suite.at("strategy"),
    );
  if (strategy === "combine") {
    if (!alternatives)
      throw new Problem(
        'The strategy "combine" needs "alternatives", such as: [{ oneOf: [Be brief., Explain first.] }]',
        suite.at("strategy"),
      );
    const book = new Cookbook(alternatives, suite.parts);
    for (const ingredient of book.ingredients) {
      const cooked = book.cook(book.with(new Set(), ingredient));
      if ("fault" in cooked)
        throw new Problem(`An alternative cannot be used. ${cooked.fault}`, suite.at("alternatives"));
    }
  }
  const tokens = tokensOfAll(textsOf(suite.parts));
  return [
    alternatives && strategy !== "combine" && '"alternatives" are used only by the strategy "combine".',
    parameters && strategy !== "genetic" && '"parameters" are tuned only by the strategy "genetic".',
    maxPromptTokens !== undefined &&
      tokens > maxPromptTokens &&
      `Your prompt has about ${tokens} tokens, which is over "maxPromptTokens". Only candidates under it are scored.`,
    repeats.count > 1 &&
      models.task.temperature === 0 &&
      !parameters?.temperature &&
      'At temperature 0, repeats mostly get the same answer. Set the model\'s "temperature" to what you ship with.',
  ].filter((notice) => typeof notice === "string");
}
