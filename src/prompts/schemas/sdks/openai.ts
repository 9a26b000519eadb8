import { Problem } from "../../../base/problem";
import { parseDocstring } from "../pydantic/docstrings";
import { type Draft, notice, refusal } from "../reading";
import { textOf } from "../term";
import { StrictModeError } from "../zod/strict-mode";
import { isOpen, someSchema, strictForOpenAi } from "./drafts";
import { docOf, fromDocstring, inResponseKey, pythonSchema, rawDocstring, withParameterTexts } from "./python-schemas";
import { openAiZod, scriptSchema } from "./script-schemas";
import type { Sdk } from "./sdk";
import { givenDescription, nameOf, type Subject, setting } from "./subject";

/** `.parse(response_format=Model)` and `pydantic_function_tool`. LiteLLM calls the same code. */
export const openAiPython: Sdk = {
  format: (subject, { name, strict }) => ({
    name: nameOf(subject, subject.form === "json" ? (name ?? "response") : name),
    ...pythonStrictly(subject, strict),
    sentAs: "response_format",
  }),
  tool: (subject, { name, strict }) => {
    const doc = docOf(subject.body);
    const own = (): Draft | undefined => doc && fromDocstring(rawDocstring(doc, subject.reading) ?? "", doc);
    return {
      name: nameOf(subject, name),
      about: givenDescription(subject) ?? own(),
      ...pythonStrictly(subject, strict),
      sentAs: "tool",
    };
  },
};

function pythonStrictly(subject: Subject, strict: boolean | undefined): { schema: Draft; strict: boolean | null } {
  const schema = pythonSchema(subject);
  return subject.form === "json"
    ? { schema, strict: strict ?? null }
    : { schema: strictForOpenAi(schema), strict: true };
}

/** `zodResponseFormat` and `zodFunction`. */
export const openAiScript: Sdk = {
  format: (subject, { name = "response", strict }) => ({
    name,
    about: givenDescription(subject),
    schema: scriptSchema(subject, openAiZod(name)),
    strict: subject.form === "zod" || (strict ?? null),
    sentAs: "response_format",
  }),
  tool: (subject, options) => ({
    ...openAiScript.format(subject, { ...options, name: nameOf(subject, options.name) }),
    sentAs: "tool",
  }),
};

export const agentsPython: Sdk = {
  format: (subject, { strict = true }) => {
    const isObject = subject.form !== "dataclass" && subject.form !== "type";
    const schema = isObject ? pythonSchema(subject) : inResponseKey(subject);
    return {
      name: "final_output",
      schema: strictForAgents(subject, schema, strict),
      strict,
      sentAs: "response_format",
    };
  },
  tool: (subject, { name: given, strict = true }) => {
    const name = nameOf(subject, given);
    const doc = setting(subject, "use_docstring_info") === false ? undefined : docOf(subject.body);
    const { passages, parameters } = parseDocstring(textOf(doc) ?? "", true);
    const own = pythonSchema(subject, { bareTexts: true });
    const schema =
      subject.form === "function"
        ? withParameterTexts({ ...own, title: `${name}_args` }, parameters, { doc, overrule: true })
        : own;
    const about = givenDescription(subject) ?? fromDocstring(passages.find(({ heading }) => !heading)?.text ?? "", doc);
    return { name, about, schema: strictForAgents(subject, schema, strict), strict, sentAs: "tool" };
  },
};

function strictForAgents({ body, reading }: Subject, schema: Draft, strict: boolean): Draft {
  if (strict && someSchema(schema, isOpen))
    throw refusal(
      body,
      reading,
      "The Agents SDK refuses a strict schema with a dict in it. Name its keys, or turn strict mode off.",
    );
  return strict ? strictForOpenAi(schema) : schema;
}

export const agentsScript: Sdk = {
  format: (subject) => ({ name: "output", ...orLoosely(subject, "output", true), sentAs: "response_format" }),
  tool: (subject, { name: given, strict = true }) => {
    const name = nameOf(subject, given).replace(/[^a-zA-Z0-9]/g, "_");
    const about = givenDescription(subject) ?? { description: "" };
    return { name, about, schema: orLoosely(subject, name, strict).schema, strict, sentAs: "tool" };
  },
};

/** Where OpenAI's helpers refuse a schema, the Agents SDK writes a simpler one, in a way that changes between releases. */
function orLoosely(subject: Subject, name: string, strict: boolean): { schema: Draft; strict: boolean } {
  try {
    return { schema: scriptSchema(subject, openAiZod(name)), strict };
  } catch (error) {
    if (!(error instanceof Problem && error.cause instanceof StrictModeError)) throw error;
    const message =
      "The Agents SDK simplifies a schema with optional fields or a record, and Burnish sends it whole. Use .nullable() to have both send the same.";
    notice(subject.body, subject.reading, message);
    return { schema: scriptSchema(subject), strict: false };
  }
}
