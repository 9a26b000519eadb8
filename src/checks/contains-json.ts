import { objectsIn } from "../base/json";
import { type CheckKind, passOrFail } from "./check";
import { faultInSchema, fitting, misfit } from "./json-schema";

export const containsJson: CheckKind = {
  summary: "1 if the output holds a JSON object, which fits the JSON Schema in the value if there is one.",
  valueIsOptional: true,
  faultIn: faultInSchema,
  demand: (schema) => `contain a JSON object${fitting(schema)}`,
  grade(output, schema) {
    const faults = objectsIn(output).map((object) => misfit(object, schema));
    return passOrFail(faults.includes(undefined), containsJson.demand(schema), faults.at(-1));
  },
};
