import { isPromptModule } from "../finders/pieces";
import { IMPERATIVE_VERBS, mentionsModel, readsAsPromptAnywhere } from "../finders/texts";
import { isSourceCode } from "../literals/syntaxes";

const QUOTE = String.raw`[(\s]*(?:dedent\(\s*)?[a-z@$]{0,2}["'\x60<|>]`;

/**
 * The words that the finders look for. Words that are common in ordinary code match only in the contexts that the
 * finders use.
 */
const SIGNS = [
  /prompt|persona(?!l)|backstory|rubric|expected_?output|few_?shot|preamble|instructions?\b|提示词/i,
  /(?:system|human|developer|sys)_?(?:chat)?(?:message|msg|template|content|context|text)|user_?(?:chat)?message(?:\(|\.|::|args)/i,
  /role\W{1,6}(?:[\w.:]*(?:role|type)\w*?\W{0,2})?(?:system|developer|user|human)\b[\s\S]{0,200}?\b(?:content|text|parts)|content\b[\s\S]{0,400}?role\W{1,6}(?:system|developer|user|human)\b|role(?:\.|::)(?:system|developer)/i,
  new RegExp(String.raw`system["']?\s*(?:=>|[=:,(])${QUOTE}|\(["']human["'],`, "i"),
  /description["']?:[\s\S]{0,600}?\bparameters["']?:/,
  new RegExp(
    String.raw`(?:(?:suffix|prefix|addendum|postamble)\s*=|generate\w+\([\s\S]{0,600}?return)${QUOTE}[^;]{0,80}?(?: [a-z]+){4}`,
    "i",
  ),
  /Agent[([<]|Task\(|Tool(?:Param)?[(),]|\btool[(\n]|_tool\b|\.action\(\s*(?:description|f?["'])|[iI]nput_?[sS]chema|["']function["'],|\.a?invoke\(\s*f?["'`]|[gG]enerate_?(?:[cC]ontent|Text|Object)|stream(?:Text|Object)|KernelFunction|@Tool|McpServerTool|[sS]tructured_?[oO]utput|response_format|output_(?:type|pydantic|model)|args_schema|[tT]ool_?[dD]escription|bind_?[tT]ools/,
  new RegExp(
    String.raw`(?:template|tmpl|guidelines|rules|task|goal|system)\w*["']?\s*(?::\s*\w+\s*)?[=:]${QUOTE}[^;]{0,300}?\b(?:${IMPERATIVE_VERBS})\b`,
    "i",
  ),
];

const SCHEMA_SIGN = /BaseModel|pydantic|\bzod\b|\bz\.object|TypedDict|Field\(|properties["']?:/;

/**
 * What a file seems to hold. A file with only a `schema` is worth parsing if some file sends one of its names to a
 * model.
 */
export type PromptSign = "prompt" | "schema";

export function signIn(file: string, source: string): PromptSign | undefined {
  if (mayHoldPrompts(file, source)) return "prompt";
  return SCHEMA_SIGN.test(source) ? "schema" : undefined;
}

/** Whether a file shows any sign of a prompt or a tool. Reading it as text takes a hundredth of the time of parsing it. */
export function mayHoldPrompts(file: string, source: string): boolean {
  if (!isSourceCode(file) || isPromptModule(file)) return true;
  return mentionsModel(source) || SIGNS.some((sign) => sign.test(source)) || readsAsPromptAnywhere(source);
}
