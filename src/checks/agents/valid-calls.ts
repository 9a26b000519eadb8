import { isObject, type Json, parseJson } from "../../base/json";
import type { ToolCall } from "../../runs/events";
import { type CheckKind, passOrFail } from "../check";
import { faultInSchema, misfit } from "../json/json-schema";

const REQUIREMENT = "call a tool, with arguments that fit its schema";

function faultIn({ name, args }: ToolCall, schemas: Json): string | undefined {
  const schema = isObject(schemas) && Object.hasOwn(schemas, name) ? schemas[name] : undefined;
  if (schema === undefined) return `There is no tool "${name}".`;
  const given = parseJson(args);
  return given === undefined ? `The arguments of "${name}" are not JSON.` : misfit(given, schema);
}

export const validToolCalls: CheckKind = {
  summary: "1 if the reply calls tools, and each call fits the JSON Schema that the value has under the tool's name.",
  requirement: () => REQUIREMENT,
  validateValue: (value) =>
    isObject(value)
      ? Object.values(value).map(faultInSchema).find(Boolean)
      : 'Give each tool\'s schema in its "value", such as: { search: { type: object } }',
  grade(_, schemas, { answer: { calls = [] } }) {
    const fault = calls.length === 0 ? "It calls none." : calls.map((call) => faultIn(call, schemas)).find(Boolean);
    return passOrFail(fault === undefined, REQUIREMENT, fault);
  },
};
