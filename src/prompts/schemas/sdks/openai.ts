import { Problem } from "../../../base/problem";
import { parseDocstring } from "../pydantic/docstrings";
import { addNotice, type MarkedSchema, problemAt } from "../reading";
import { textOf } from "../syntax/tree";
import { StrictModeError } from "../zod/strict-mode";
import { docOf, fromDocstring, inResponseKey, pythonSchema, rawDocstring, withParameterTexts } from "./python-schemas";
import { openAiZod, scriptSchema } from "./script-schemas";
import type { SchemaSerializer } from "./serializer";
import { isOpen, someSchema, strictForOpenAi } from "./transforms";
import { givenDescription, nameOf, setting, type UserSchema } from "./user-schema";

/** `.parse(response_format=Model)` and `pydantic_function_tool`. LiteLLM calls the same code. */
export const openAiPython: SchemaSerializer = {
  format: (userSchema, { name, strict }) => ({
    name: nameOf(userSchema, userSchema.form === "json" ? (name ?? "response") : name),
    ...pythonStrictly(userSchema, strict),
    sentAs: "response_format",
  }),
  tool: (userSchema, { name, strict }) => {
    const doc = docOf(userSchema.body);
    const own = (): MarkedSchema | undefined => doc && fromDocstring(rawDocstring(doc, userSchema.context) ?? "", doc);
    return {
      name: nameOf(userSchema, name),
      about: givenDescription(userSchema) ?? own(),
      ...pythonStrictly(userSchema, strict),
      sentAs: "tool",
    };
  },
};

function pythonStrictly(
  userSchema: UserSchema,
  strict: boolean | undefined,
): { schema: MarkedSchema; strict: boolean | null } {
  const schema = pythonSchema(userSchema);
  return userSchema.form === "json"
    ? { schema, strict: strict ?? null }
    : { schema: strictForOpenAi(schema), strict: true };
}

/** `zodResponseFormat` and `zodFunction`. */
export const openAiScript: SchemaSerializer = {
  format: (userSchema, { name = "response", strict }) => ({
    name,
    about: givenDescription(userSchema),
    schema: scriptSchema(userSchema, openAiZod(name)),
    strict: userSchema.form === "zod" || (strict ?? null),
    sentAs: "response_format",
  }),
  tool: (userSchema, options) => ({
    ...openAiScript.format(userSchema, { ...options, name: nameOf(userSchema, options.name) }),
    sentAs: "tool",
  }),
};

export const agentsPython: SchemaSerializer = {
  format: (userSchema, { strict = true }) => {
    const isObject = userSchema.form !== "dataclass" && userSchema.form !== "type";
    const schema = isObject ? pythonSchema(userSchema) : inResponseKey(userSchema);
    return {
      name: "final_output",
      schema: strictForAgents(userSchema, schema, strict),
      strict,
      sentAs: "response_format",
    };
  },
  tool: (userSchema, { name: given, strict = true }) => {
    const name = nameOf(userSchema, given);
    const doc = setting(userSchema, "use_docstring_info") === false ? undefined : docOf(userSchema.body);
    const { passages, parameters } = parseDocstring(textOf(doc) ?? "", true);
    const own = pythonSchema(userSchema, { bareTexts: true });
    const schema =
      userSchema.form === "function"
        ? withParameterTexts({ ...own, title: `${name}_args` }, parameters, { doc, overrule: true })
        : own;
    const about =
      givenDescription(userSchema) ?? fromDocstring(passages.find(({ heading }) => !heading)?.text ?? "", doc);
    return { name, about, schema: strictForAgents(userSchema, schema, strict), strict, sentAs: "tool" };
  },
};

function strictForAgents({ body, context }: UserSchema, schema: MarkedSchema, strict: boolean): MarkedSchema {
  if (strict && someSchema(schema, isOpen))
    throw problemAt(
      body,
      context,
      "The Agents SDK refuses a strict schema with a dict in it. Name its keys, or turn strict mode off.",
    );
  return strict ? strictForOpenAi(schema) : schema;
}

export const agentsScript: SchemaSerializer = {
  format: (userSchema) => ({ name: "output", ...strictOrLoose(userSchema, "output", true), sentAs: "response_format" }),
  tool: (userSchema, { name: given, strict = true }) => {
    const name = nameOf(userSchema, given).replace(/[^a-zA-Z0-9]/g, "_");
    const about = givenDescription(userSchema) ?? { description: "" };
    return { name, about, schema: strictOrLoose(userSchema, name, strict).schema, strict, sentAs: "tool" };
  },
};

/** Where OpenAI's helpers refuse a schema, the Agents SDK writes a simpler one, in a way that changes between releases. */
function strictOrLoose(
  userSchema: UserSchema,
  name: string,
  strict: boolean,
): { schema: MarkedSchema; strict: boolean } {
  try {
    return { schema: scriptSchema(userSchema, openAiZod(name)), strict };
  } catch (error) {
    if (!(error instanceof Problem && error.cause instanceof StrictModeError)) throw error;
    const message =
      "The Agents SDK simplifies a schema with optional fields or a record, and Burnish sends it whole. Use .nullable() to have both send the same.";
    addNotice(userSchema.body, userSchema.context, message);
    return { schema: scriptSchema(userSchema), strict: false };
  }
}
