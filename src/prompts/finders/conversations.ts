import { groupBy } from "../../base/lists";
import type { Found, MessageRole } from "../found";
import type { Message } from "./messages";
import { type Group, isScope, snakeCase, type Trail } from "./trail";

/** A string that is sent in some role. */
export interface Turn {
  found: Found;
  role: MessageRole;
  /** The same for turns that are sent together. */
  meeting: Group | string;
  /** The same for the branches of one conditional, of which only one is sent. */
  seat: unknown;
  offset: number;
}

/** What a message is sent with: the request or list that holds it, or the object that it is added to. */
export function meetingOf(trail: Trail, { depth, form }: Message): Group | string {
  const sender = trail[depth];
  let at = form === "key" ? depth : depth - 1;
  const step = trail[at];
  const chained =
    form === "call" && sender?.kind === "entry" && /^(?:add|with|default|system$|user$)/i.test(sender.group.callee);
  if (step?.kind !== "entry" || chained) return receiverOf(trail, sender?.kind === "entry" ? sender.group : undefined);
  if (/^(?:append|push|add)$/i.test(step.group.callee)) return receiverOf(trail, step.group);
  // An enum's variant or a union's field may wrap each message.
  if (form !== "key" && step.group.size === 1 && (step.group.callee || step.key) && at > 0) at--;
  const [list, request] = [trail[at], trail[at - 1]];
  if (list?.kind !== "entry") return step.group;
  if (form === "key") return list.group;
  if (request?.kind === "variable") return scopeKey(trail) + request.name;
  return request?.kind === "entry" && /^(?:messages|contents|input)$/i.test(request.key ?? "")
    ? request.group
    : list.group;
}

/** `SYSTEM_PROMPT` and `USER_TEMPLATE` meet, as do `triage_system` and `triage_user`. */
export function meetingByName(trail: Trail, name: string): Group | string {
  const topic = snakeCase(name).replace(
    /(?<![^_])(?:system|sys|user|human|prompt|template|message|msg)(?![^_])|_/g,
    "",
  );
  return `${scopeKey(trail)}=${topic}`;
}

function receiverOf(trail: Trail, group: Group | undefined): string {
  return scopeKey(trail) + (/^(?:self\.|this\.|\$)?(\w+)(?:\.|->|\s)/.exec(group?.head ?? "")?.[1] ?? "");
}

function scopeKey(trail: Trail): string {
  return `${trail.findLast(isScope)?.start ?? ""} `;
}

/** Joins the turns that meet and have a system and a user prompt among them. A string joins its first only. */
export function joinConversations(turns: readonly Turn[]): void {
  const sent = turns.filter(({ found, role }) => found.kind === "prompt" || role === "assistant");
  for (const meeting of groupBy(sent, (turn) => turn.meeting).values()) {
    const free = meeting.filter(({ found }) => !found.conversation).toSorted((a, b) => a.offset - b.offset);
    const seated = [...groupBy(free, ({ seat }) => seat).values()].flatMap(([first]) => first ?? []);
    for (const exchange of exchangesOf(seated)) {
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
function exchangesOf(turns: readonly Turn[]): Turn[][] {
  const exchanges: Turn[][] = [];
  let [system, others]: [Turn[], Turn[]] = [[], []];
  for (const turn of turns) {
    if (turn.role === "system" && system.length > 0 && others.length > 0) {
      exchanges.push([...system, ...others]);
      [system, others] = [[], []];
    }
    (turn.role === "system" ? system : others).push(turn);
  }
  return [...exchanges, [...system, ...others]];
}
