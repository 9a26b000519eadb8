import { isObject } from "../../../base/json";
import { parseAsLangChain } from "../pydantic/docstrings";
import { isNull } from "../pydantic/settings";
import { type Draft, notice } from "../reading";
import { dedent } from "../source-code/python-builtins";
import { textOf } from "../term";
import { descriptionOf, keysOf, mapAll, mapInner, referent, without } from "./drafts";
import { openAiPython } from "./openai";
import { docOf, fromDocstring, pythonSchema, rawDocstring, withParameterTexts } from "./python-schemas";
import { forcing, JSON_MODE, type Sdk } from "./sdk";
import { givenDescription, nameOf, type Subject, setting } from "./subject";

const DICT_DOC = `dict() -> new empty dictionary
dict(mapping) -> new dictionary initialized from a mapping object's
    (key, value) pairs
dict(iterable) -> new dictionary initialized as if via:
    d = {}
    for k, v in iterable:
        d[k] = v
dict(**kwargs) -> new dictionary initialized with the name=value pairs
    in the keyword argument list.  For example:  dict(one=1, two=2)`;

/** `with_structured_output` and `bind_tools` of `ChatOpenAI`. */
export const langChainPython: Sdk = {
  format: (subject, options) => {
    const { method = "json_schema", strict } = options;
    if (method === "json_mode") return JSON_MODE;
    if (method === "json_schema" && subject.form === "model") return openAiPython.format(subject, options);
    const tool = langChainPython.tool(subject, options);
    return method === "json_schema"
      ? { ...tool, strict: strict ?? false, sentAs: "response_format" }
      : { ...tool, extra: { parallel_tool_calls: false, ...forcing(tool.name) } };
  },
  tool: (subject, { name, strict }) => {
    const { about, schema: whole } = subject.holder ? ofTool(subject) : ofPlain(subject);
    const own = typeof whole.title === "string" && !subject.code ? whole.title : undefined;
    const bare = without(whole, "title", "description");
    const schema = subject.form === "json" ? bare : withoutTitles(bare);
    return {
      name: nameOf(subject, name ?? own),
      about: about ?? descriptionOf(whole) ?? (subject.form === "json" ? undefined : { description: "" }),
      schema: strict ? closed(schema) : schema,
      strict: strict ?? null,
      sentAs: "tool",
    };
  },
};

interface Read {
  about?: Draft;
  schema: Draft;
}

/** What is under `@tool` or in a `StructuredTool`. Its docstring is sent whole, unless it is to be parsed. */
function ofTool(subject: Subject): Read {
  const given = givenDescription(subject);
  if (setting(subject, "parse_docstring") === true) {
    const { about, schema } = ofPlain(subject);
    return { about: given ?? about, schema };
  }
  const doc = given ? undefined : docOf(subject.code);
  const about = given ?? (doc && fromDocstring(dedent(rawDocstring(doc, subject.reading) ?? "").trim(), doc));
  return { about, schema: inlined(pythonSchema(subject, { bareTexts: true })) };
}

function ofPlain(subject: Subject): Read {
  const { form, body } = subject;
  const schema = pythonSchema(subject, {
    bareTexts: true,
    byPosition: form === "typed-dict",
    plainFields: form === "dataclass",
  });
  if (form === "json") return { schema };
  if (form === "model") return { schema: inlined(schema) };
  const doc = docOf(body);
  const { description, parameters } = parseAsLangChain(textOf(doc) ?? impliedDocstring(subject));
  const described = withParameterTexts(schema, parameters, { doc, overrule: true });
  return {
    about: fromDocstring(description, doc),
    schema: inlined(form === "typed-dict" ? asPydantic1(described) : described),
  };
}

/** A class with no docstring still has one in Python: a `TypedDict` that of `dict`, and a dataclass its signature. */
function impliedDocstring({ form, body, reading }: Subject): string {
  if (form === "typed-dict") return DICT_DOC;
  if (form !== "dataclass" || body.kind !== "class") return "";
  if (
    body.bases.length > 0 ||
    body.fields.some(
      ({ type, value }) => value || !/^(str|int|float|bool)$/.test(type?.kind === "name" ? type.name : ""),
    )
  )
    notice(
      body,
      reading,
      `${body.name} is described by its signature, which Python may spell otherwise. Give it a docstring.`,
    );
  const fields = body.fields.map(
    ({ name, type }) => `${name}: ${reading.outline.source.slice(type?.start ?? 0, type?.end ?? 0)}`,
  );
  return `${body.name}(${fields.join(", ")})`;
}

/** LangChain reads a `TypedDict` with Pydantic 1, which has no null and no constant. */
function asPydantic1(root: Draft): Draft {
  return mapAll(root, (schema) => {
    const { anyOf, $ref, const: only } = schema;
    const [first, ...others] = Array.isArray(anyOf) ? anyOf.filter((option) => !isNull(option)) : [];
    const bare = without(schema, "anyOf", "const", ...(schema.default === null ? ["default"] : []));
    if (bare.properties) return { ...bare, description: bare.description ?? DICT_DOC };
    if (only !== undefined) return { ...bare, enum: [only] };
    if (isObject(first)) return others.length > 0 ? { ...bare, anyOf: [first, ...others] } : { ...bare, ...first };
    return $ref && Object.keys(bare).length > 1 ? { ...without(bare, "$ref"), allOf: [{ $ref }] } : bare;
  });
}

/** Copies each definition to where it is used. Inside itself, a definition stands for anything. */
function inlined(root: Draft): Draft {
  const visit = (schema: Draft, open: readonly Draft[]): Draft => {
    const target = referent(schema, root);
    const own = mapInner(without(schema, "$defs", ...(target ? ["$ref"] : [])), (inner) => visit(inner, open));
    return target && !open.includes(target) ? { ...visit(target, [...open, target]), ...own } : own;
  };
  return visit(root, []);
}

/** Titles inside a list, such as a union's options, stay. */
function withoutTitles(schema: Draft): Draft {
  return mapAll(
    schema,
    (each) => without(each, "title"),
    /^(properties|patternProperties|items|additionalProperties|propertyNames)$/,
  );
}

function closed(root: Draft): Draft {
  const close = (schema: Draft): Draft => {
    const required = keysOf(schema.properties);
    const isRecord = ["properties", "required", "additionalProperties"].some((key) => key in schema);
    return isRecord ? { ...schema, ...(required.length > 0 && { required }), additionalProperties: false } : schema;
  };
  return mapAll(root, close, /^(properties|items|anyOf|allOf|\$defs|definitions)$/);
}
