import { isObject } from "../../../base/json";
import { dedent } from "../../source-code/python-builtins";
import { parseAsLangChain } from "../pydantic/docstrings";
import { isNull } from "../pydantic/settings";
import { addNotice, type MarkedSchema } from "../reading";
import { textOf } from "../syntax/tree";
import { openAiPython } from "./openai";
import { docOf, fromDocstring, pythonSchema, rawDocstring, withParameterTexts } from "./python-schemas";
import { forcing, JSON_MODE, type SchemaSerializer } from "./serializer";
import { descriptionOf, keysOf, mapAll, mapInner, referent, without } from "./transforms";
import { givenDescription, nameOf, setting, type UserSchema } from "./user-schema";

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
export const langChainPython: SchemaSerializer = {
  format: (userSchema, options) => {
    const { method = "json_schema", strict } = options;
    if (method === "json_mode") return JSON_MODE;
    if (method === "json_schema" && userSchema.form === "model") return openAiPython.format(userSchema, options);
    const tool = langChainPython.tool(userSchema, options);
    return method === "json_schema"
      ? { ...tool, strict: strict ?? false, sentAs: "response_format" }
      : { ...tool, extra: { parallel_tool_calls: false, ...forcing(tool.name) } };
  },
  tool: (userSchema, { name, strict }) => {
    const { about, schema: whole } = userSchema.holder ? ofTool(userSchema) : ofPlain(userSchema);
    const own = typeof whole.title === "string" && !userSchema.code ? whole.title : undefined;
    const bare = without(whole, "title", "description");
    const schema = userSchema.form === "json" ? bare : withoutTitles(bare);
    return {
      name: nameOf(userSchema, name ?? own),
      about: about ?? descriptionOf(whole) ?? (userSchema.form === "json" ? undefined : { description: "" }),
      schema: strict ? closed(schema) : schema,
      strict: strict ?? null,
      sentAs: "tool",
    };
  },
};

interface Read {
  about?: MarkedSchema;
  schema: MarkedSchema;
}

/** Reads a `@tool` or a `StructuredTool`. The docstring is sent whole, unless `parse_docstring` is set. */
function ofTool(userSchema: UserSchema): Read {
  const given = givenDescription(userSchema);
  if (setting(userSchema, "parse_docstring") === true) {
    const { about, schema } = ofPlain(userSchema);
    return { about: given ?? about, schema };
  }
  const doc = given ? undefined : docOf(userSchema.code);
  const about = given ?? (doc && fromDocstring(dedent(rawDocstring(doc, userSchema.context) ?? "").trim(), doc));
  return { about, schema: inlined(pythonSchema(userSchema, { bareTexts: true })) };
}

function ofPlain(userSchema: UserSchema): Read {
  const { form, body } = userSchema;
  const schema = pythonSchema(userSchema, {
    bareTexts: true,
    byPosition: form === "typed-dict",
    plainFields: form === "dataclass",
  });
  if (form === "json") return { schema };
  if (form === "model") return { schema: inlined(schema) };
  const doc = docOf(body);
  const { description, parameters } = parseAsLangChain(textOf(doc) ?? impliedDocstring(userSchema));
  const withTexts = withParameterTexts(schema, parameters, { doc, overrule: true });
  return {
    about: fromDocstring(description, doc),
    schema: inlined(form === "typed-dict" ? asPydantic1(withTexts) : withTexts),
  };
}

/**
 * The docstring that Python gives a class that has none: `dict`'s for a `TypedDict`, and the signature for a dataclass.
 */
function impliedDocstring({ form, body, context }: UserSchema): string {
  if (form === "typed-dict") return DICT_DOC;
  if (form !== "dataclass" || body.kind !== "class") return "";
  if (
    body.bases.length > 0 ||
    body.fields.some(
      ({ type, value }) => value || !/^(str|int|float|bool)$/.test(type?.kind === "name" ? type.name : ""),
    )
  )
    addNotice(
      body,
      context,
      `${body.name} is described by its signature, which Python may write differently. Give it a docstring.`,
    );
  const fields = body.fields.map(
    ({ name, type }) => `${name}: ${context.tree.source.slice(type?.start ?? 0, type?.end ?? 0)}`,
  );
  return `${body.name}(${fields.join(", ")})`;
}

/** LangChain reads a `TypedDict` with Pydantic 1, which has no null and no constant. */
function asPydantic1(root: MarkedSchema): MarkedSchema {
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

/** Copies each definition to where it is used. A recursive reference becomes a schema that accepts anything. */
function inlined(root: MarkedSchema): MarkedSchema {
  const visit = (schema: MarkedSchema, open: readonly MarkedSchema[]): MarkedSchema => {
    const target = referent(schema, root);
    const own = mapInner(without(schema, "$defs", ...(target ? ["$ref"] : [])), (inner) => visit(inner, open));
    return target && !open.includes(target) ? { ...visit(target, [...open, target]), ...own } : own;
  };
  return visit(root, []);
}

/** Removes titles, except those inside a list, such as a union's options. */
function withoutTitles(schema: MarkedSchema): MarkedSchema {
  return mapAll(
    schema,
    (each) => without(each, "title"),
    /^(properties|patternProperties|items|additionalProperties|propertyNames)$/,
  );
}

function closed(root: MarkedSchema): MarkedSchema {
  const close = (schema: MarkedSchema): MarkedSchema => {
    const required = keysOf(schema.properties);
    const isRecord = ["properties", "required", "additionalProperties"].some((key) => key in schema);
    return isRecord ? { ...schema, ...(required.length > 0 && { required }), additionalProperties: false } : schema;
  };
  return mapAll(root, close, /^(properties|items|anyOf|allOf|\$defs|definitions)$/);
}
