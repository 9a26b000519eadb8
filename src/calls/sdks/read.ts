import path from "node:path";
import { isObject, type JsonObject } from "../../base/json";
import { majorVersion } from "../imports";
import { isText } from "../known";
import { converterFor } from "../request/convert";
import { allOf, type Formula } from "../request/formula";
import { holdsGoal, pick, under } from "../tracer/guards";
import { isGoal, type SeenCall, type Tracer } from "../tracer/tracer";
import { branchesOf, constant, type Guard, nameOf, type Value } from "../values";
import { joinedSystem, messageReader } from "./messages";
import { type Options, optionsOf, take } from "./options";
import { settingsOf } from "./settings";
import { type Structure, structureOf } from "./structure";
import { type Sdk, sdkOf } from "./table";

/** A request as the application's source gives it. */
export interface Request extends Omit<Structure, "extra" | "jsonObject"> {
  messages: Formula[];
  /** The user's message is not in sight, as for an agent that is run elsewhere. */
  awaitsInput: boolean;
  /** Under the keys of a suite's `model`. Empty where no call was found. */
  model: JsonObject;
  notices: string[];
}

/** How sure it is that a call sends the goal to a model, from least to most. */
export const RANKS = { text: 1, messages: 2, wrapper: 3, agent: 4, sdk: 5 } as const;

const SYSTEM_KEYS = ["system", "system_prompt", "system_message", "system_instruction", "instructions"];
const INPUT_KEYS = ["messages", "prompt", "input", "contents", "user", "user_prompt", "user_message", "msgs"];
const ASKS = /llm|complet|chat|generate|ask|predict|invoke|gpt|claude|gemini|model|infer|respon/i;

/** 0 for a call that sends no prompt. */
export function rankOf(tracer: Tracer, call: SeenCall): number {
  const { sdk, sends } = sdkOf(call.callee) ?? {};
  if (call.builds || (!sdk && /^(?:agents|langgraph|crewai|asyncio)/.test(call.callee.library ?? ""))) return 0;
  const { values, objects } = optionsOf(tracer, call, sdk);
  const holds = (value: Value | undefined): boolean =>
    value !== undefined && (holdsGoal(tracer, value) || definesGoal(tracer, value));
  const [system, input] = [sdk?.system ?? SYSTEM_KEYS, INPUT_KEYS].map((keys) =>
    keys.map((key) => values.get(key)).filter((value) => value !== undefined),
  );
  const decorated = objects.flatMap(({ decorated = [] }) => decorated.map(({ closure }) => closure));
  if (![...(system ?? []), ...(input ?? []), ...decorated].some(holds)) return 0;
  if (sdk?.label === "an HTTP request" && !values.has("messages")) return 0;
  // A model's object that was made out of sight has settings that are out of sight too.
  if (sdk)
    return !sends ? RANKS.agent : sdk.label === "LangChain" && !values.has("model") ? RANKS.wrapper + 0.5 : RANKS.sdk;
  const isChat = input?.some((value) => isMessageList(tracer, value)) || (system?.length && input?.length);
  const asks = ASKS.test(nameOf(call.callee)) && !/Message$|Template$/.test(nameOf(call.callee));
  return isChat || asks ? RANKS.wrapper + Math.min(values.size, 40) / 100 : 0;
}

/** An agent's instructions may be a function, which its SDK calls. */
function definesGoal({ goal, seen }: Tracer, value: Value): boolean {
  if (value.kind !== "closure") return false;
  const { node, scope } = value;
  return (scope.file === goal.file && node.start <= goal.start && goal.end <= node.end) || seen.makers.has(node);
}

export function isMessageList(tracer: Tracer, value: Value): boolean {
  const list = pick(tracer, value);
  const isMessage = (item: Value): boolean =>
    item.kind === "mapping"
      ? item.entries.has("role") || /Message$/.test(item.type?.node.name ?? "")
      : item.kind === "unknown" && /Message$/.test(nameOf(item));
  return list.kind === "list" && list.items.flatMap((item) => branchesOf(item)).some(isMessage);
}

export async function readCall(tracer: Tracer, call: SeenCall, suiteModel: string | undefined): Promise<Request> {
  const { sdk, sends = true } = sdkOf(call.callee) ?? {};
  const options = optionsOf(tracer, call, sdk);
  const converter = converterFor(tracer, call.guards);
  const decorated = options.objects.flatMap((object) => object.decorated ?? []);
  const texts = (...keys: string[]): Value[] => [
    ...keys.flatMap((key) => take(options, key) ?? []),
    ...decorated.flatMap(({ decorator, closure }) => (keys.includes(nameOf(decorator)) ? closure : [])),
  ];
  const [instructions, system] = [
    texts("instructions"),
    texts(...(sdk?.system ?? SYSTEM_KEYS).filter((key) => key !== "instructions")),
  ];
  const [history, input] = [
    take(options, "message_history"),
    take(options, ...INPUT_KEYS.filter((key) => key !== "user" || !sdk)),
  ];

  tracer.guards = call.guards;
  const { extra, jsonObject, ...structure } = await structureOf(tracer, options, sdk, converter);
  const { model, variable, notices } = settingsOf(options, sdk, suiteModel);
  if (variable && suiteModel !== undefined) variable.usual = constant(suiteModel);
  const reader = messageReader(tracer, converter);
  const read = (values: readonly Value[], role: string): Formula[] =>
    values.flatMap((value) => reader.messages(value, role));
  const isOpen = input !== undefined && !isText(input) && pick(tracer, input).kind === "unknown" && !isMessage(input);
  const messages = [
    ...read(system, "system"),
    ...joinedSystem(read(instructions, "system")),
    ...(history ? [conversationOf(converter.formula(history))] : []),
    ...(input && isOpen ? [conversationOf(converter.formula(input))] : read(input ? [input] : [], "user")),
  ];
  const body = { ...(isObject(model.extra) ? model.extra : {}), ...extra };
  const merged = {
    ...model,
    ...(jsonObject && { responseFormat: "json_object" }),
    ...(Object.keys(body).length > 0 && { extra: body }),
  };
  return {
    ...structure,
    messages,
    awaitsInput: !sends || input === undefined,
    model: asSdkSends(merged, sdk, options, tracer, call),
    notices: [
      ...tracer.seen.notices,
      ...call.notices,
      ...protocolOf(sdk, options, call),
      ...notices,
      ...converter.notices,
    ],
  };
}

function isMessage(value: Value): boolean {
  return value.kind === "unknown" && value.args !== undefined && /Message$/.test(nameOf(value));
}

function conversationOf(formula: Formula): Formula {
  return { kind: "conversation", names: allOf(formula, "variable")[0]?.names ?? [] };
}

/** Where an SDK sends a setting under another name, or has a default of its own. */
function asSdkSends(
  model: JsonObject,
  sdk: Sdk | undefined,
  options: Options,
  { project }: Tracer,
  { at }: SeenCall,
): JsonObject {
  const { maxTokens, extra, ...rest } = model;
  const name = typeof model.name === "string" ? model.name : "";
  const reasons = /^(?:o\d|gpt-5(?!-chat))/.test(name) && model.reasoningEffort !== "none";
  const isPython = at.file.endsWith(".py");
  const isOpenAi =
    model.provider === undefined &&
    (name !== "" || options.objects.some(({ library }) => /openai/.test(library ?? "")));
  const wraps = sdk?.schemas === "langchain" || sdk?.schemas === "ai-sdk" || sdk?.schemas === "pydantic-ai";
  const renames = wraps && isOpenAi && (reasons || (isPython && sdk?.schemas !== "ai-sdk"));
  const isOldAiSdk = sdk?.schemas === "ai-sdk" && (majorVersion(project, at.file, "ai") ?? 5) < 5;
  const dropsTemperature = reasons && (sdk?.schemas === "ai-sdk" || (wraps && name.startsWith("gpt-5")));
  const temperature = dropsTemperature ? null : (model.temperature ?? (isOldAiSdk ? 0 : null));
  if (!renames || maxTokens === undefined) return { ...model, temperature };
  return { ...rest, temperature, extra: { ...(isObject(extra) ? extra : {}), max_completion_tokens: maxTokens } };
}

function protocolOf(sdk: Sdk | undefined, { objects }: Options, { callee, at }: SeenCall): string[] {
  if (!sdk)
    return [
      `The prompt goes to ${nameOf(callee) || "a function"}() in ${path.basename(at.file)}, and Burnish could not follow it from there to an SDK. What that adds to the request is not sent.`,
    ];
  const names = objects.map((object) => `${object.library} ${nameOf(object)}`).join(" ");
  const protocol = /ChatCompletions|openai chat\b/.test(names)
    ? undefined
    : (sdk.protocol ??
      (/anthropic/i.test(names) ? "Messages" : /gateway/.test(names) ? "the gateway's own protocol" : undefined));
  return protocol
    ? [
        `The application sends this through ${sdk.label}, in ${protocol}. Burnish sends the same content as Chat Completions.`,
      ]
    : [];
}

/** A text, or a list of messages, that was not seen to be sent. */
export function readValue(tracer: Tracer, value: Value, guards: readonly Guard[], role: string): Request {
  const converter = converterFor(tracer, guards);
  const isChat = value.kind === "template" || isMessageList(tracer, value);
  const messages = under(tracer, guards, () =>
    messageReader(tracer, converter).messages(value, isChat ? "user" : role),
  );
  return {
    messages,
    awaitsInput: true,
    tools: [],
    toolFiles: [],
    model: {},
    notices: [...tracer.seen.notices, ...converter.notices],
  };
}

export function sendsGoal(tracer: Tracer, { messages }: Request): boolean {
  return allOf({ kind: "list", items: messages }, "written").some((written) =>
    isGoal(tracer, { ...written, kind: "piece", holes: [] }),
  );
}
