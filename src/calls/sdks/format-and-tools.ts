import path from "node:path";
import { isObject, type Json, type JsonObject } from "../../base/json";
import { Problem } from "../../base/problem";
import { excerptOf } from "../../base/text/wording";
import { formatAt, toolAt, type WireSchema, type WireSource } from "../../prompts/schemas/wire";
import type { ExprBuilder } from "../request/build";
import { constantExpr, type Formula } from "../request/formula";
import { elementsOf, pickBranch } from "../tracer/guards";
import type { Tracer } from "../tracer/tracer";
import { nameOf, type SourcePosition, type SymbolicValue, unknown } from "../values";
import { byDefault, defaultBranch, isNothing, isText, narrowed, staticText, staticValue } from "../values/static";
import { asDeclared, declarationsIn, geminiToolChoiceOf } from "./gemini";
import { handoffOf } from "./handoffs";
import { type CallOptions, take } from "./options";
import type { SdkSpec } from "./table";

/** A call's response format and tools. */
export interface FormatAndTools {
  /** The response format, as `{ name, description, schema, strict }`. */
  format?: Formula;
  /** Where the format is defined. */
  formatSite?: SourcePosition;
  jsonObject?: boolean;
  /** Each is `{ name, description, parameters, strict }`, or the same as its SDK spells it. */
  tools: Formula[];
  toolFiles: string[];
  /** The tool whose arguments are the answer, where the SDK sends the schema as one. */
  answerTool?: string;
  extra: JsonObject;
}

const FORMAT_KEYS = [
  "response_format",
  "schema",
  "output_type",
  "result_type",
  "text_format",
  "response_model",
  "output",
  "experimental_output",
  "format",
  "output_format",
  "response_schema",
  "response_json_schema",
];

export async function formatAndToolsOf(
  tracer: Tracer,
  options: CallOptions,
  sdk: SdkSpec | undefined,
  { exprOf, notices }: ExprBuilder,
): Promise<FormatAndTools> {
  const formatAndTools: FormatAndTools = { tools: [], toolFiles: [], extra: {} };

  /** A schema or a tool cannot vary by case, so of a choice this takes the default branch, and adds a notice. */
  function branchByDefault(value: SymbolicValue | undefined, what: string): SymbolicValue | undefined {
    const own = value && narrowed(value, tracer.guards);
    if (own?.kind === "choice" && own.yes !== own.test)
      notices.add(`The code chooses the call's ${what} at run time. Burnish takes what its defaults give.`);
    return own && pickBranch(tracer, defaultBranch(own));
  }

  async function wireOf(
    read: typeof formatAt,
    site: SourcePosition | undefined,
    what: string,
    more: Partial<WireSource>,
  ): Promise<WireSchema | undefined> {
    try {
      if (!site) throw new Problem("It is made at run time.");
      const { project } = tracer;
      const source = project.read(site.file) ?? "";
      const wire = await read({
        file: site.file,
        source,
        offset: site.start,
        project,
        sdk: sdk?.schemas ?? "openai",
        ...more,
      });
      for (const notice of wire.notices) notices.add(notice.replace(project.root + path.sep, ""));
      Object.assign(formatAndTools.extra, wire.extra);
      return wire;
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      notices.add(`The call's ${what}${site ? ` in ${path.basename(site.file)}` : ""} is not sent. ${error.reason}`);
      return undefined;
    }
  }

  /**
   * A schema in which each description is a source text, so that a candidate's text and a case's values can fill it.
   */
  function wireExpr(
    { name, description, schema, strict, descriptions }: WireSchema,
    as: "schema" | "parameters",
  ): Formula {
    const sourceTexts = new Map(
      descriptions.flatMap(({ found: { slot }, file, pointers }) => {
        const holes = slot.interpolations.map(({ expression }) => unknown(expression));
        const sourceText = tracer.observed.sourceTexts.get(`${file}:${slot.start}`) ?? {
          kind: "sourceText",
          file,
          slot,
          holes,
        };
        return pointers.map((pointer) => [pointer.join("/"), exprOf({ ...sourceText, slot })] as const);
      }),
    );
    const convert = (json: Json, at: string): Formula => {
      if (![...sourceTexts.keys()].some((pointer) => pointer.startsWith(`${at}/`)))
        return sourceTexts.get(at) ?? constantExpr(json);
      if (Array.isArray(json))
        return { kind: "list", items: json.map((item, index) => convert(item, `${at}/${index}`)) };
      return {
        kind: "record",
        entries: Object.entries(json ?? {}).map(([key, item]) => [key, convert(item, `${at}/${key}`)]),
      };
    };
    const described: [string, Formula][] =
      description === undefined ? [] : [["description", convert(description, "description")]];
    return {
      kind: "record",
      entries: [
        ["name", constantExpr(name)],
        ...described,
        [as, convert(schema, "schema")],
        ["strict", constantExpr(strict)],
      ],
    };
  }

  async function addFormat(given: SymbolicValue): Promise<void> {
    const { value, name } = unwrapped(tracer, given);
    const literal = value.kind === "mapping" ? staticValue(value, byDefault) : undefined;
    const type = value.kind === "mapping" ? staticText(value.entries.get("type")) : staticText(value);
    formatAndTools.jsonObject = type === "json_object" || type === "json" || type === "no-schema";
    const isFreeText =
      type === "text" || isText(value) || (value.kind === "unknown" && /^(?:str|text)$/.test(nameOf(value)));
    if (formatAndTools.jsonObject || isFreeText) return;
    const [method, strict] = [
      staticText(take(options, "method", "mode")),
      staticValue(take(options, "strict", "structured_outputs")),
    ];
    if (value.kind === "mapping" && isObject(literal) && type === "json_schema") {
      formatAndTools.format = exprOf(pickBranch(tracer, value.entries.get("json_schema") ?? value));
      formatAndTools.formatSite = value.site;
      return;
    }
    const called =
      name ?? staticText(sdk?.schemas === "langchain" ? options.values.get("name") : take(options, "schema_name"));
    const site = siteOf(value);
    const wire = await wireOf(formatAt, site, "response format", {
      name: called,
      method,
      strict: typeof strict === "boolean" ? strict : undefined,
    });
    if (!wire) return;
    formatAndTools.formatSite = site;
    if (wire.sentAs === "response_format") formatAndTools.format = wireExpr(wire, "schema");
    else if (wire.sentAs === "json_object") formatAndTools.jsonObject = true;
    else {
      formatAndTools.answerTool = wire.name;
      formatAndTools.tools.push(wireExpr(wire, "parameters"));
    }
  }

  async function addTool(given: SymbolicValue, name?: string): Promise<void> {
    const { value } = unwrapped(tracer, given);
    if (isNothing(value)) return;
    const declared = sdk?.api === "gemini" ? declarationsIn(value) : undefined;
    if (declared === null) return void notices.add("The call has a tool of the provider's own, which is not sent.");
    if (declared) {
      for (const each of elementsOf(tracer, declared)) await addTool(asDeclared(each));
      return;
    }
    const type = value.kind === "mapping" ? staticText(value.entries.get("type")) : undefined;
    if (type !== undefined && type !== "function" && value.kind === "mapping" && !value.entries.has("input_schema")) {
      notices.add(`The call's tool ${type} is the provider's own, and is not sent.`);
      return;
    }
    const site = siteOf(value);
    const isLiteral =
      value.kind === "mapping" && name === undefined && staticValue(value, () => "") !== undefined && !holdsCall(value);
    const wire = isLiteral
      ? undefined
      : await wireOf(
          toolAt,
          site,
          `tool${name ? ` ${name}` : value.kind === "unknown" ? ` ${excerptOf(value.label, 40)}` : ""}`,
          { name },
        );
    if (!isLiteral && !wire) return;
    formatAndTools.tools.push(wire ? wireExpr(wire, "parameters") : exprOf(value));
    if (site) formatAndTools.toolFiles.push(site.file);
  }

  const tools = branchByDefault(take(options, "tools"), "tools");
  const active = staticValue(branchByDefault(take(options, "active_tools", "experimental_active_tools"), "tools"));
  if (tools?.kind === "mapping") {
    for (const [name, tool] of tools.entries)
      if (!Array.isArray(active) || active.includes(name)) await addTool(tool, name);
    if (tools.rest.length > 0) notices.add("The call may get further tools at run time, which are not sent.");
  } else
    for (const tool of tools ? elementsOf(tracer, tools) : [])
      await addTool(tool.kind === "each" ? unknown(labelOf(tool.over)) : (branchByDefault(tool, "tools") ?? tool));
  for (const { method, closure } of options.objects.flatMap(({ decorated = [] }) => decorated))
    if (/^tool/.test(method)) await addTool(closure);
  for (const handoff of elementsOf(
    tracer,
    branchByDefault(take(options, "handoffs"), "handoffs") ?? { kind: "absent" },
  )) {
    const tool = handoffOf(tracer, handoff);
    if (tool) formatAndTools.tools.push(constantExpr(tool));
    else notices.add("The agent has a handoff that is made at run time, which is not sent.");
  }

  const ofGemini = sdk?.api === "gemini" ? geminiToolChoiceOf(options) : undefined;
  const format = FORMAT_KEYS.map((key) => branchByDefault(take(options, key), "response format")).filter(
    (value) => value && !isNothing(value),
  );
  const [schema] = format.toSorted((a, b) => Number(a && isText(a)) - Number(b && isText(b)));
  if (format.some((value) => staticText(value) === "array" || staticText(value) === "enum"))
    notices.add("The SDK wraps the call's schema for a list or a label, which Burnish does not.");
  const asksForJson = staticText(take(options, "response_mime_type")) === "application/json";
  if (schema) await addFormat(schema);
  else if (asksForJson) formatAndTools.jsonObject = true;
  const choice =
    staticValue(branchByDefault(take(options, "tool_choice"), "choice of tool"), byDefault) ??
    ofGemini ??
    (sdk?.schemas === "ai-sdk" ? "auto" : undefined);
  if (choice && formatAndTools.tools.length > 0) formatAndTools.extra.tool_choice ??= toolChoiceOf(choice);
  return formatAndTools;
}

function labelOf(value: SymbolicValue): string {
  return value.kind === "unknown" ? value.label : "list";
}

function holdsCall(value: SymbolicValue): boolean {
  if (value.kind === "mapping") return [...value.entries.values()].some(holdsCall);
  return value.kind === "list" ? value.items.some(holdsCall) : value.kind === "unknown" && !value.defaultValue;
}

function siteOf(value: SymbolicValue): SourcePosition | undefined {
  if (value.kind === "class" || value.kind === "closure") return { file: value.scope.file, start: value.node.start };
  return value.kind === "mapping" || (value.kind === "unknown" && value.library) ? value.site : undefined;
}

/** The schema or the function inside a helper such as `zodResponseFormat(schema, name)` or `Output.object({ schema })`. */
function unwrapped(tracer: Tracer, given: SymbolicValue): { value: SymbolicValue; name?: string } {
  const value = pickBranch(tracer, given);
  if (value.kind !== "unknown" || !value.args) return { value };
  const {
    items: [first, second],
    named,
  } = value.args;
  if (nameOf(value) === "object" && value.library === "ai" && first?.kind === "mapping")
    return { ...unwrapped(tracer, first.entries.get("schema") ?? first), name: staticText(first.entries.get("name")) };
  const isHelper =
    /^(?:zod(?:Response|Text|Output)Format|jsonSchemaOutputFormat|zodSchema|jsonSchema|(?:pydantic_)?function_tool|Tool|(?:Tool|Native)Output|(?:Tool|Provider)Strategy|AgentOutputSchema)$/.test(
      nameOf(value),
    );
  return isHelper && first
    ? { value: pickBranch(tracer, first), name: staticText(second ?? named.entries.get("name")) }
    : { value };
}

function toolChoiceOf(choice: Json): Json {
  const type = isObject(choice) ? choice.type : choice;
  if (type === "any") return "required";
  if (type === "auto" || type === "none" || type === "required") return type;
  const name = isObject(choice) ? (choice.name ?? choice.toolName) : choice;
  return name === undefined ? choice : { type: "function", function: { name } };
}
