import { type Json, parsedIfStructure } from "../base/json";
import type { Case } from "../cases/case";
import { finishReason } from "./agents/finish-reason";
import { toolCalls } from "./agents/tool-calls";
import { maxSteps, reward, state } from "./agents/trajectory";
import { validToolCalls } from "./agents/valid-calls";
import { calibration } from "./answers/calibration";
import { choice } from "./answers/choice";
import { equals } from "./answers/equals";
import { normalized } from "./answers/normalized";
import { number } from "./answers/number";
import type { CheckKind, SuiteCheck } from "./check";
import { command, javascript, python, webhook } from "./custom/kinds";
import { withTransform } from "./custom/transform";
import { containsJson } from "./json/contains-json";
import { fields } from "./json/fields";
import { isJson, jsonSchema } from "./json/is-json";
import { answerRelevance } from "./judges/answer-relevance";
import { factuality } from "./judges/factuality";
import { llmAligned } from "./judges/llm-aligned";
import { llmChecklist } from "./judges/llm-checklist";
import { llmChoice } from "./judges/llm-choice";
import { gEval, llmDimensions } from "./judges/llm-dimensions";
import { llmPairwise } from "./judges/llm-pairwise";
import { llmRubric } from "./judges/llm-rubric";
import { withJudgePrompt } from "./judges/own-prompt";
import { cost, latency } from "./limits";
import { keywordF1, keywordPrecision, keywordRecall } from "./metrics/keywords";
import { REFERENCE_METRIC_CHECKS } from "./metrics/reference-metrics";
import { similar } from "./metrics/similar";
import { coverage, quotes } from "./metrics/source";
import { consistency, economy, redundancy } from "./metrics/style";
import { negated, withThreshold, withVotes } from "./modifiers";
import { contains } from "./text/contains";
import { containsAll, icontainsAll } from "./text/contains-all";
import { containsAny, icontainsAny } from "./text/contains-any";
import { iendsWith } from "./text/ends-with";
import { icontains } from "./text/icontains";
import { levenshtein } from "./text/levenshtein";
import { regex } from "./text/regex";
import { istartsWith, startsWith } from "./text/starts-with";

/** Every check, by the `type` that a suite names it with. To add a check, write its file and add a line here. */
const KINDS: [string, CheckKind][] = [
  ["equals", equals],
  ["contains", contains],
  ["icontains", icontains],
  ["contains-any", containsAny],
  ["icontains-any", icontainsAny],
  ["contains-all", containsAll],
  ["icontains-all", icontainsAll],
  ["starts-with", startsWith],
  ["istarts-with", istartsWith],
  ["iends-with", iendsWith],
  ["regex", regex],
  ["levenshtein", levenshtein],
  ["is-json", isJson],
  ["contains-json", containsJson],
  ["json-schema", jsonSchema],
  ["fields", fields],
  ["normalized", normalized],
  ["number", number],
  ["choice", choice],
  ["calibration", calibration],
  ["keyword-recall", keywordRecall],
  ["keyword-precision", keywordPrecision],
  ["keyword-f1", keywordF1],
  ...REFERENCE_METRIC_CHECKS,
  ["similar", similar],
  ["quotes", quotes],
  ["coverage", coverage],
  ["redundancy", redundancy],
  ["economy", economy],
  ["consistency", consistency],
  ["tool-calls", toolCalls],
  ["valid-tool-calls", validToolCalls],
  ["finish-reason", finishReason],
  ["max-steps", maxSteps],
  ["state", state],
  ["reward", reward],
  ["cost", cost],
  ["latency", latency],
  ["llm-rubric", withJudgePrompt(llmRubric)],
  ["llm-checklist", llmChecklist],
  ["llm-dimensions", llmDimensions],
  ["llm-pairwise", llmPairwise],
  ["llm-choice", llmChoice],
  ["llm-aligned", llmAligned],
  ["factuality", factuality],
  ["g-eval", gEval],
  ["answer-relevance", answerRelevance],
  ["javascript", javascript],
  ["python", python],
  ["command", command],
  ["webhook", webhook],
];

const WITH_MODIFIERS = KINDS.map(([type, plain]): [string, CheckKind] => {
  const kind = withTransform(withThreshold(withVotes(plain)));
  return [type, { ...kind, takes: Object.keys(kind.options ?? {}) }];
});

/** Every kind, and then its `not-` form. */
export const CHECK_KINDS: ReadonlyMap<string, CheckKind> = new Map([
  ...WITH_MODIFIERS,
  ...WITH_MODIFIERS.map(([type, kind]) => [`not-${type}`, negated(type, kind)] as const),
]);

export function kindOf(type: string): CheckKind {
  const kind = CHECK_KINDS.get(type);
  if (!kind) throw new Error(`The unknown check "${type}" was let through.`);
  return kind;
}

/** For a suite that names no checks: `equals` on a text answer, and `fields` on an object or a list. */
export function defaultChecks(cases: readonly Case[]): SuiteCheck[] {
  const checkOf = (name: string, suits: (answer: Json) => boolean): SuiteCheck => ({
    ...{ name, kind: kindOf(name), weight: 1, value: undefined },
    appliesTo: ({ expected }) => expected !== undefined && suits(expected),
  });
  const isStructure = (answer: Json): boolean => answer !== null && typeof parsedIfStructure(answer) === "object";
  const checks = [checkOf("equals", (answer) => !isStructure(answer)), checkOf("fields", isStructure)];
  return checks.filter(({ appliesTo }) => cases.some((each) => appliesTo?.(each)));
}
