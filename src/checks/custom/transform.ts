import { asText } from "../../base/json";
import type { Language } from "../../base/processes/interpreter";
import { SCORER_SECONDS } from "../../providers/evaluator/scorer";
import { type CheckKind, GradingError, quoted } from "../check";

/** A transform's language, and its code or file. A Python file's function is `get_transform`, unless one is named. */
export function transformIn(written: string): [Language, string] {
  const python = /^file:\/\/.*\.py(:\w+)?$/.exec(written);
  return python ? ["python", python[1] ? written : `${written}:get_transform`] : ["javascript", written];
}

/** Wraps a check so that it grades what the option `transform` makes of the output. */
export function withTransform(kind: CheckKind): CheckKind {
  return {
    ...kind,
    async grade(output, value, context) {
      const { options, answer, scripts } = context;
      if (options.transform === undefined) return kind.grade(output, value, context);
      const given = {
        output: answer.value ?? output,
        context: { vars: context.case.values, prompt: { label: context.prompt() } },
      };
      const made = await scripts.call(...transformIn(options.transform), given, SCORER_SECONDS);
      if (made === null) throw new GradingError(`The transform ${quoted(options.transform)} returned nothing.`);
      const text = asText(made);
      return kind.grade(text, value, { ...context, answer: { ...answer, text, value: made } });
    },
  };
}
