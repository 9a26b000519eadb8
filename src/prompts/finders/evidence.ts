import { type MessageContext, SYSTEM_SIBLING } from "./messages";
import { type EntryGroup, type EntryStep, hasKey, type PathStep, type SyntaxPath, snakeCase } from "./syntax-path";

/**
 * How strongly the code around a string says that it is a prompt, weakest first. The weaker the evidence, the more the
 * text itself must read like a prompt. `named` is for a name such as `prompt`, which terminal programs use too.
 */
export const EVIDENCE = ["against", "none", "hinted", "likely", "named", "sure"] as const;
export type Evidence = (typeof EVIDENCE)[number];

const SURE_NAME =
  /(?:^|_)(?:(?:system|sys|developer|llm|ai|agent|gpt)_(?:prompt|instructions?)|prompt_(?:template|tmpl|tpl))(?:_(?:text|template|str|v?\d+))*$/;
const PROMPT_NAME = /(?:^|_)prompt(?:_?(?:text|str|string|v?\d+))*$|^system_(?:message|msg|template|content)$/;
const LIKELY_NAME =
  /(?:^|_)(?:prompts?|persona|backstory|rubric)(?:_|$)|(?:^|_)system$|^(?:system|user|human)_.*template$|(?:^|_)(?:system|human|developer)_(?:message|msg|context)s?(?:_|$)|提示词/;
const HINTED_NAME =
  /(?:^|_)(?:system|sys|instructions?|template|tmpl|preamble|guidelines|rules|few_shot|task|goal)(?:_|$)|_role$/;
/** A name with one of these endings holds metadata about a prompt, or words for a person. */
const OTHER_NAME =
  /(?:^|_)(?:path|file|filename|dir|url|uri|id|key|name|version|type|label|title|placeholder|tooltip|hint|help|usage|epilog|error|err|warning|description|desc|summary|doc|docs|sql|html|css|regex|re|pattern|class|style|cmd|command|license|comment|note|reason)$/;
const TERMINAL_NAME =
  /(?:^|_)(?:password|passphrase|shell|login|confirm|confirmation|cli|repl|command|input|permission|install|ps\d)_prompt/;

const FOR_PEOPLE =
  /^(?:e?print(?:ln|f|_\w+)?|(?:show|display|notify|toast)(?:_\w+)?|(?:prompt|ask)_(?:input|user|question)|fprint(?:ln|f)?|puts|echo|write(?:_line|ln)?|log\w*|debugf?|infof?|warn\w*|errorf?|fatal\w*|critical|trace|panic\w*|bail|anyhow|raise|fail|abort|exit|die|assert\w*|expect|it|test|describe|skip\w*|input|raw_input|getpass|question|confirm|alert|add_argument|option|argument|t|gettext|execute\w*|markdown|success|caption|text_input|text_area|chat_input|require|get|getenv|replace|sub|match|to_\w+)$|(?:error|exception|warning)$|^$/;
const MODEL_CALL =
  /^(?:generate_content\w*|generate_text|stream_text|generate_object|stream_object|invoke_prompt\w*|create_function_from_prompt|create_semantic_function|complete_chat\w*|generate_from_single_prompt|(?:chat_)?prompt_template|from_template)$/;
const ASKING_CALL =
  /^(?:a?invoke|a?predict|a?generate\w*|a?complete\w*|completion|chat|ask\w*|a?run(?:_sync)?|call|stream|send_message\w*|prompt|query|get_(?:response|completion)\w*|create)$/;
const MODEL_WORD = /llm|gpt|openai|claude|anthropic|gemini|ollama|model|agent|chat|chain|runner|assistant|kernel/i;
const MODEL_KEY =
  /^(?:model(?:_?(?:id|name))?|messages|max_?(?:output_?)?tokens|temperature|llm|backstory|expected_output)$/i;
const MODEL_FIELD =
  /^(?:prompt|system|system_\w+|instructions?|input|contents|preamble|role|goal|backstory|expected_output)$/;
/** Sample questions that a chat offers its user. */
const SUGGESTION = /(?:^|_)(?:suggest(?:ions?|ed)|starters?|start_screen|placeholders?)(?:_|$)/;

export const AGENT = /Agent(?:\[.*\]|<.*>)?$/;

export function stronger(one: Evidence, other: Evidence): Evidence {
  return EVIDENCE.indexOf(one) < EVIDENCE.indexOf(other) ? other : one;
}

export function isAtLeastLikely(evidence: Evidence): boolean {
  return stronger(evidence, "likely") === evidence;
}

/** How strongly a syntax path says that the value at its end is a prompt. */
export function evidenceAt(path: SyntaxPath, message: MessageContext | undefined): Evidence {
  const sender = message && path[message.depth];
  if (message && sender?.kind === "entry") return evidenceOfMessage(message, sender, path);
  const [step, outer] = [path.at(-1), path.at(-2)];
  if (step?.templated) return "sure";
  switch (step?.kind) {
    case "docstring":
      return outer?.kind === "class" && /\bSignature\b/.test(outer.bases) ? "sure" : "against";
    case "variable":
      if (step.name === "SYSTEM" && !outer) return "named";
      return step.appended ? atMost("likely", evidenceOfName(step.name)) : evidenceOfName(step.name);
    case "return":
      // A component such as `PromptInput` returns what a person sees.
      return /^Prompt[A-Z]/.test(nameOf(outer)) ? "none" : atMost("likely", evidenceOfName(nameOf(outer)));
    case "entry":
      return evidenceOfEntry(step, path);
    default:
      return "against";
  }
}

function evidenceOfMessage({ role, form, depth }: MessageContext, sender: EntryStep, path: SyntaxPath): Evidence {
  // A chat's canned replies have this role too. An assistant message is a prompt only as an example in a conversation.
  if (role === "assistant") return "against";
  if (form === "record" && role === "user" && isTranscript(path, depth)) return "none";
  if (form === "record" || form === "call") return "sure";
  if (form === "pair") {
    const list = path[depth - 1];
    if (list?.kind !== "entry") return "likely";
    const others = list.group.size < 40 ? [...list.group.values.values()] : [];
    const chat = !list.group.callee && others.some((pair) => /^[([]\s*["'](?:system|human)["']/.test(pair));
    const [holder, added] = [path[depth - 2], /messages\.(?:append|push)$/i.test(list.group.head)];
    return chat || added || /messages/i.test(nameOf(holder)) ? "sure" : "hinted";
  }
  const key = snakeCase(sender.key ?? "");
  const { group } = sender;
  if (role === "system") {
    const owners = path.slice(Math.max(0, depth - 2), depth).map(nameOf);
    if (goesToModel(sender) || owners.some((name) => /^(?:agent|prompt|assistant|llm)s?$/i.test(name))) return "sure";
    return stronger(evidenceOfName(key), key === "system" && hasKey(group, /^(?:user|prompt)/i) ? "named" : "none");
  }
  if (key !== "user" && goesToModel(sender)) return "sure";
  return stronger(evidenceOfName(key), hasKey(group, SYSTEM_SIBLING) ? "likely" : "none");
}

/** User and assistant turns with no system message, outside any call of a model, are a saved transcript. */
function isTranscript(path: SyntaxPath, depth: number): boolean {
  const [list, holder] = [path[depth - 1], path[depth - 2]];
  if (list?.kind !== "entry" || /example|shot|prompt/i.test(nameOf(holder))) return false;
  if (holder?.kind === "entry" && isRequest(holder.group)) return false;
  const turns = [...list.group.values.values()].slice(0, 40).join("\n");
  return /role\W{1,6}assistant/i.test(turns) && !/role\W{1,6}(?:system|developer)/i.test(turns);
}

function isSuggestion(step: PathStep): boolean {
  // Among functions only a UI component counts, since `suggestTitle` may well call a model.
  return (
    (step.kind !== "function" || /^[A-Z]\w+Suggestions$/.test(step.name)) && SUGGESTION.test(snakeCase(nameOf(step)))
  );
}

function evidenceOfEntry(step: EntryStep, path: SyntaxPath): Evidence {
  const { key, index, group } = step;
  const callee = snakeCase(group.callee);
  const outside = (): Evidence => atMost("likely", evidenceAt(path.slice(0, -1), undefined));
  if (key !== undefined) {
    const field = snakeCase(key);
    // CrewAI's tasks are the one place where a description is the prompt itself.
    if (field === "description" && group.values.has("expected_output")) return "sure";
    if (field === "description" && callee === "task" && group.values.has("agent")) return "sure";
    if (field === "task" && (AGENT.test(group.head) || hasKey(group, /^llm$/))) return "sure";
    if (field === "role" && !group.values.has("goal")) return "none";
    if (MODEL_FIELD.test(field) && goesToModel(step)) return /^(input|contents)$/.test(field) ? "likely" : "sure";
    if (field === "prompt" && !group.callee && path.some(isSuggestion)) return "against";
    if (group.callee && FOR_PEOPLE.test(callee)) return "against";
    const own = evidenceOfName(key);
    return own === "against" || path.length < 2 || !/prompts|templates$/i.test(nameOf(path.at(-2)))
      ? own
      : stronger(own, outside());
  }
  if (!group.callee) return path.length > 1 ? outside() : "none";
  if (MODEL_CALL.test(callee)) return index === 0 ? "sure" : "likely";
  if (asksModel(group)) return "likely";
  if (FOR_PEOPLE.test(callee) || /^(?:re|logger|log|console|logging)\./.test(group.head)) return "against";
  return MODEL_WORD.test(callee) || /prompt/i.test(group.head) || outside() === "likely" ? "hinted" : "none";
}

/** Whether a call or a record is a request to a model, by its name or its keys. */
export function isRequest(group: EntryGroup): boolean {
  return group.values.has("model") || MODEL_CALL.test(snakeCase(group.callee)) || asksModel(group);
}

function asksModel({ callee, head }: EntryGroup): boolean {
  return ASKING_CALL.test(snakeCase(callee)) && MODEL_WORD.test(head);
}

function goesToModel({ group }: EntryStep): boolean {
  const callee = snakeCase(group.callee);
  return (
    hasKey(group, MODEL_KEY) ||
    MODEL_CALL.test(callee) ||
    /(?:^|_)agent$|generative_model|content_config/.test(callee) ||
    AGENT.test(group.head)
  );
}

export function evidenceOfName(name: string): Evidence {
  const words = snakeCase(name.slice(name.lastIndexOf(".") + 1));
  if (OTHER_NAME.test(words) && !/^prompt_(?:summary|description|sql|title)$/.test(words)) return "against";
  if (TERMINAL_NAME.test(words)) return "hinted";
  if (SURE_NAME.test(words)) return "sure";
  if (PROMPT_NAME.test(words)) return "named";
  return LIKELY_NAME.test(words) ? "likely" : HINTED_NAME.test(words) ? "hinted" : "none";
}

export function nameOf(step: PathStep | undefined): string {
  if (step?.kind === "entry") return step.key ?? step.group.callee;
  return step && "name" in step ? step.name : "";
}

function atMost(ceiling: Evidence, evidence: Evidence): Evidence {
  return stronger(ceiling, evidence) === ceiling ? evidence : ceiling;
}
