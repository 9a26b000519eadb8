import { objectsIn } from "../../base/json";
import { type CheckKind, passOrFail } from "../check";
import { faultInSchema, fitting, misfit } from "./json-schema";

export const containsJson: CheckKind = {
  summary: "1 if the output holds a JSON object, which fits the JSON Schema in the value if there is one.",
  valueIsOptional: true,
  validateValue: faultInSchema,
  requirement: (schema) => `contain a JSON object${fitting(schema)}`,
  grade(output, schema) {
    const problems = objectsIn(output).map((object) => misfit(object, schema));
    return passOrFail(problems.includes(undefined), containsJson.requirement(schema), problems.at(-1));
  },
};
