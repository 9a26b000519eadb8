import type { MessageRole } from "../found";
import { type EntryGroup, type EntryStep, hasKey, type SyntaxPath, snakeCase } from "./syntax-path";

/** The chat message that a value is sent in, as its syntax path shows. */
export interface MessageContext {
  role: MessageRole;
  /** The index of the step that gives the role. The steps after it only carry the text. */
  depth: number;
  /** `{ role: "user", content }`, `UserMessage(…)`, `("user", …)` or `user: …`. */
  form: "record" | "call" | "pair" | "key";
}

const ROLE = "(system|developer|user|human|assistant|ai|model)";
const ROLE_VALUE = new RegExp(
  `^(?:["'\`:]${ROLE}["'\`]?|[\\w.:\\\\(]*(?:role|type)[\\w]*?(?:\\.|::)?${ROLE}(?:\\)|\\.value(?:\\(\\))?)?)(?: as \\w+|\\.\\w+\\(\\))?$`,
  "i",
);
const ROLE_CALL = new RegExp(
  `(?:^|_)${ROLE}_(?:chat_)?(?:message|msg|prompt|instructions?|content)(?:_(?:param|args|template|prompt_template|content))?$`,
);
const ROLE_BUILDER = new RegExp(
  `${ROLE}(?:Chat)?(?:Message|Prompt)\\w*(?:::|\\.)(?:default\\(\\)|builder\\(\\)|from\\w*|new|of)|role\\(["\\w.:]*?${ROLE}\\b`,
  "gi",
);
const CARRIER_KEY = /^(contents?|text|parts|template|prompt|message|of_string)$/;
const CARRIER_CALL =
  /^(|text|content|text_content|text_part|from_text|part|parts|text_block|new_text_block|new_content_from_text)$/;
const SYSTEM_NAME = /(?:^|_)(?:system|sys|developer)(?:_|$)|^(?:instructions?|preamble)$/;
const USER_NAME = /(?:^|_)(?:user|human)(?:_|$)/;
const SYSTEM_KEY =
  /^(?:(?:system|sys|developer)(?:_(?:prompt|message|msg|instructions?|template|content|text))*|instructions|preamble)$/;
const USER_KEY = /^(?:user|human)(?:_(?:prompt|message|msg|template|content|text))*$/;
export const SYSTEM_SIBLING = /^(?:system|instructions$)/i;

/** The message that the value at the end of a syntax path is the text of, if any. */
export function messageAt(path: SyntaxPath): MessageContext | undefined {
  for (let depth = path.length - 1; depth >= 0; depth--) {
    const step = path[depth];
    if (step?.kind !== "entry") return undefined;
    const sent = step.key === undefined ? byPosition(step) : byKey(snakeCase(step.key), step.group);
    if (sent) return { role: sent.role, form: sent.form, depth };
    const carries =
      step.key === undefined ? CARRIER_CALL.test(snakeCase(step.group.callee)) : CARRIER_KEY.test(snakeCase(step.key));
    if (!carries) return undefined;
  }
  return undefined;
}

/** The role that a name such as `SYSTEM_PROMPT` or `userTemplate` suggests. */
export function roleInName(name: string): MessageRole | undefined {
  const words = snakeCase(name);
  return SYSTEM_NAME.test(words) ? "system" : USER_NAME.test(words) ? "user" : undefined;
}

/** The role that a record states, as in `role: "system"` or `Role: openai.ChatMessageRoleSystem`. */
export function statedRole({ values }: EntryGroup): MessageRole | undefined {
  return roleOf(ROLE_VALUE.exec(values.get("role") ?? values.get("Role") ?? ""));
}

function byKey(key: string, group: EntryGroup): Omit<MessageContext, "depth"> | undefined {
  const role = CARRIER_KEY.test(key) ? (statedRole(group) ?? calledRole(group)) : undefined;
  if (role) return { role, form: "record" };
  if (SYSTEM_KEY.test(key)) return { role: "system", form: "key" };
  const asks = USER_KEY.test(key) || (/^(prompt|input|contents)$/.test(key) && hasKey(group, SYSTEM_SIBLING));
  return asks ? { role: "user", form: "key" } : undefined;
}

function byPosition({ index, group }: EntryStep): Omit<MessageContext, "depth"> | undefined {
  const pairs = index === 1 && group.size === 2 && /^$|^new$|message|parts|content/i.test(group.callee);
  const role = pairs ? roleOf(ROLE_VALUE.exec(group.values.get(0) ?? "")) : undefined;
  if (role) return { role, form: group.callee ? "call" : "pair" };
  const called = index === 0 ? calledRole(group) : undefined;
  return called && { role: called, form: "call" };
}

function calledRole({ callee, head }: EntryGroup): MessageRole | undefined {
  if (!callee) return undefined;
  const words = snakeCase(callee);
  if (/^(with_instructions|preamble|instructions)$/.test(words)) return "system";
  // `os.system` runs a shell, and `Command::new(…).user(…)` is no message either.
  if (/^(?:default_|for_|of_|add_|with_)?(?:system|user|assistant)$/.test(words)) {
    return /chat|prompt|message|client|builder|llm/i.test(head) || words.includes("_")
      ? roleOf(/(system|user|assistant)/.exec(words))
      : undefined;
  }
  if (!/^(content|text|from|from_text|from_template|new|of)$/.test(words)) return roleOf(ROLE_CALL.exec(words));
  return roleOf([...head.matchAll(ROLE_BUILDER)].at(-1));
}

function roleOf(match: RegExpExecArray | null | undefined): MessageRole | undefined {
  const word = (match?.[1] ?? match?.[2])?.toLowerCase();
  if (word === undefined) return undefined;
  return word === "system" || word === "developer"
    ? "system"
    : word === "user" || word === "human"
      ? "user"
      : "assistant";
}
