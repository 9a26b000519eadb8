import path from "node:path";
import { isObject, type Json, type JsonObject } from "../../base/json";
import { Problem } from "../../base/problem";
import { formatAt, toolAt, type Wire, type WireSource } from "../../prompts/schemas/wire";
import { byDefault, isNothing, isText, known, knownText, settled, usualBranch } from "../known";
import type { Converter } from "../request/convert";
import { type Formula, fixed } from "../request/formula";
import { elementsOf, pick } from "../tracer/guards";
import type { Tracer } from "../tracer/tracer";
import { nameOf, type Site, unknown, type Value } from "../values";
import { handoffOf } from "./handoffs";
import { type Options, take } from "./options";
import type { Sdk } from "./table";

/** A call's response format and tools. */
export interface Structure {
  /** `{ name, description, schema, strict }`. */
  format?: Formula;
  /** Where the format is defined. */
  formatSite?: Site;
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
];

export async function structureOf(
  tracer: Tracer,
  options: Options,
  sdk: Sdk | undefined,
  { formula, notices }: Converter,
): Promise<Structure> {
  const structure: Structure = { tools: [], toolFiles: [], extra: {} };

  /** A schema or a tool is sent for every case or for none, so a choice among them is named. */
  function usual(value: Value | undefined, what: string): Value | undefined {
    const own = value && settled(value, tracer.guards);
    if (own?.kind === "choice" && own.yes !== own.test)
      notices.add(`The code chooses the call's ${what} at run time. Burnish takes what its defaults give.`);
    return own && pick(tracer, usualBranch(own));
  }

  async function wireOf(
    read: typeof formatAt,
    site: Site | undefined,
    what: string,
    more: Partial<WireSource>,
  ): Promise<Wire | undefined> {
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
      Object.assign(structure.extra, wire.extra);
      return wire;
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      notices.add(`The call's ${what}${site ? ` in ${path.basename(site.file)}` : ""} is not sent. ${error.reason}`);
      return undefined;
    }
  }

  /** The schema with each description as the piece that it is, so that a candidate's text and a case's values go in. */
  function formulaOf({ name, description, schema, strict, descriptions }: Wire, as: "schema" | "parameters"): Formula {
    const pieces = new Map(
      descriptions.flatMap(({ found: { slot }, file, pointers }) => {
        const holes = slot.interpolations.map(({ expression }) => unknown(expression));
        const piece = tracer.seen.pieces.get(`${file}:${slot.start}`) ?? { kind: "piece", file, slot, holes };
        return pointers.map((pointer) => [pointer.join("/"), formula({ ...piece, slot })] as const);
      }),
    );
    const convert = (json: Json, at: string): Formula => {
      if (![...pieces.keys()].some((pointer) => pointer.startsWith(`${at}/`))) return pieces.get(at) ?? fixed(json);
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
      entries: [["name", fixed(name)], ...described, [as, convert(schema, "schema")], ["strict", fixed(strict)]],
    };
  }

  async function addFormat(given: Value): Promise<void> {
    const { value, name } = unwrapped(tracer, given);
    const literal = value.kind === "mapping" ? known(value, byDefault) : undefined;
    const type = value.kind === "mapping" ? knownText(value.entries.get("type")) : knownText(value);
    structure.jsonObject = type === "json_object" || type === "json" || type === "no-schema";
    const isFreeText =
      type === "text" || isText(value) || (value.kind === "unknown" && /^(?:str|text)$/.test(nameOf(value)));
    if (structure.jsonObject || isFreeText) return;
    const [method, strict] = [
      knownText(take(options, "method", "mode")),
      known(take(options, "strict", "structured_outputs")),
    ];
    if (value.kind === "mapping" && isObject(literal) && type === "json_schema") {
      structure.format = formula(pick(tracer, value.entries.get("json_schema") ?? value));
      structure.formatSite = value.site;
      return;
    }
    const called =
      name ?? knownText(sdk?.schemas === "langchain" ? options.values.get("name") : take(options, "schema_name"));
    const site = siteOf(value);
    const wire = await wireOf(formatAt, site, "response format", {
      name: called,
      method,
      strict: typeof strict === "boolean" ? strict : undefined,
    });
    if (!wire) return;
    structure.formatSite = site;
    if (wire.sentAs === "response_format") structure.format = formulaOf(wire, "schema");
    else if (wire.sentAs === "json_object") structure.jsonObject = true;
    else {
      structure.answerTool = wire.name;
      structure.tools.push(formulaOf(wire, "parameters"));
    }
  }

  async function addTool(given: Value, name?: string): Promise<void> {
    const { value } = unwrapped(tracer, given);
    if (isNothing(value)) return;
    const type = value.kind === "mapping" ? knownText(value.entries.get("type")) : undefined;
    if (type !== undefined && type !== "function" && value.kind === "mapping" && !value.entries.has("input_schema")) {
      notices.add(`The call's tool ${type} is the provider's own, and is not sent.`);
      return;
    }
    const site = siteOf(value);
    const isLiteral =
      value.kind === "mapping" && name === undefined && known(value, () => "") !== undefined && !holdsCall(value);
    const wire = isLiteral
      ? undefined
      : await wireOf(
          toolAt,
          site,
          `tool${name ? ` ${name}` : value.kind === "unknown" ? ` ${value.label.slice(0, 40)}` : ""}`,
          { name },
        );
    if (!isLiteral && !wire) return;
    structure.tools.push(wire ? formulaOf(wire, "parameters") : formula(value));
    if (site) structure.toolFiles.push(site.file);
  }

  const tools = usual(take(options, "tools"), "tools");
  const active = known(usual(take(options, "active_tools", "experimental_active_tools"), "tools"));
  if (tools?.kind === "mapping") {
    for (const [name, tool] of tools.entries)
      if (!Array.isArray(active) || active.includes(name)) await addTool(tool, name);
    if (tools.rest.length > 0) notices.add("The call may get further tools at run time, which are not sent.");
  } else
    for (const tool of tools ? elementsOf(tracer, tools) : [])
      await addTool(tool.kind === "each" ? unknown(labelOf(tool.over)) : (usual(tool, "tools") ?? tool));
  for (const { method, closure } of options.objects.flatMap(({ decorated = [] }) => decorated))
    if (/^tool/.test(method)) await addTool(closure);
  for (const handoff of elementsOf(tracer, usual(take(options, "handoffs"), "handoffs") ?? { kind: "absent" })) {
    const tool = handoffOf(tracer, handoff);
    if (tool) structure.tools.push(fixed(tool));
    else notices.add("The agent has a handoff that is made at run time, which is not sent.");
  }

  const format = FORMAT_KEYS.map((key) => usual(take(options, key), "response format")).filter(
    (value) => value && !isNothing(value),
  );
  const [schema] = format.toSorted((a, b) => Number(a && isText(a)) - Number(b && isText(b)));
  if (format.some((value) => knownText(value) === "array" || knownText(value) === "enum"))
    notices.add("The SDK wraps the call's schema for a list or a label, which Burnish does not.");
  if (schema) await addFormat(schema);
  const choice =
    known(usual(take(options, "tool_choice"), "choice of tool"), byDefault) ??
    (sdk?.schemas === "ai-sdk" ? "auto" : undefined);
  if (choice && structure.tools.length > 0) structure.extra.tool_choice ??= toolChoiceOf(choice);
  return structure;
}

function labelOf(value: Value): string {
  return value.kind === "unknown" ? value.label : "list";
}

function holdsCall(value: Value): boolean {
  if (value.kind === "mapping") return [...value.entries.values()].some(holdsCall);
  return value.kind === "list" ? value.items.some(holdsCall) : value.kind === "unknown" && !value.usual;
}

function siteOf(value: Value): Site | undefined {
  if (value.kind === "class" || value.kind === "closure") return { file: value.scope.file, start: value.node.start };
  return value.kind === "mapping" || (value.kind === "unknown" && value.library) ? value.site : undefined;
}

/** The schema or the function inside a helper such as `zodResponseFormat(schema, name)` or `Output.object({ schema })`. */
function unwrapped(tracer: Tracer, given: Value): { value: Value; name?: string } {
  const value = pick(tracer, given);
  if (value.kind !== "unknown" || !value.args) return { value };
  const {
    items: [first, second],
    named,
  } = value.args;
  if (nameOf(value) === "object" && value.library === "ai" && first?.kind === "mapping")
    return { ...unwrapped(tracer, first.entries.get("schema") ?? first), name: knownText(first.entries.get("name")) };
  const isHelper =
    /^(?:zod(?:Response|Text|Output)Format|zodSchema|jsonSchema|(?:pydantic_)?function_tool|Tool|(?:Tool|Native)Output|(?:Tool|Provider)Strategy|AgentOutputSchema)$/.test(
      nameOf(value),
    );
  return isHelper && first
    ? { value: pick(tracer, first), name: knownText(second ?? named.entries.get("name")) }
    : { value };
}

function toolChoiceOf(choice: Json): Json {
  const type = isObject(choice) ? choice.type : choice;
  if (type === "any") return "required";
  if (type === "auto" || type === "none" || type === "required") return type;
  const name = isObject(choice) ? (choice.name ?? choice.toolName) : choice;
  return name === undefined ? choice : { type: "function", function: { name } };
}
