import type { ErrorObject, ValidateFunction } from "ajv";
import { isObject, type Json } from "../../base/json";
import { messageOf } from "../../base/problem";
import { withinRegexLimit } from "../../base/regex-limit";
import { inspectYaml } from "../../base/yaml";
import { quoted } from "../check";

const SHOWN_VIOLATIONS = 5;
/** The keywords that match a regular expression. */
const HAS_REGEX = /pattern|format/;
const compiled = new Map<string, ValidateFunction>();

/** `schema` is an object, or its text in JSON or YAML. */
function validatorOf(schema: Json): ValidateFunction {
  const key = JSON.stringify(schema);
  const validate = compiled.get(key) ?? compile(typeof schema === "string" ? inspectYaml(schema).value : schema);
  compiled.set(key, validate);
  return validate;
}

function compile(schema: Json): ValidateFunction {
  if (!isObject(schema)) throw new Error("it is not an object");
  // `require` loads the validator only for a suite that has a schema, and keeps `faultIn` synchronous.
  const { Ajv }: typeof import("ajv") = require("ajv");
  const { Ajv2020 }: typeof import("ajv/dist/2020") = require("ajv/dist/2020");
  const { default: addFormats }: typeof import("ajv-formats") = require("ajv-formats");
  // An asynchronous schema's validator would return a promise, which reads as a pass.
  const { $schema, $async, ...rules } = schema;
  const Validator = /20(19|20)-/.test(String($schema)) ? Ajv2020 : Ajv;
  return addFormats(new Validator({ allErrors: true, strict: false, logger: false })).compile(rules);
}

export function faultInSchema(schema: Json | undefined): string | undefined {
  try {
    if (schema !== undefined && schema !== null) validatorOf(schema);
    return undefined;
  } catch (error) {
    return `The value must be a JSON Schema, but ${messageOf(error)}. Correct it, or leave it out.`;
  }
}

/** Describes how a value violates a schema. `undefined` if the value is valid, or if there is no schema. */
export function misfit(value: Json, schema: Json): string | undefined {
  if (schema === null) return undefined;
  const validate = validatorOf(schema);
  const fits = HAS_REGEX.test(JSON.stringify(schema))
    ? withinRegexLimit("A pattern of the JSON schema", () => validate(value))
    : validate(value);
  return fits ? undefined : (validate.errors ?? []).slice(0, SHOWN_VIOLATIONS).map(described).join(" ");
}

function described({ instancePath, message, params }: ErrorObject): string {
  const detail: unknown = params.allowedValues ?? params.additionalProperty;
  return `${instancePath || "The value"} ${message}${detail === undefined ? "" : `: ${JSON.stringify(detail)}`}.`;
}

/** The words that follow "must contain JSON" in feedback, when there is a schema. */
export function fitting(schema: Json): string {
  return schema === null ? "" : ` that fits the schema ${quoted(schema)}`;
}
