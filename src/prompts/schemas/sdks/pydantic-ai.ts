import { isModel, recordKind } from "../pydantic/descriptions";
import { type Docstring, parseDocstring } from "../pydantic/docstrings";
import { parametersOf } from "../pydantic/models";
import { unwrap } from "../pydantic/types";
import { type Draft, notice } from "../reading";
import { str } from "../source-code/python-builtins";
import { textOf } from "../term";
import { descriptionOf, isOpen, keysOf, mapAll, oneOfAsAnyOf, referent, someSchema, without } from "./drafts";
import { docOf, fromDocstring, pythonSchema, withParameterTexts } from "./python-schemas";
import { JSON_MODE, type Sdk } from "./sdk";
import { givenDescription, nameOf, type Subject } from "./subject";

const NOT_STRICT = /^(patternProperties|propertyNames|m(in|ax)Properties|uniqueItems)$/;
const STRICT_FORMATS = /^(date-time|time|date|duration|email|hostname|ipv[46]|uuid)$/;

/** Its `method` is "native" for `NativeOutput`, and "prompted" for `PromptedOutput`. */
export const pydanticAi: Sdk = {
  format: (subject, { name, method, strict: given }) => {
    if (method === "prompted") {
      const message =
        "Pydantic AI also writes this schema into the instructions, and Burnish does not. Use ToolOutput or NativeOutput.";
      notice(subject.body, subject.reading, message);
      return JSON_MODE;
    }
    const whole = pythonSchema(subject);
    const about = givenDescription(subject) ?? descriptionOf(whole);
    const { schema, strict } = forOpenAi(without(whole, "description"), given);
    if (method === "native") return { name: nameOf(subject, name), about, schema, strict, sentAs: "response_format" };
    return {
      name: name ?? "final_result",
      about: about ?? { description: "The final response which ends this conversation" },
      ...{ schema, strict: strict || null, sentAs: "tool", extra: { tool_choice: "required" } },
    };
  },
  tool: (subject, { name, strict: given }) => {
    const doc = docOf(subject.body);
    const docstring = parseDocstring(textOf(doc) ?? "", false);
    const model = soleModel(subject);
    const whole = model ?? withParameterTexts(parametersSchema(subject), docstring.parameters, { doc });
    const text = summaryOf(docstring, subject);
    const borrowed = text ? undefined : descriptionOf(whole);
    const { schema, strict } = forOpenAi(borrowed ? without(whole, "description") : whole, given);
    return {
      name: nameOf(subject, name),
      about: givenDescription(subject) ?? borrowed ?? fromDocstring(text, doc),
      ...{ schema, strict: strict || null, sentAs: "tool", extra: { tool_choice: "auto" } },
    };
  },
};

/** A parameter is optional if it has any default, even a `Field` that gives none. */
function parametersSchema(subject: Subject): Draft {
  const { required: all, ...schema } = pythonSchema(subject);
  const fields = subject.body.kind === "function" ? subject.body.fields : [];
  const required = [all ?? []].flat().filter((key) => !fields.some(({ name, value }) => value && name === key));
  return { ...schema, ...(required.length > 0 && { required }), additionalProperties: false };
}

/** A function whose one parameter is a model takes that model's fields. */
function soleModel(subject: Subject): Draft | undefined {
  const { body, reading } = subject;
  const [only, other] = body.kind === "function" ? parametersOf(body, reading) : [];
  const type = only?.type && !other ? unwrap(only.type, reading).type : undefined;
  const fits = type?.kind === "class" && (isModel(type, reading.outline) || recordKind(type, reading.outline));
  return fits ? pythonSchema({ ...subject, body: type }) : undefined;
}

function summaryOf({ passages, returns }: Docstring, { body }: Subject): string {
  const summary = passages.map(({ heading, text }) => (heading ? `${heading}:\n${text}` : text)).join("\n\n");
  if (returns === undefined) return summary;
  const annotated = body.kind === "function" && body.returns !== undefined;
  const [, type, words = returns] = (!annotated && /^(\w+): ([\s\S]*)/.exec(returns)) || [];
  const result = `<returns>\n${type ? `<type>${type}</type>\n` : ""}<description>${words}</description>\n</returns>`;
  return summary ? `<summary>${summary}</summary>\n${result}` : result;
}

/** Where the user does not say, a schema is strict if strict mode takes it as it is. */
function forOpenAi(whole: Draft, given: boolean | undefined): { schema: Draft; strict: boolean } {
  const root = { ...without(whole, "$ref"), ...referent(whole, whole) };
  const schema = mapAll(root, (own) => {
    const { $ref, ...each } = without(own, "title", "discriminator", ...(given ? ["default"] : []));
    const reference = $ref && { $ref: $ref === whole.$ref ? "#" : $ref };
    if (reference) return Object.keys(each).length > 0 ? { ...each, anyOf: [reference] } : reference;
    const plain = given ? withNotes(oneOfAsAnyOf(each)) : each;
    if (plain.type !== "object") return plain;
    const object = { ...plain, properties: plain.properties ?? {} };
    if (given) return { ...object, additionalProperties: false, required: keysOf(object.properties) };
    return given === undefined && !isOpen(object) ? { ...object, additionalProperties: false } : object;
  });
  return { schema, strict: given ?? !someSchema(schema, isLoose) };
}

function isLoose(schema: Draft): boolean {
  const { type, required, properties, items, prefixItems } = schema;
  if ("default" in schema || schema.oneOf || looseKeys(schema).length > 0) return true;
  if (type === "array") return !prefixItems && keysOf(items).length === 0;
  return (
    type === "object" && (isOpen(schema) || !Array.isArray(required) || required.length < keysOf(properties).length)
  );
}

function looseKeys(schema: Draft): string[] {
  return Object.entries(schema).flatMap(([key, value]) => {
    const format = key === "format" && !STRICT_FORMATS.test(String(value));
    return NOT_STRICT.test(key) || format || (key === "pattern" && /\(\?<?[=!]/.test(String(value))) ? key : [];
  });
}

/** What strict mode does not take is said in the description. */
function withNotes(schema: Draft): Draft {
  const keys = looseKeys(schema);
  const notes = keys.map((key) => `${key}=${str(schema[key] ?? null)}`).join(", ");
  return notes
    ? { ...without(schema, ...keys), description: schema.description ? `${schema.description} (${notes})` : notes }
    : schema;
}
