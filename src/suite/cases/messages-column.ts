import { currentText } from "../../base/files/text-file";
import { unlessBroken } from "../../base/problem";
import { expand, locate, type Place } from "../../prompts/place";
import { variablesIn } from "../../prompts/templates/variables";
import { placesOf } from "../places";
import type { SuiteFile } from "../schema/parse";

const isMessages = (name: string): boolean => /^messages(?:$|[.[])/i.test(name);

/** Whether a suite takes the column `messages` as it is, and so its table is no chat log. */
export async function usesMessagesColumn(suite: SuiteFile): Promise<boolean> {
  const { program, steps, signature, evaluator, align, input, expected, variables = [], template } = suite.settings;
  if ((program ?? steps ?? signature ?? evaluator ?? align ?? input) !== undefined) return true;
  if ([expected ?? "", ...Object.values(variables)].some(isMessages)) return true;
  return (await Promise.all(placesOf(suite).map(([, place]) => hasMessagesVariable(place, template)))).includes(true);
}

export async function hasMessagesVariable(whole: Place, engine?: SuiteFile["settings"]["template"]): Promise<boolean> {
  try {
    const text = await currentText(whole.file, undefined);
    for (const [, place] of await expand(whole, text))
      if (variablesIn(await locate(place, text), engine).some(isMessages)) return true;
    return false;
  } catch (error) {
    // Reading the parts says what is wrong with a prompt.
    return unlessBroken(error) ?? false;
  }
}
