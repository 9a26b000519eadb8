import { asText, isObject, type Json, type JsonObject, parseExactJson, parseJson } from "../../base/json";
import type { Case } from "../../cases/case";
import { NO_SUCH_TOOL } from "../../cases/case";
import type { Texts } from "../../prompts/part";
import { type Placed, withDescriptions } from "../../prompts/schemas/fill";
import type { ToolUse } from "../../providers/answer";
import type { ToolSpec } from "../../providers/provider";
import type { ToolCall } from "../../runs/events";
import { perRun, type ResourceScope } from "../resource-scope";

/** The columns in which a case limits the tools on offer, and gives mock results for them. */
export const OFFERED = "tools";
export const MOCKS = "mocks";

/** A tool as its file defines it. */
export interface ToolDefinition {
  spec: ToolSpec;
  /** Where each optimized description goes in the tool's parameters. The tool's own description is at their root. */
  descriptions: readonly Placed[];
}

/**
 * A process that runs the user's tools. Each case gets its own process, so that no case sees state that another left.
 */
export interface ToolProcess {
  /** Lists the tools, where the process knows them better than their source does, as an MCP server does. */
  list?(signal: AbortSignal): Promise<ToolSpec[]>;
  /** Runs a tool. `undefined` if the tool has no code. An error that the tool throws becomes its result. */
  call(name: string, args: JsonObject, signal: AbortSignal): Promise<Json | undefined>;
  /** Calls the `setup` or `state` function, which the model never calls. Throws if the call fails. */
  consult(name: string, values: JsonObject | undefined, signal: AbortSignal): Promise<Json>;
  close(): void;
}

export interface ToolboxConfig {
  definitions: readonly ToolDefinition[];
  start?(resources: ResourceScope): ToolProcess;
  /** Whether to ask the process for the list of tools, rather than rely on `definitions`. */
  lists: boolean;
  timeoutSeconds: number;
  /** The function that gets the case before any tool runs. `state` names the function that gives the final state. */
  setup?: string;
  state?: string;
}

/** The tools of one case. */
export interface ToolSession {
  specs: ToolSpec[];
  used: ToolUse[];
  use(call: ToolCall): Promise<ToolUse>;
  state(): Promise<Json | undefined>;
  close(): void;
}

/** A suite's tools, which are opened again for each case. */
export interface Toolbox {
  /** The tools on offer for a case, as far as they are known without running any code. */
  specs(texts: Texts, on: Case): ToolSpec[];
  open(texts: Texts, on: Case, resources: ResourceScope): Promise<ToolSession>;
}

/** The result of a tool that has neither code nor a mock. */
const UNANSWERED = "Done.";
/** A longer tool result is cut, since it would crowd out the rest of the context. */
const MOST_CHARACTERS = 100_000;

/** The tools that a case offers: a list, a list as JSON text, or names separated by commas. `undefined` means all tools. */
export function offeredIn({ values }: Pick<Case, "values">): string[] | undefined {
  const cell = values[OFFERED] ?? "";
  const list = typeof cell === "string" ? (parseJson(cell) ?? (cell.trim() ? cell.split(",") : undefined)) : cell;
  return Array.isArray(list) ? list.map((name) => asText(name).trim()) : undefined;
}

/** A case's mock results, by tool. `undefined` if the cell is not a map. */
export function mocksIn({ values }: Pick<Case, "values">): JsonObject | undefined {
  const cell = values[MOCKS] || {};
  const mocks = typeof cell === "string" ? parseJson(cell) : cell;
  return isObject(mocks) ? mocks : undefined;
}

export function toolboxOf(config: ToolboxConfig): Toolbox {
  const { definitions, start, timeoutSeconds } = config;
  const offered = (specs: readonly ToolSpec[], texts: Texts, on: Case): ToolSpec[] =>
    specs
      .filter(({ name }) => name !== config.setup && name !== config.state && (offeredIn(on)?.includes(name) ?? true))
      .map((spec) =>
        described(
          spec,
          definitions.find((each) => each.spec.name === spec.name),
          texts,
          on,
        ),
      );
  const defined = definitions.map(({ spec }) => spec);
  const listed = perRun(async (resources) => {
    const runner = config.lists ? start?.(resources) : undefined;
    const list = runner?.list?.bind(runner);
    return list ? resources.guard("The MCP server", timeoutSeconds, list).finally(() => runner?.close()) : defined;
  });
  return {
    specs: (texts, on) => offered(defined, texts, on),
    open: async (texts, on, resources) => sessionOf(offered(await listed(resources), texts, on), on, config, resources),
  };
}

function described(spec: ToolSpec, definition: ToolDefinition | undefined, texts: Texts, { values }: Case): ToolSpec {
  const whole = { ...spec.parameters, description: spec.description };
  const { description = "", ...parameters } = withDescriptions(whole, definition?.descriptions ?? [], texts, values);
  return { ...spec, description: asText(description), parameters };
}

function sessionOf(specs: ToolSpec[], on: Case, config: ToolboxConfig, resources: ResourceScope): ToolSession {
  const { start, setup, state, timeoutSeconds } = config;
  const mocks = mocksIn(on) ?? {};
  const used: ToolUse[] = [];
  let runner: ToolProcess | undefined;
  const withRunner = async <T>(
    name: string,
    work: (runner: ToolProcess, signal: AbortSignal) => Promise<T>,
  ): Promise<T | undefined> => {
    const fresh = runner === undefined;
    runner ??= start?.(resources);
    const own = runner;
    if (!own) return undefined;
    if (fresh && setup)
      await resources.guard(`"${setup}"`, timeoutSeconds, (signal) => own.consult(setup, on.values, signal));
    return resources.guard(name, timeoutSeconds, (signal) => work(own, signal));
  };
  const resultOf = async (name: string, args: Json): Promise<Json> => {
    const names = specs.map((spec) => spec.name);
    if (!names.includes(name)) return `${NO_SUCH_TOOL} "${name}". There are: ${names.join(", ")}.`;
    if (!isObject(args)) return "Error: the arguments are not a JSON object.";
    if (Object.hasOwn(mocks, name)) return mocks[name] ?? null;
    const result = await withRunner(`The tool ${name}`, (own, signal) => own.call(name, args, signal));
    if (result === undefined && start)
      resources.notify(
        `The tool ${name} has no code that Burnish can call. Where a case has no mock of it, it answers "${UNANSWERED}"`,
      );
    return result === undefined ? UNANSWERED : result;
  };
  return {
    specs,
    used,
    async use({ name, args: written }) {
      const args = parseJson(written.trim() || "{}") ?? written;
      const use = {
        name,
        args: parseExactJson(written) ?? args,
        result: resources.clean(asText(await resultOf(name, args)), 16).slice(0, MOST_CHARACTERS),
      };
      used.push(use);
      return use;
    },
    state: async () =>
      state ? withRunner(`"${state}"`, (own, signal) => own.consult(state, undefined, signal)) : undefined,
    close: () => runner?.close(),
  };
}
