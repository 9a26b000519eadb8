import { str } from "../../source-code/python-builtins";
import { isModel, recordKind } from "../pydantic/descriptions";
import { type Docstring, parseDocstring } from "../pydantic/docstrings";
import { parametersOf } from "../pydantic/models";
import { unwrap } from "../pydantic/types";
import { addNotice, type MarkedSchema } from "../reading";
import { textOf } from "../syntax/tree";
import { docOf, fromDocstring, pythonSchema, withParameterTexts } from "./python-schemas";
import { JSON_MODE, type SchemaSerializer } from "./serializer";
import { descriptionOf, isOpen, keysOf, mapAll, oneOfAsAnyOf, referent, someSchema, without } from "./transforms";
import { givenDescription, nameOf, type UserSchema } from "./user-schema";

const NOT_STRICT = /^(patternProperties|propertyNames|m(in|ax)Properties|uniqueItems)$/;
const STRICT_FORMATS = /^(date-time|time|date|duration|email|hostname|ipv[46]|uuid)$/;

/** The option `method` is "native" for `NativeOutput`, and "prompted" for `PromptedOutput`. */
export const pydanticAi: SchemaSerializer = {
  format: (userSchema, { name, method, strict: given }) => {
    if (method === "prompted") {
      const message =
        "Pydantic AI also writes this schema into the instructions, and Burnish does not. Use ToolOutput or NativeOutput.";
      addNotice(userSchema.body, userSchema.context, message);
      return JSON_MODE;
    }
    const whole = pythonSchema(userSchema);
    const about = givenDescription(userSchema) ?? descriptionOf(whole);
    const { schema, strict } = forOpenAi(without(whole, "description"), given);
    if (method === "native")
      return { name: nameOf(userSchema, name), about, schema, strict, sentAs: "response_format" };
    return {
      name: name ?? "final_result",
      about: about ?? { description: "The final response which ends this conversation" },
      ...{ schema, strict: strict || null, sentAs: "tool", extra: { tool_choice: "required" } },
    };
  },
  tool: (userSchema, { name, strict: given }) => {
    const doc = docOf(userSchema.body);
    const docstring = parseDocstring(textOf(doc) ?? "", false);
    const model = soleModel(userSchema);
    const whole = model ?? withParameterTexts(parametersSchema(userSchema), docstring.parameters, { doc });
    const text = summaryOf(docstring, userSchema);
    const borrowed = text ? undefined : descriptionOf(whole);
    const { schema, strict } = forOpenAi(borrowed ? without(whole, "description") : whole, given);
    return {
      name: nameOf(userSchema, name),
      about: givenDescription(userSchema) ?? borrowed ?? fromDocstring(text, doc),
      ...{ schema, strict: strict || null, sentAs: "tool", extra: { tool_choice: "auto" } },
    };
  },
};

/** A parameter is optional if it has any default, even a `Field` that gives none. */
function parametersSchema(userSchema: UserSchema): MarkedSchema {
  const { required: all, ...schema } = pythonSchema(userSchema);
  const fields = userSchema.body.kind === "function" ? userSchema.body.fields : [];
  const required = [all ?? []].flat().filter((key) => !fields.some(({ name, value }) => value && name === key));
  return { ...schema, ...(required.length > 0 && { required }), additionalProperties: false };
}

/** A function whose one parameter is a model takes that model's fields. */
function soleModel(userSchema: UserSchema): MarkedSchema | undefined {
  const { body, context } = userSchema;
  const [only, other] = body.kind === "function" ? parametersOf(body, context) : [];
  const type = only?.type && !other ? unwrap(only.type, context).type : undefined;
  const fits = type?.kind === "class" && (isModel(type, context.tree) || recordKind(type, context.tree));
  return fits ? pythonSchema({ ...userSchema, body: type }) : undefined;
}

function summaryOf({ passages, returns }: Docstring, { body }: UserSchema): string {
  const summary = passages.map(({ heading, text }) => (heading ? `${heading}:\n${text}` : text)).join("\n\n");
  if (returns === undefined) return summary;
  const annotated = body.kind === "function" && body.returns !== undefined;
  const [, type, words = returns] = (!annotated && /^(\w+): ([\s\S]*)/.exec(returns)) || [];
  const result = `<returns>\n${type ? `<type>${type}</type>\n` : ""}<description>${words}</description>\n</returns>`;
  return summary ? `<summary>${summary}</summary>\n${result}` : result;
}

/**
 * Adapts a schema for OpenAI. Unless the user sets `strict`, a schema is strict if strict mode accepts it unchanged.
 */
function forOpenAi(whole: MarkedSchema, given: boolean | undefined): { schema: MarkedSchema; strict: boolean } {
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

function isLoose(schema: MarkedSchema): boolean {
  const { type, required, properties, items, prefixItems } = schema;
  if ("default" in schema || schema.oneOf || looseKeys(schema).length > 0) return true;
  if (type === "array") return !prefixItems && keysOf(items).length === 0;
  return (
    type === "object" && (isOpen(schema) || !Array.isArray(required) || required.length < keysOf(properties).length)
  );
}

function looseKeys(schema: MarkedSchema): string[] {
  return Object.entries(schema).flatMap(([key, value]) => {
    const format = key === "format" && !STRICT_FORMATS.test(String(value));
    return NOT_STRICT.test(key) || format || (key === "pattern" && /\(\?<?[=!]/.test(String(value))) ? key : [];
  });
}

/** Moves the keywords that strict mode does not accept into the description. */
function withNotes(schema: MarkedSchema): MarkedSchema {
  const keys = looseKeys(schema);
  const notes = keys.map((key) => `${key}=${str(schema[key] ?? null)}`).join(", ");
  return notes
    ? { ...without(schema, ...keys), description: schema.description ? `${schema.description} (${notes})` : notes }
    : schema;
}
