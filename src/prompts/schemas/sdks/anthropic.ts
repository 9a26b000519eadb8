import { str } from "../../source-code/python-builtins";
import { parseDocstring } from "../pydantic/docstrings";
import { addNotice, type MarkedSchema } from "../reading";
import { textOf } from "../syntax/tree";
import { docOf, fromDocstring, pythonSchema, withParameterTexts } from "./python-schemas";
import { scriptSchema } from "./script-schemas";
import type { SchemaSerializer } from "./serializer";
import { mapInner, oneOfAsAnyOf, without } from "./transforms";
import { givenDescription, nameOf, type UserSchema } from "./user-schema";

/** What Anthropic's SDKs send as `output_config.format`, and as tools. */

const SECTION =
  /^(?:(?:Arg(?:ument)?s|Param(?:eter)?s|Raises|Attributes|Examples?|Returns|Yields):\s*$|:\w|\w+\n-{3})/m;
const FORMATS = /^(date-time|time|date|duration|email|hostname|uri|ipv[46]|uuid)$/;
const KEPT = /^(\$defs|type|anyOf|allOf|enum|const|description|title|properties|additionalProperties|required|items)$/;

/** `messages.parse(output_format=Model)` and `@beta_tool`. */
export const anthropicPython: SchemaSerializer = {
  format: (userSchema, { name = "response" }) => {
    const schema = pythonSchema(userSchema);
    return {
      name,
      schema: userSchema.form === "json" ? schema : supported(schema),
      strict: true,
      sentAs: "response_format",
    };
  },
  tool: (userSchema, { name, strict }) => {
    const doc = docOf(userSchema.code ?? userSchema.body);
    const text = textOf(doc) ?? "";
    const parameters = new Map(
      Array.from(parseDocstring(text, true).parameters, ([key, words]) => [key, words.trim()]),
    );
    const own = pythonSchema(userSchema);
    const closed = { ...without(own, "title"), additionalProperties: false };
    // The first line becomes a paragraph of its own.
    const prose = (text.split(SECTION)[0] ?? "").trim().replace(/\n+/, "\n\n");
    return {
      name: nameOf(userSchema, name),
      about: givenDescription(userSchema) ?? fromDocstring(prose, doc),
      schema: userSchema.form === "function" ? withParameterTexts(closed, parameters, { doc }) : own,
      strict: strict ?? null,
      sentAs: "tool",
    };
  },
};

export const anthropicScript: SchemaSerializer = {
  format: (userSchema, { name = "response" }) => ({
    name,
    // The adapter for Messages applies the SDK's own transform.
    schema: scriptSchema(userSchema),
    strict: true,
    sentAs: "response_format",
  }),
  tool: (userSchema, { name, strict }) => ({
    ...{ name: nameOf(userSchema, name), about: givenDescription(userSchema), schema: unchecked(userSchema) },
    ...{ strict: strict ?? null, sentAs: "tool" },
  }),
};

function unchecked(userSchema: UserSchema): MarkedSchema {
  if (userSchema.form === "zod")
    addNotice(
      userSchema.body,
      userSchema.context,
      "This is sent as zod writes it. Anthropic's helpers may change its keywords.",
    );
  return scriptSchema(userSchema);
}

/** Moves the keywords that Anthropic's API does not enforce into the description, as the SDK does. */
function supported(whole: MarkedSchema): MarkedSchema {
  const schema = mapInner(oneOfAsAnyOf(whole), supported, /^(\$defs|properties|items|anyOf|allOf)$/);
  const others = Object.entries(schema).filter(([key, value]) => {
    if (schema.$ref) return !/^(\$ref|\$defs|description)$/.test(key);
    return (
      !KEPT.test(key) &&
      !(key === "format" && FORMATS.test(String(value))) &&
      !(key === "minItems" && Number(value) < 2)
    );
  });
  const kept = without(
    schema,
    ...others.map(([key]) => key),
    ...("enum" in schema || "const" in schema ? ["type"] : []),
  );
  if (kept.type === "object") Object.assign(kept, { properties: kept.properties ?? {}, additionalProperties: false });
  if (others.length === 0 || schema.$ref) return kept;
  const notes = `{${others.map(([key, value]) => `${key}: ${str(value)}`).join(", ")}}`;
  return { ...kept, description: kept.description ? `${kept.description}\n\n${notes}` : notes };
}
