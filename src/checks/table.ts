import type { Json } from "../base/json";
import type { Check, CheckKind } from "./check";
import { contains } from "./contains";
import { equals } from "./equals";
import { asObject, fields } from "./fields";
import { llmRubric } from "./llm-rubric";
import { regex } from "./regex";

export const CHECK_KINDS: ReadonlyMap<string, CheckKind> = new Map([
  ["equals", equals],
  ["contains", contains],
  ["regex", regex],
  ["fields", fields],
  ["llm-rubric", llmRubric],
]);

/** For a suite that names no checks: `equals` on a text answer, and `fields` on an object. */
export function defaultChecks(answers: readonly Json[]): Check[] {
  const checks: Check[] = [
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
