import path from "node:path";
import { isObject, type JsonObject } from "../../base/json";
import { branchesOf, hasWords } from "../contents";
import { isText } from "../known";
import { converterFor } from "../request/convert";
import type { Formula } from "../request/formula";
import { holdsGoal, pick, under } from "../tracer/guards";
import type { SeenCall, Tracer } from "../tracer/tracer";
import { type Guard, nameOf, operation, type Value } from "../values";
import { asSdkSends, protocolOf } from "./habits";
import { messageReader } from "./messages";
import { type Options, optionsOf, take } from "./options";
import { settingsOf } from "./settings";
import { type Structure, structureOf } from "./structure";
import { type Sdk, sdkOf } from "./table";

/** A request as the application's source gives it. */
export interface Request extends Omit<Structure, "extra" | "jsonObject"> {
  messages: Formula[];
  /** The user's message is not in sight, as for an agent that is run elsewhere. */
  awaitsInput: boolean;
  /** It is sent by a script, whose user message is a sample. */
  isSample?: boolean;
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
  if (sdk?.needsMessages && !values.has("messages")) return 0;
  // A model's object that was made out of sight has settings that are out of sight too.
  if (sdk) return !sends ? RANKS.agent : sdk.callsModelObject && !values.has("model") ? RANKS.wrapper + 0.5 : RANKS.sdk;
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
    ...decorated.flatMap(({ method, closure }) => (keys.includes(method) ? closure : [])),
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
  if (variable && suiteModel !== undefined) converter.settle(variable, suiteModel);
  const reader = messageReader(tracer, converter);
  const read = (values: readonly Value[], role: string): Formula[] =>
    values.flatMap((value) => reader.messages(value, role));
  const isOpen = input !== undefined && !history && isConversation(tracer, input);
  const messages = [
    ...read(system, "system"),
    ...read(
      instructions.map((each) => (sdk?.schemas === "pydantic-ai" && isText(each) ? operation("strip", [each]) : each)),
      "system",
    ),
    ...(history ? [reader.conversation(history)] : []),
    ...(input && isOpen ? [reader.conversation(input)] : read(input ? [input] : [], "user")),
  ];
  const body = { ...(isObject(model.extra) ? model.extra : {}), ...extra };
  const merged = {
    ...model,
    ...(jsonObject && { responseFormat: "json_object" }),
    ...(Object.keys(body).length > 0 && { extra: body }),
  };
  const sent = asSdkSends({ model: merged, messages, notices: [] }, { sdk, options, file: call.at.file });
  return {
    ...structure,
    messages: sent.messages,
    isSample: call.onLoad || call.caller === "main",
    awaitsInput: !sends || input === undefined,
    model: sent.model,
    notices: [
      ...tracer.seen.notices,
      ...call.notices,
      ...wayOf(sdk, options, call),
      ...sent.notices,
      ...notices,
      ...converter.notices,
    ],
  };
}

/** Messages of which the source shows nothing but that the running program has them. */
function isConversation(tracer: Tracer, value: Value): boolean {
  const own = pick(tracer, value);
  if (hasWords(value) || isMessage(value) || isText(value)) return false;
  return (
    own.kind === "unknown" ||
    (own.kind === "operation" && own.operator === "tail") ||
    (own.kind === "list" && (value.kind === "choice" || own.items.some(({ kind }) => kind === "choice")))
  );
}

function isMessage(value: Value): boolean {
  return value.kind === "unknown" && value.args !== undefined && /Message$/.test(nameOf(value));
}

/** Says where the application sends its request in another way than Burnish does. */
function wayOf(sdk: Sdk | undefined, options: Options, { callee, at }: SeenCall): string[] {
  if (!sdk)
    return [
      `The prompt goes to ${nameOf(callee) || "a function"}() in ${path.basename(at.file)}, and Burnish could not follow it from there to an SDK. What that adds to the request is not sent.`,
    ];
  const protocol = protocolOf({ sdk, options, file: at.file });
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
