import { digest } from "../../base/digest";
import { isObject, type JsonObject } from "../../base/json";
import type { ToolCall } from "../../runs/events";
import type { ProviderRequest } from "../provider";

/** MCP allows dots and slashes in a tool's name, and the providers do not. Only the wire sees the changed names. */

const LONGEST = 64;
const SENDABLE = /^[A-Za-z_][\w-]{0,63}$/;

/** The name to send for each of a request's tools whose own name cannot be sent. */
function renamings({ tools = [], messages }: ProviderRequest): Map<string, string> {
  const names = new Set([...tools, ...messages.flatMap(({ calls = [] }) => calls)].map(({ name }) => name));
  const taken = new Set(names);
  const sent = new Map<string, string>();
  for (const name of names) {
    if (SENDABLE.test(name)) continue;
    const plain = name.replace(/[^\w-]/g, "_").replace(/^(?![A-Za-z_])/, "_");
    const unique =
      plain.length > LONGEST || taken.has(plain) ? `${plain.slice(0, LONGEST - 7)}_${digest(name).slice(0, 6)}` : plain;
    taken.add(unique);
    sent.set(name, unique);
  }
  return sent;
}

export function withSendableToolNames(request: ProviderRequest): ProviderRequest {
  const sent = renamings(request);
  if (sent.size === 0) return request;
  const renamed = <T extends { name: string }>(each: T): T => ({ ...each, name: sent.get(each.name) ?? each.name });
  const withChoice = (extra: JsonObject | undefined): JsonObject | undefined => {
    const choice = extra?.tool_choice;
    if (!isObject(choice)) return extra;
    const named = (holder: JsonObject): JsonObject =>
      typeof holder.name === "string" ? renamed({ ...holder, name: holder.name }) : holder;
    return {
      ...extra,
      tool_choice: isObject(choice.function) ? { ...choice, function: named(choice.function) } : named(choice),
    };
  };
  return {
    ...request,
    tools: request.tools?.map(renamed),
    messages: request.messages.map((message) => ({ ...message, calls: message.calls?.map(renamed) })),
    extra: withChoice(request.extra),
    settings: { ...request.settings, extra: withChoice(request.settings?.extra) },
  };
}

export function withOwnToolNames(calls: readonly ToolCall[], request: ProviderRequest): ToolCall[] {
  const own = new Map([...renamings(request)].map(([name, sent]) => [sent, name]));
  return calls.map((call) => ({ ...call, name: own.get(call.name) ?? call.name }));
}
