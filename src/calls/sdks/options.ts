import { snakeCase } from "../../prompts/finders/syntax-path";
import { pickBranch, withGuards } from "../tracer/guards";
import type { ObservedCall, Tracer } from "../tracer/tracer";
import { type CallArguments, choice, type Mapping, nameOf, type SymbolicValue, type Unknown } from "../values";
import { branchesOf } from "../values/contents";
import { defaultBranch, isNothing, isText, narrowed } from "../values/static";
import { type SdkSpec, SET_UP } from "./table";

/** All options of a call: its own arguments, and those with which its client, model or agent was created. */
export interface CallOptions {
  /** By the option's name, in snake case. */
  values: Map<string, SymbolicValue>;
  /** Each name as the code spells it. */
  spelled: Map<string, string>;
  /** The unknown values that are spread into the options, and so may set any of them. */
  rest: Unknown[];
  /** The libraries' objects that the options come from, the innermost first. */
  objects: Unknown[];
  /** The options that only contained further options, such as `model_settings`. */
  holders: Set<string>;
  /** The code chooses the model's object at run time. */
  chosen: boolean;
}

/** Options that only hold further options. */
const HOLDERS =
  /^(?:model|llm|agent|starting_agent|model_settings|settings|config|configurable|model_kwargs|provider_options|openai|anthropic|google|configuration|provider|openai_client|run_config|reasoning|text|options|json|body|data|input|call_options|generation_config|output_config|thinking_config|tool_config|function_calling_config)$/;
/** The options of a plain SDK client that bear on a request. */
const CLIENT_OPTIONS =
  /^(?:base_url|api_key|default_headers|azure_endpoint|api_version|azure_ad_token_provider|vertexai|aws_region|region|location|project|project_id)$/;

export function optionsOf(tracer: Tracer, call: ObservedCall, sdk: SdkSpec | undefined): CallOptions {
  const options: CallOptions = {
    values: new Map(),
    spelled: new Map(),
    rest: [],
    objects: [],
    holders: new Set(),
    chosen: false,
  };

  function set(spelled: string, given: SymbolicValue, wanted: RegExp): void {
    const [key, value] = [snakeCase(spelled), narrowed(given, call.guards)];
    if (!wanted.test(key) || value.kind === "absent") return;
    if (/_(?:options|settings|kwargs)$/.test(key) && isNothing(defaultBranch(value))) return;
    const holder =
      HOLDERS.test(key) && !(isText(value) && key !== "body" && key !== "data") ? holderIn(value, key) : undefined;
    if (holder) options.holders.add(key);
    if (holder?.kind === "mapping") fromMapping(holder, wanted);
    else if (holder) {
      options.chosen ||= /^(?:model|llm)$/.test(key) && branchesOf(value).filter((each) => !isNothing(each)).length > 1;
      fromObject(holder, wanted);
    } else {
      // If only some branches set an option again, its earlier value holds in the other branches.
      const old = options.values.get(key);
      const orOld = (branch: SymbolicValue): SymbolicValue => (old && branch.kind === "absent" ? old : branch);
      options.values.set(key, value.kind === "choice" ? choice(value.test, orOld(value.yes), orOld(value.no)) : value);
      options.spelled.set(key, spelled);
    }
  }

  function holderIn(value: SymbolicValue, key: string): Mapping | Unknown | undefined {
    const [body] = value.kind === "operation" && value.operator === "json" ? value.operands : [value];
    const own = pickBranch(tracer, body ?? value);
    if (own.kind === "mapping") return own.type || (key === "input" && !own.entries.has("messages")) ? undefined : own;
    return own.kind === "unknown" && own.library && own.args && key !== "input" ? own : undefined;
  }

  function fromMapping({ entries, rest }: Mapping, wanted: RegExp): void {
    for (const [key, value] of entries) set(key, value, wanted);
    options.rest.push(...rest);
  }

  function fromArguments({ items, named }: CallArguments, positional: readonly string[], wanted: RegExp): void {
    for (const [at, item] of items.entries()) {
      const [name, own] = [positional[at], pickBranch(tracer, item)];
      const isOptions =
        own.kind === "mapping" && !own.type && (name === undefined || name === "model" || name === "contents");
      if (isOptions) fromMapping(own, wanted);
      else if (name !== undefined) set(name, item, wanted);
      else if (at === 0 && own.kind === "unknown" && positional.length === 0 && !own.library) options.rest.push(own);
    }
    fromMapping(named, wanted);
  }

  function fromObject(object: Unknown, wanted: RegExp): void {
    if (object.of) fromObject(object.of, wanted);
    options.objects.push(object);
    const positional = SET_UP.find(([pattern]) => pattern.test(nameOf(object)))?.[1];
    if (!object.args || !(object.library ?? positional)) return;
    // Gemini's older SDKs keep a request's options in the model's object.
    fromArguments(object.args, positional ?? ["model"], /GenerativeModel$/.test(nameOf(object)) ? /./ : wanted);
    for (const key of ["instructions", "tools", "handoffs"]) {
      const later = object.members.get(key);
      if (later && later.kind !== "unknown") set(key, later, wanted);
    }
  }

  withGuards(tracer, call.guards, () => {
    const sends = !sdk || !call.result;
    const isClient = sdk && /^(?:openai|anthropic|gemini|litellm)$/.test(sdk.schemas);
    fromObject(sends || !call.result ? call.callee : call.result, isClient ? CLIENT_OPTIONS : /./);
    if (sends) fromArguments(call.args, sdk ? (sdk.positional ?? []) : ["input"], /./);
  });
  return options;
}

/** Removes some options and returns the first that is set. The options that remain at the end are the unread ones. */
export function take({ values }: CallOptions, ...keys: readonly string[]): SymbolicValue | undefined {
  const all = keys.map((key) => values.get(key));
  for (const key of keys) values.delete(key);
  return all.find((value) => value && !isNothing(value));
}
