import { asText, type JsonObject } from "../../base/json";
import type { CaseCheck, Row } from "../../cases/case";
import { placeholdersIn, render } from "../../prompts/templates/template";
import { valueAt } from "./entry";

/**
 * Fills each `{{name}}` and `{{name.field}}` in one pass. An unknown name becomes `missing`, or stays as written if
 * that is not given.
 */
export function filled(text: string, values: JsonObject, missing?: string): string {
  const placeholders = placeholdersIn(text).filter(({ double }) => double);
  const found = placeholders.map(({ token, name }) => {
    const value = valueAt(values, [name]) ?? valueAt(values, name.split("."));
    return [token, asText(value ?? missing ?? token)] as const;
  });
  const variables = found.map(([token]) => ({ token, column: token }));
  return render(text, { variables, doubledBraces: false }, Object.fromEntries(found));
}

/** What `equals` asks for is the case's answer, which the search can learn from and quote. */
export function answerIn(checks: readonly CaseCheck[]): Row["expected"] {
  return checks.find(({ type }) => type === "equals")?.value;
}

/** An object without its `undefined` keys, which would hide another's in a spread. */
export function present<T extends object>(given: T): { [Key in keyof T]?: Exclude<T[Key], undefined> } {
  const entries = Object.entries(given).filter(([, value]) => value !== undefined);
  return Object.fromEntries(entries) as ReturnType<typeof present<T>>;
}
