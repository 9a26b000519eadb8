import path from "node:path";
import { isObject, type JsonObject } from "../../base/json";
import { exprBuilderFor } from "../request/build";
import { constantExpr, type Formula } from "../request/formula";
import { containsPrompt, pickBranch, withGuards } from "../tracer/guards";
import type { ObservedCall, Tracer } from "../tracer/tracer";
import { type Guard, nameOf, operation, type SymbolicValue } from "../values";
import { branchesOf, containsProse } from "../values/contents";
import { isText } from "../values/static";
import { asSdkSends, foreignProtocolOf } from "./adjustments";
import { type FormatAndTools, formatAndToolsOf } from "./format-and-tools";
import { messageReader } from "./messages";
import { type CallOptions, optionsOf, take } from "./options";
import { settingsOf } from "./settings";
import { type SdkSpec, sdkOf } from "./table";

/** A request as the application's source gives it. */
export interface TracedRequest extends Omit<FormatAndTools, "extra" | "jsonObject"> {
  messages: Formula[];
  /** The source does not show the user's message, as for an agent that is run elsewhere. */
  awaitsInput: boolean;
  /** A script sends the request, so its user message is only a sample. */
  isSample?: boolean;
  /** The model and its settings, under the keys of a suite's `model`. Empty if no call was found. */
  model: JsonObject;
  notices: string[];
}

/**
 * How strong the evidence is that the prompt reaches a model, weakest first: the prompt is part of a text, is in a list
 * of messages, goes to a function that looks like a wrapper, goes to an agent, or goes to an SDK's call.
 */
export const RANKS = { text: 1, messages: 2, wrapper: 3, agent: 4, sdk: 5 } as const;

const SYSTEM_KEYS = ["system", "system_prompt", "system_message", "system_instruction", "instructions"];
const INPUT_KEYS = ["messages", "prompt", "input", "contents", "user", "user_prompt", "user_message", "msgs"];
const ASKS = /llm|complet|chat|generate|ask|predict|invoke|gpt|claude|gemini|model|infer|respon/i;

/** A call's place among `RANKS`, or 0 if the call does not send the prompt. */
export function rankOf(tracer: Tracer, call: ObservedCall): number {
  const { sdk, sends } = sdkOf(call.callee) ?? {};
  if (call.builds || (!sdk && /^(?:agents|langgraph|crewai|asyncio)/.test(call.callee.library ?? ""))) return 0;
  const { values, objects } = optionsOf(tracer, call, sdk);
  const holds = (value: SymbolicValue | undefined): boolean =>
    value !== undefined && (containsPrompt(tracer, value) || definesPrompt(tracer, value));
  const [system, input] = [sdk?.system ?? SYSTEM_KEYS, INPUT_KEYS].map((keys) =>
    keys.map((key) => values.get(key)).filter((value) => value !== undefined),
  );
  const decorated = objects.flatMap(({ decorated = [] }) => decorated.map(({ closure }) => closure));
  if (![...(system ?? []), ...(input ?? []), ...decorated].some(holds)) return 0;
  if (sdk?.needsMessages && !values.has("messages")) return 0;
  // If the tracer did not see the model's object created, its settings are unknown, so a fuller trace should win.
  if (sdk) return !sends ? RANKS.agent : sdk.callsModelObject && !values.has("model") ? RANKS.wrapper + 0.5 : RANKS.sdk;
  const isChat = input?.some((value) => isMessageList(tracer, value)) || (system?.length && input?.length);
  const asks = ASKS.test(nameOf(call.callee)) && !/Message$|Template$/.test(nameOf(call.callee));
  return isChat || asks ? RANKS.wrapper + Math.min(values.size, 40) / 100 : 0;
}

/**
 * Whether a value is a function that builds the prompt. An agent's instructions may be a function, which its SDK calls.
 */
function definesPrompt({ prompt, observed }: Tracer, value: SymbolicValue): boolean {
  if (value.kind !== "closure") return false;
  const { node, scope } = value;
  return (
    (scope.file === prompt.file && node.start <= prompt.start && prompt.end <= node.end) || observed.makers.has(node)
  );
}

export function isMessageList(tracer: Tracer, value: SymbolicValue): boolean {
  const list = pickBranch(tracer, value);
  const isMessage = (item: SymbolicValue): boolean =>
    item.kind === "mapping"
      ? item.entries.has("role") || /Message$/.test(item.type?.node.name ?? "")
      : item.kind === "unknown" && /Message$/.test(nameOf(item));
  return list.kind === "list" && list.items.flatMap((item) => branchesOf(item)).some(isMessage);
}

export async function readCall(
  tracer: Tracer,
  call: ObservedCall,
  suiteModel: string | undefined,
): Promise<TracedRequest> {
  const { sdk, sends = true } = sdkOf(call.callee) ?? {};
  const options = optionsOf(tracer, call, sdk);
  const builder = exprBuilderFor(tracer, call.guards);
  const decorated = options.objects.flatMap((object) => object.decorated ?? []);
  const texts = (...keys: string[]): SymbolicValue[] => [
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
  const { extra, jsonObject, ...formatAndTools } = await formatAndToolsOf(tracer, options, sdk, builder);
  const { model, variable, notices } = settingsOf(options, sdk, suiteModel);
  if (variable && suiteModel !== undefined) builder.settle(variable, suiteModel);
  const reader = messageReader(tracer, builder);
  const read = (values: readonly SymbolicValue[], role: string): Formula[] =>
    values.flatMap((value) => reader.messages(value, role));
  const isOpen = input !== undefined && !history && isConversation(tracer, input);
  const messages = [
    ...read(system, "system"),
    ...read(
      instructions.map((each) => (sdk?.schemas === "pydantic-ai" && isText(each) ? operation("strip", [each]) : each)),
      "system",
    ).map((message) => (sdk?.api === "responses" ? asInstructions(message) : message)),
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
    ...formatAndTools,
    messages: sent.messages,
    isSample: call.onLoad || call.caller === "main",
    awaitsInput: !sends || input === undefined,
    model: sent.model,
    notices: [
      ...tracer.observed.notices,
      ...call.notices,
      ...transportNotices(sdk, options, call),
      ...sent.notices,
      ...notices,
      ...builder.notices,
    ],
  };
}

/** Responses has `instructions` apart from its messages. */
function asInstructions(message: Formula): Formula {
  return message.kind === "record"
    ? { ...message, entries: [...message.entries, ["instructions", constantExpr(true)]] }
    : message;
}

/** Whether a value is a list of messages whose contents only the running program has. */
function isConversation(tracer: Tracer, value: SymbolicValue): boolean {
  const own = pickBranch(tracer, value);
  if (containsProse(value) || isMessage(value) || isText(value)) return false;
  return (
    own.kind === "unknown" ||
    (own.kind === "operation" && own.operator === "tail") ||
    (own.kind === "list" && (value.kind === "choice" || own.items.some(({ kind }) => kind === "choice")))
  );
}

function isMessage(value: SymbolicValue): boolean {
  return value.kind === "unknown" && value.args !== undefined && /Message$/.test(nameOf(value));
}

/** Notices for where the application sends its request in a different way than Burnish does. */
function transportNotices(sdk: SdkSpec | undefined, options: CallOptions, { callee, at }: ObservedCall): string[] {
  if (!sdk)
    return [
      `The prompt goes to ${nameOf(callee) || "a function"}() in ${path.basename(at.file)}, and Burnish could not follow it from there to an SDK. What that adds to the request is not sent.`,
    ];
  const protocol = foreignProtocolOf({ sdk, options, file: at.file });
  return protocol
    ? [
        `The application sends this through ${sdk.label}, in ${protocol}. Burnish sends the same content in a protocol that it speaks.`,
      ]
    : [];
}

/** The request for a text or a list of messages that the tracer did not see reach a call. */
export function readValue(tracer: Tracer, value: SymbolicValue, guards: readonly Guard[], role: string): TracedRequest {
  const builder = exprBuilderFor(tracer, guards);
  const isChat = value.kind === "template" || isMessageList(tracer, value);
  const messages = withGuards(tracer, guards, () =>
    messageReader(tracer, builder).messages(value, isChat ? "user" : role),
  );
  return {
    messages,
    awaitsInput: true,
    tools: [],
    toolFiles: [],
    model: {},
    notices: [...tracer.observed.notices, ...builder.notices],
  };
}
