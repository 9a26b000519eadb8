import { isJsonSchema } from "./json-schema";
import { entryOf, type Outline, resolve, type Term, type TermOf, textOf, wordOf } from "./term";
import { isZod } from "./zod/descriptions";

export interface Tool {
  /** The name that the model sees, where the definition states one. */
  name: string | undefined;
  description: Term | undefined;
  /** A schema, or a Python function whose parameters make one. */
  parameters: Term | undefined;
}

export const PARAMETERS: readonly string[] = [
  "input_schema",
  "inputSchema",
  "args_schema",
  "parameters",
  "params_json_schema",
  "schema",
];
const MAKERS =
  /^(tool|(dynamic|create|define|register|Dynamic|Structured|DynamicStructured|Function)?Tool|from_function)$/;
export const DECORATORS: RegExp = /^(tool|function_tool|tool_plain|beta_tool)$/;
const CONVERTERS = /^(toJSONSchema|zodToJsonSchema|jsonSchema|zodSchema|model_json_schema)$/;

/** Reads a tool's definition, or OpenAI's `{ name, schema }` of a response format, which has the same parts. */
export function toolOf(term: Term, outline: Outline): Tool | undefined {
  if (term.kind === "function") return decoratedTool(term, outline);
  if (term.kind === "call") return MAKERS.test(wordOf(term)) ? madeTool(term, outline) : undefined;
  if (term.kind !== "map") return undefined;
  const declared = textOf(entryOf(term, "type")) === "function";
  const settings = (declared && entryOf(term, "function")) || term;
  // An OpenAPI parameter also has a name and a schema.
  if (!entryOf(settings, "name") || entryOf(settings, "in")) return undefined;
  const tool = fromSettings(settings, outline);
  if (declared ? !entryOf(settings, "arguments") : entryOf(term, "input_schema", "inputSchema")) return tool;
  const schema = tool.parameters && resolve(tool.parameters, outline);
  const converted = tool.parameters !== entryOf(settings, ...PARAMETERS);
  return schema && (converted || isJsonSchema(schema) || isZod(schema, outline)) ? tool : undefined;
}

function fromSettings(settings: Term | undefined, outline: Outline): Tool {
  const name = entryOf(settings, "name", "name_override", "id");
  const parameters = entryOf(settings, ...PARAMETERS);
  return {
    name: name && textOf(resolve(name, outline)),
    description: entryOf(settings, "description", "description_override"),
    parameters: parameters && unconverted(parameters),
  };
}

/** The schema inside a call that only turns it into JSON Schema. */
export function unconverted(term: Term): Term {
  if (term.kind === "member" && term.name === "shape") return term.of;
  if (term.kind !== "call" || !CONVERTERS.test(wordOf(term))) return term;
  return term.items[0] ?? (term.of.kind === "member" ? term.of.of : term);
}

function madeTool(call: TermOf<"call">, outline: Outline): Tool | undefined {
  const [first, second, third] = call.items;
  const settings = [call, ...call.items].find((item) => {
    const description = entryOf(item, "description");
    return description ? !isZod(description, outline) : entryOf(item, "inputSchema", "args_schema", "parameters");
  });
  const name = first && textOf(resolve(first, outline));
  if (settings) {
    const tool = fromSettings(settings, outline);
    return { ...tool, name: tool.name ?? name };
  }
  // MCP's `server.tool(name, description?, parameters?, handler)`.
  if (name === undefined || !second || !third) return undefined;
  const described = resolve(second, outline).kind === "text";
  const parameters = described ? (call.items.length > 3 ? third : undefined) : second;
  return { name, description: described ? second : undefined, parameters: parameters && unconverted(parameters) };
}

function decoratedTool(term: TermOf<"function">, outline: Outline): Tool | undefined {
  const decorator = term.decorators.find((candidate) => DECORATORS.test(wordOf(candidate)));
  if (!decorator) return undefined;
  const { name, description, parameters } = fromSettings(decorator, outline);
  const given = decorator.kind === "call" ? textOf(decorator.items[0]) : undefined;
  return { name: name ?? given ?? term.name, description: description ?? term.doc, parameters: parameters ?? term };
}
