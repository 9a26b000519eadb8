import { groupBy } from "../../base/lists";
import type { Found, MessageRole } from "../found";
import type { MessageContext } from "./messages";
import { type EntryGroup, isScope, type SyntaxPath, snakeCase } from "./syntax-path";

/** A string that is sent in some role. */
export interface SentString {
  found: Found;
  role: MessageRole;
  /** Equal for strings that are sent in the same request. */
  conversationKey: EntryGroup | string;
  /** Equal for the branches of one conditional, of which only one is sent. */
  branchKey: unknown;
  offset: number;
}

/**
 * Identifies a message's conversation by the request or list that holds the message, or the object that it is added to.
 */
export function conversationKeyOf(path: SyntaxPath, { depth, form }: MessageContext): EntryGroup | string {
  const sender = path[depth];
  let at = form === "key" ? depth : depth - 1;
  const step = path[at];
  const chained =
    form === "call" && sender?.kind === "entry" && /^(?:add|with|default|system$|user$)/i.test(sender.group.callee);
  if (step?.kind !== "entry" || chained) return receiverOf(path, sender?.kind === "entry" ? sender.group : undefined);
  if (/^(?:append|push|add)$/i.test(step.group.callee)) return receiverOf(path, step.group);
  // An enum's variant or a union's field may wrap each message.
  if (form !== "key" && step.group.size === 1 && (step.group.callee || step.key) && at > 0) at--;
  const [list, request] = [path[at], path[at - 1]];
  if (list?.kind !== "entry") return step.group;
  if (form === "key") return list.group;
  if (request?.kind === "variable") return scopeKey(path) + request.name;
  return request?.kind === "entry" && /^(?:messages|contents|input)$/i.test(request.key ?? "")
    ? request.group
    : list.group;
}

/**
 * Identifies a conversation by its variables' names: `SYSTEM_PROMPT` goes with `USER_TEMPLATE`, and `triage_system`
 * with `triage_user`.
 */
export function conversationKeyByName(path: SyntaxPath, name: string): EntryGroup | string {
  const topic = snakeCase(name).replace(
    /(?<![^_])(?:system|sys|user|human|prompt|template|message|msg)(?![^_])|_/g,
    "",
  );
  return `${scopeKey(path)}=${topic}`;
}

function receiverOf(path: SyntaxPath, group: EntryGroup | undefined): string {
  return scopeKey(path) + (/^(?:self\.|this\.|\$)?(\w+)(?:\.|->|\s)/.exec(group?.head ?? "")?.[1] ?? "");
}

function scopeKey(path: SyntaxPath): string {
  return `${path.findLast(isScope)?.start ?? ""} `;
}

/**
 * Marks strings that share a key as one conversation, if they include a system and a user prompt. A string belongs only
 * to the first conversation that it is in.
 */
export function joinConversations(turns: readonly SentString[]): void {
  const sent = turns.filter(({ found, role }) => found.kind === "prompt" || role === "assistant");
  for (const conversationKey of groupBy(sent, (turn) => turn.conversationKey).values()) {
    const free = conversationKey.filter(({ found }) => !found.conversation).toSorted((a, b) => a.offset - b.offset);
    const oneOfEachBranch = [...groupBy(free, ({ branchKey }) => branchKey).values()].flatMap(([first]) => first ?? []);
    for (const exchange of exchangesOf(oneOfEachBranch)) {
      const [opening] = exchange;
      if (opening?.role !== "system" || !exchange.some(({ role }) => role === "user")) continue;
      for (const [turn, { found, role }] of exchange.entries()) {
        if (found.conversation || found.kind === "description") continue;
        found.kind = "prompt";
        found.role = role;
        found.conversation = { name: opening.found.name, turn };
      }
    }
  }
}

/** A script may fill one variable again and again: a system message after a whole exchange starts the next. */
function exchangesOf(turns: readonly SentString[]): SentString[][] {
  const exchanges: SentString[][] = [];
  let [system, others]: [SentString[], SentString[]] = [[], []];
  for (const turn of turns) {
    if (turn.role === "system" && system.length > 0 && others.length > 0) {
      exchanges.push([...system, ...others]);
      [system, others] = [[], []];
    }
    (turn.role === "system" ? system : others).push(turn);
  }
  return [...exchanges, [...system, ...others]];
}
