import { objectsIn, parseJson } from "../../base/json";
import { type CheckKind, passOrFail } from "../check";
import { faultInSchema, fitting, misfit } from "./json-schema";

export const isJson: CheckKind = {
  summary: "1 if the whole output is JSON, and fits the JSON Schema in the value if there is one.",
  valueIsOptional: true,
  validateValue: faultInSchema,
  requirement: (schema) => `consist of valid JSON${fitting(schema)}`,
  grade(output, schema) {
    const parsed = parseJson(output);
    const problem = parsed === undefined ? whyNotJson(output) : misfit(parsed, schema);
    return passOrFail(problem === undefined, isJson.requirement(schema), problem);
  },
};

function whyNotJson(output: string): string {
  if (output.includes("```")) return "It has a code fence, which is not JSON.";
  return objectsIn(output).length > 0 ? "It has a JSON object, with other text around it." : "It does not parse.";
}

export const jsonSchema: CheckKind = {
  ...isJson,
  summary: "A gate: the case scores 0 unless the whole output is JSON that fits the JSON Schema in the value.",
  isGate: true,
};
