import { asText, isObject, type Json, type JsonObject, parseJson } from "../../base/json";
import type { Case } from "../../cases/case";
import type { ToolUse } from "../../models/answer";
import type { ToolSpec } from "../../models/provider";
import type { Texts } from "../../prompts/part";
import { type Placed, withDescriptions } from "../../prompts/schemas/fill";
import type { ToolCall } from "../../runs/events";
import { perRun, type Workshop } from "../workshop";

/** The columns in which a case offers only some tools, and gives results of its own. */
export const OFFERED = "tools";
export const MOCKS = "mocks";

/** A tool as its file defines it. */
export interface Definition {
  spec: ToolSpec;
  /** Where each optimized description stands in its parameters. Its own is at their root. */
  descriptions: readonly Placed[];
}

/** A process with the user's tools in it. Each case gets its own, so that none finds what another left. */
export interface Runner {
  /** Where the process is the authority on them. */
  list?(signal: AbortSignal): Promise<ToolSpec[]>;
  /** `undefined` if it has no such code. What a tool throws is its result. */
  call(name: string, args: JsonObject, signal: AbortSignal): Promise<Json | undefined>;
  /** For `setup` and `state`, which no model calls. Throws if that fails. */
  consult(name: string, values: JsonObject | undefined, signal: AbortSignal): Promise<Json>;
  close(): void;
}

export interface ToolShape {
  definitions: readonly Definition[];
  start?(workshop: Workshop): Runner;
  /** The runner knows the tools better than their definitions do. */
  lists: boolean;
  timeoutSeconds: number;
  /** What is called with the case before any tool, and what is read at its end. */
  setup?: string;
  state?: string;
}

/** The tools of one case. */
export interface Session {
  specs: ToolSpec[];
  used: ToolUse[];
  use(call: ToolCall): Promise<ToolUse>;
  state(): Promise<Json | undefined>;
  close(): void;
}

export interface Toolbox {
  /** As far as they are known without running anything. */
  specs(texts: Texts, on: Case): ToolSpec[];
  open(texts: Texts, on: Case, workshop: Workshop): Promise<Session>;
}

const UNANSWERED = "Done.";
/** More of a result than this would crowd out the rest of a context. */
const MOST_CHARACTERS = 100_000;

/** A table's cell holds a list or a map as its JSON text, or names between commas. */
export function offeredIn({ values }: Pick<Case, "values">): string[] | undefined {
  const cell = values[OFFERED] ?? "";
  const list = typeof cell === "string" ? (parseJson(cell) ?? (cell.trim() ? cell.split(",") : undefined)) : cell;
  return Array.isArray(list) ? list.map((name) => asText(name).trim()) : undefined;
}

/** `undefined` if the cell holds anything but a map. */
export function mocksIn({ values }: Pick<Case, "values">): JsonObject | undefined {
  const cell = values[MOCKS] || {};
  const mocks = typeof cell === "string" ? parseJson(cell) : cell;
  return isObject(mocks) ? mocks : undefined;
}

export function toolboxOf(shape: ToolShape): Toolbox {
  const { definitions, start, timeoutSeconds } = shape;
  const offered = (specs: readonly ToolSpec[], texts: Texts, on: Case): ToolSpec[] =>
    specs
      .filter(({ name }) => name !== shape.setup && name !== shape.state && (offeredIn(on)?.includes(name) ?? true))
      .map((spec) =>
        described(
          spec,
          definitions.find((each) => each.spec.name === spec.name),
          texts,
          on,
        ),
      );
  const defined = definitions.map(({ spec }) => spec);
  const listed = perRun(async (workshop) => {
    const runner = shape.lists ? start?.(workshop) : undefined;
    const list = runner?.list?.bind(runner);
    return list ? workshop.guard("The MCP server", timeoutSeconds, list).finally(() => runner?.close()) : defined;
  });
  return {
    specs: (texts, on) => offered(defined, texts, on),
    open: async (texts, on, workshop) => sessionOf(offered(await listed(workshop), texts, on), on, shape, workshop),
  };
}

function described(spec: ToolSpec, definition: Definition | undefined, texts: Texts, { values }: Case): ToolSpec {
  const whole = { ...spec.parameters, description: spec.description };
  const { description = "", ...parameters } = withDescriptions(whole, definition?.descriptions ?? [], texts, values);
  return { ...spec, description: asText(description), parameters };
}

function sessionOf(specs: ToolSpec[], on: Case, shape: ToolShape, workshop: Workshop): Session {
  const { start, setup, state, timeoutSeconds } = shape;
  const mocks = mocksIn(on) ?? {};
  const used: ToolUse[] = [];
  let runner: Runner | undefined;
  const withRunner = async <T>(
    name: string,
    work: (runner: Runner, signal: AbortSignal) => Promise<T>,
  ): Promise<T | undefined> => {
    const fresh = runner === undefined;
    runner ??= start?.(workshop);
    const own = runner;
    if (!own) return undefined;
    if (fresh && setup)
      await workshop.guard(`"${setup}"`, timeoutSeconds, (signal) => own.consult(setup, on.values, signal));
    return workshop.guard(name, timeoutSeconds, (signal) => work(own, signal));
  };
  const resultOf = async (name: string, args: Json): Promise<Json> => {
    const names = specs.map((spec) => spec.name);
    if (!names.includes(name)) return `Error: there is no tool "${name}". There are: ${names.join(", ")}.`;
    if (!isObject(args)) return "Error: the arguments are not a JSON object.";
    if (Object.hasOwn(mocks, name)) return mocks[name] ?? null;
    const result = await withRunner(`The tool ${name}`, (own, signal) => own.call(name, args, signal));
    if (result === undefined && start)
      workshop.notify(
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
        args,
        result: workshop.clean(asText(await resultOf(name, args)), 16).slice(0, MOST_CHARACTERS),
      };
      used.push(use);
      return use;
    },
    state: async () =>
      state ? withRunner(`"${state}"`, (own, signal) => own.consult(state, undefined, signal)) : undefined,
    close: () => runner?.close(),
  };
}
