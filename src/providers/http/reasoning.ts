import { isObject, type Json, type JsonObject, parseJson } from "../../base/json";
import type { ToolCall } from "../../runs/events";
import type { Message } from "../provider";
import type { Api } from "../settings/options";

/**
 * A model that reasons before it calls a tool needs that reasoning back with the tool's result, exactly as it gave it.
 * So the first call of a turn carries it in `echo`, through the cache and the journal too. It is tagged with its
 * protocol, since no other protocol can read it.
 */

export function withReasoning(calls: readonly ToolCall[], api: Api, turn: Json | undefined): ToolCall[] {
  return calls.map((call, at) =>
    at === 0 && turn !== undefined
      ? { ...call, echo: { ...(isObject(call.echo) && call.echo), turn: { [api]: turn } } }
      : call,
  );
}

/** What `withReasoning` kept of an assistant's message for this protocol. */
export function reasoningOf({ calls }: Message, api: Api): Json | undefined {
  const echo = calls?.[0]?.echo;
  return isObject(echo) && isObject(echo.turn) ? echo.turn[api] : undefined;
}

/** The rest of a call's `echo`, which a Chat Completions endpoint gave as `extra_content`. */
export function extraContentOf({ echo }: ToolCall): Json | undefined {
  if (!isObject(echo)) return echo;
  const { turn, ...rest } = echo;
  return Object.keys(rest).length > 0 ? rest : undefined;
}

/** A call's arguments, for a protocol that takes them only as an object. */
export function argumentsOf({ args }: ToolCall): JsonObject {
  const parsed = parseJson(args);
  return isObject(parsed) ? parsed : {};
}
