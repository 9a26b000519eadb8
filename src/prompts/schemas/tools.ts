import { isJsonSchema } from "./json-schema";
import {
  entryOf,
  lastNameOf,
  resolve,
  type SchemaExpr,
  type SchemaExprOf,
  type SchemaTree,
  textOf,
} from "./syntax/tree";
import { isZod } from "./zod/descriptions";

export interface DeclaredTool {
  /** The name that the model sees, where the definition states one. */
  name: string | undefined;
  description: SchemaExpr | undefined;
  /** A schema, or a Python function whose parameters make one. */
  parameters: SchemaExpr | undefined;
}

export const PARAMETERS: readonly string[] = [
  "input_schema",
  "inputSchema",
  "args_schema",
  "parameters",
  "parameters_json_schema",
  "parametersJsonSchema",
  "params_json_schema",
  "schema",
];
const MAKERS =
  /^(tool|(dynamic|create|define|register|Dynamic|Structured|DynamicStructured|Function)?Tool|from_function)$/;
export const DECORATORS: RegExp = /^(tool|function_tool|tool_plain|beta_tool)$/;
const CONVERTERS = /^(toJSONSchema|zodToJsonSchema|jsonSchema|zodSchema|model_json_schema)$/;

/** Reads a tool's definition, or OpenAI's `{ name, schema }` of a response format, which has the same parts. */
export function toolOf(expr: SchemaExpr, tree: SchemaTree): DeclaredTool | undefined {
  if (expr.kind === "function") return decoratedTool(expr, tree);
  if (expr.kind === "call") return MAKERS.test(lastNameOf(expr)) ? madeTool(expr, tree) : undefined;
  if (expr.kind !== "map") return undefined;
  const declared = textOf(entryOf(expr, "type")) === "function";
  const settings = (declared && entryOf(expr, "function")) || expr;
  // An OpenAPI parameter also has a name and a schema.
  if (!entryOf(settings, "name") || entryOf(settings, "in")) return undefined;
  const tool = fromSettings(settings, tree);
  if (declared ? !entryOf(settings, "arguments") : entryOf(expr, "input_schema", "inputSchema")) return tool;
  const schema = tool.parameters && resolve(tool.parameters, tree);
  const converted = tool.parameters !== entryOf(settings, ...PARAMETERS);
  return schema && (converted || isJsonSchema(schema) || isZod(schema, tree)) ? tool : undefined;
}

function fromSettings(settings: SchemaExpr | undefined, tree: SchemaTree): DeclaredTool {
  const name = entryOf(settings, "name", "name_override", "id");
  const parameters = entryOf(settings, ...PARAMETERS);
  return {
    name: name && textOf(resolve(name, tree)),
    description: entryOf(settings, "description", "description_override"),
    parameters: parameters && unconverted(parameters),
  };
}

/** The schema inside a call that only turns it into JSON Schema. */
export function unconverted(expr: SchemaExpr): SchemaExpr {
  if (expr.kind === "member" && expr.name === "shape") return expr.of;
  if (expr.kind !== "call" || !CONVERTERS.test(lastNameOf(expr))) return expr;
  return expr.items[0] ?? (expr.of.kind === "member" ? expr.of.of : expr);
}

function madeTool(call: SchemaExprOf<"call">, tree: SchemaTree): DeclaredTool | undefined {
  const [first, second, third] = call.items;
  const settings = [call, ...call.items].find((item) => {
    const description = entryOf(item, "description");
    return description ? !isZod(description, tree) : entryOf(item, "inputSchema", "args_schema", "parameters");
  });
  const name = first && textOf(resolve(first, tree));
  if (settings) {
    const tool = fromSettings(settings, tree);
    return { ...tool, name: tool.name ?? name };
  }
  // MCP's `server.tool(name, description?, parameters?, handler)`.
  if (name === undefined || !second || !third) return undefined;
  const hasDescription = resolve(second, tree).kind === "text";
  const parameters = hasDescription ? (call.items.length > 3 ? third : undefined) : second;
  return { name, description: hasDescription ? second : undefined, parameters: parameters && unconverted(parameters) };
}

function decoratedTool(expr: SchemaExprOf<"function">, tree: SchemaTree): DeclaredTool | undefined {
  const decorator = expr.decorators.find((candidate) => DECORATORS.test(lastNameOf(candidate)));
  if (!decorator) return undefined;
  const { name, description, parameters } = fromSettings(decorator, tree);
  const given = decorator.kind === "call" ? textOf(decorator.items[0]) : undefined;
  return { name: name ?? given ?? expr.name, description: description ?? expr.doc, parameters: parameters ?? expr };
}
