import type { Json } from "../base/json";
import type { CheckKind, SuiteCheck } from "./check";
import { contains } from "./contains";
import { containsAll, icontainsAll } from "./contains-all";
import { containsAny, icontainsAny } from "./contains-any";
import { containsJson } from "./contains-json";
import { iendsWith } from "./ends-with";
import { equals } from "./equals";
import { asObject, fields } from "./fields";
import { icontains } from "./icontains";
import { isJson } from "./is-json";
import { levenshtein } from "./levenshtein";
import { llmChoice } from "./llm-choice";
import { llmRubric } from "./llm-rubric";
import { negated, withThreshold } from "./modifiers";
import { regex } from "./regex";
import { istartsWith, startsWith } from "./starts-with";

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
  ["fields", fields],
  ["llm-rubric", llmRubric],
  ["llm-choice", llmChoice],
];

/** Every kind, and then its `not-` form. */
export const CHECK_KINDS: ReadonlyMap<string, CheckKind> = new Map([
  ...KINDS.map(([type, kind]) => [type, withThreshold(kind)] as const),
  ...KINDS.map(([type, kind]) => [`not-${type}`, negated(type, withThreshold(kind))] as const),
]);

export function kindOf(type: string): CheckKind {
  const kind = CHECK_KINDS.get(type);
  if (!kind) throw new Error(`The unknown check "${type}" was let through.`);
  return kind;
}

/** For a suite that names no checks: `equals` on a text answer, and `fields` on an object. */
export function defaultChecks(answers: readonly Json[]): SuiteCheck[] {
  const checks: SuiteCheck[] = [
    { name: "equals", kind: equals, weight: 1, value: undefined, appliesTo: (answer) => !asObject(answer) },
    {
      name: "fields",
      kind: fields,
      weight: 1,
      value: undefined,
      appliesTo: (answer) => asObject(answer) !== undefined,
    },
  ];
  return checks.filter(({ appliesTo }) => answers.some((answer) => appliesTo?.(answer)));
}
