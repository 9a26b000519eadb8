import type { Span } from "../literals/literal";
import { endOfBrackets, endOfExpression, valuesIn } from "./code-text";

/** Keys and variables whose value is sent as a response's schema or as a tool. */
export const SENDING_KEY =
  /(?:response|output|result|text|args|input|param)_?(?:json_?)?(?:format|model|schema|type|cls|class|pydantic|json)(?:_schema)?|pydantic_object|json_schema|(?:\w+_)?tools/i;

const KEYED = new RegExp(
  String.raw`\b(${SENDING_KEY.source})["']?\]?(?:[ \t]*:[^=\n,(){]*=|[ \t]*[=:])(?![=>])\s*`,
  "gi",
);
const CALL = /(?<![\w$.])(def |class |function |@)?([\w$.]+)(?:<[^()\n]*>|\[[\w ,.[\]]*\])?\(/g;
const MODEL_CALL =
  /structured|bind_?tools|(?:generate|stream)_?(?:object|text|content)|zod(?:ResponseFormat|TextFormat|Function)|OutputParser|to_?JsonSchema|Output\.\w+$|tool$|tools\.(?:append|push|extend)$|agent$|llm|gpt|openai|anthropic|claude|gemini|ollama|completion|(?:responses|messages)\.(?:create|parse|stream)|(?:^|\.)(?:a?invoke|chat|extract\w*)$/i;
/** A call that is given a prompt or a model is taken for the application's own wrapper around a model. */
const GIVEN_PROMPT = /^[^()]*?(?<![\w.])(?:llm|(?:\w*_|system|user)?prompt|messages)\s*[,)=:}]/i;
/** An application's own record of a tool, as in `{ name, schema, toolDescription }`. */
const OWN_TOOL = /[tT]ool_?[dD]escription/;
const OWN_SCHEMA = /\b(?:schema|parameters)\b(?:(?=,)|[ \t]*[:=]\s*)/g;
const TOOL_DECORATOR = /@[\w.]*(?:tool(?:_plain)?|(?:tools|controller|registry)\.action)\b/g;
const DECORATED = /\s*(?:class \w+|(?:async )?def \w+\()/y;

/** What a framework hands to a tool or an agent, and a model never sees. */
const CONTEXT = /(?:ctx|context|session|state|deps|runtime|wrapper)(?:_\w+)?\s*[:=][^,\n{]*|\bisinstance\([^)]*/g;

/** The names that a span of code passes on. */
export function sentIn(stretch: string): string[] {
  return valuesIn(stretch.replace(CONTEXT, ""));
}

/** The stretches of a file that hand schemas to a model. `code` has its texts blanked. */
export function sendingSpans(code: string): Span[] {
  const spans: Span[] = [];
  // A web framework's route has a `response_model` too.
  const serves = /\b(?:fastapi|APIRouter)\b|@\w+\.(?:get|post|put|patch|delete)\(/.test(code);
  for (const { 0: head, 1: key, index } of code.matchAll(KEYED)) {
    const start = index + head.length;
    if (!serves || !/^response_(?:model|class)$/.test(key ?? ""))
      spans.push({ start, end: endOfExpression(code, start) });
  }
  for (const { 0: head, 1: keyword, 2: callee = "", index } of code.matchAll(CALL)) {
    const start = index + head.length;
    if (keyword || !(MODEL_CALL.test(callee) || GIVEN_PROMPT.test(code.slice(start, start + 400)))) continue;
    const end = endOfBrackets(code, start - 1);
    // If a body or a type follows, this is a method's declaration and not a call.
    if (!/^\)(?: \{|: \w)/.test(code.slice(end, end + 4))) spans.push({ start, end });
  }
  for (const { 0: head, index } of OWN_TOOL.test(code) ? code.matchAll(OWN_SCHEMA) : [])
    spans.push({ start: index, end: endOfExpression(code, index + head.length) });
  for (const { 0: head, index } of code.matchAll(TOOL_DECORATOR)) {
    const start = index + head.length;
    DECORATED.lastIndex = code[start] === "(" ? endOfBrackets(code, start) + 1 : start;
    const decorated = DECORATED.exec(code)?.[0];
    const end = DECORATED.lastIndex;
    if (decorated) spans.push({ start, end: decorated.endsWith("(") ? endOfBrackets(code, end - 1) : end });
  }
  return spans;
}

/**
 * Classes whose base class always sends them, and schemas that are dumped as JSON, which is done to put them in a
 * prompt.
 */
export function implicitlySent(source: string): string[] {
  const pattern =
    /\bclass (\w+)\([\w., ]*(?:Signature|OpenAISchema)\)|\b(\w+)\.(?:model_json_schema|schema_json|schema)\(/g;
  return [...source.matchAll(pattern)].map(([, derived, spelled]) => derived ?? spelled ?? "");
}
