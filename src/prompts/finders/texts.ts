import type { Evidence } from "./evidence";

/** Scripts that put no space between words. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Hangul}]/gu;
const WORD = /(?<![^\s"'(¿¡])\p{L}[\p{L}\p{M}'’-]*(?=[,.:;!?"')]*(?:\s|$))/gu;

const FILE =
  /^(?:file:\/\/\S+|[\w./\\:@-]+\.(?:txt|md|j2|jinja2?|hbs|prompt|prompty|ya?ml|json|py|js|ts)(?:[#:][\w.]+)?)$/;
const TERMINAL = /^\W*$|^[^\n]{0,70}(?:[:>$#?)\]] +|\[y\/n\]\W*)$/i;
const CODE = new RegExp(
  [
    "^(?:SELECT\\s[^]*?\\bFROM|INSERT\\s+INTO|UPDATE\\s+\\S+\\s+SET|DELETE\\s+FROM|WITH\\s+\\w+\\s+AS)\\s",
    "^(?:CREATE|ALTER|DROP)\\s+(?:OR REPLACE |UNIQUE )?(?:TABLE|INDEX|VIEW)",
    "^select\\s+[\\w*.,() ]+\\sfrom\\s+\\w+\\s*(?:where|join|order|$)",
    "^<(?:!|\\?|(?:html|head|body|div|span|p|a|ul|li|table|tr|td|h\\d|svg|style|script|form|button|section|img)[\\s>])",
    "^(?:#!|#include|\\/[*/]|[.#]?[\\w-]+\\s*\\{\\s*[\\w-]+:[^;\\n]+;|[uU]sage:)",
    "^(?:import [\\w{*]|from \\S+ import |def \\w+\\(|function\\b.*\\(|(?:const|let|var) \\w+ =|(?:query|mutation)\\b.*\\{\\n)",
  ].join("|"),
);

const HELPER =
  "assistant|expert|agent|AI|(?:chat)?bot|model|specialist|analyst|classifier|translator|reviewer|judge|grader|" +
  "evaluator|tutor|teacher|writer|editor|engineer|researcher|planner|helpful|professional|senior|skilled|experienced";
/** Tells the reader who they are, as hardly anything but a prompt does. */
const CASTS = new RegExp(
  [
    `\\b(?:you are|you're) (?:an?|the|\\w+,) [^.\\n]{0,60}?\\b(?:${HELPER})\\b`,
    "(?:^|[.\\n]\\s*)(?:act as an?|your (?:task|job|role|goal) is|you will be (?:given|provided)|you are (?:given|tasked))\\b",
    "^(?:du bist|sie sind) (?:ein|der|die)|^(?:tu es|vous êtes) (?:un|l)|^(?:eres|actúa como|sei) un|^você é um|^je bent een",
    "^(?:ты|вы) (?:—|–|-|\\p{L}+(?:ый|ий)\\s)|^jesteś \\p{L}+[ye]m|^bạn là |^sen bir |^(?:anda|kamu) adalah |^أنت |^आप एक",
    "你是(?:一[个位名款個]|.{0,20}(?:助手|专家|專家))|你的任[务務]是|请你?扮演|あなたは.{1,40}(?:です|として)|(?:당신은|너는) .{1,50}(?:입니다|이다|야)",
  ].join("|"),
  "iu",
);
const OPENS_WITH_ROLE = /^(?:#.*\n+)?You(?: are|'re) (?:an? |the |[A-Z])/;
const ORDERS =
  /(?:^|[.:!\n,]\s*)(?:[-*\d.) ]*)(?:please )?(?:answer|summari[sz]e|classify|translate|extract|rewrite|rephrase|write|generate|analy[sz]e|respond|reply|explain|evaluate|rate|identify|categori[sz]e|describe|determine|decide|label|review|given|based on|return only|output|be (?:brief|concise|polite))\b|请(?:根据|将|把|总结|翻译|回答|分析)|以下の.{1,40}ください/i;
const ABOUT_THE_ANSWER =
  /\b(?:the following (?:text|question|context|document|article|conversation|passage|sentence|review|ticket|message|email)|step[- ]by[- ]step|(?:respond|reply|answer) (?:only|with|in|the (?:user|question))|only (?:return|output|respond)|(?:return|output) only|the user's (?:question|query|request)|do not (?:make up|explain))|\n(?:Answer|Question|Context|Summary|Assistant|Human):/i;

/** Whether a text is a prompt, given what its place says. `nearModel` is whether its file shows any use of a model. */
export function readsAsPrompt(text: string, evidence: Evidence, nearModel: boolean): boolean {
  if (evidence === "against") return false;
  if (evidence === "sure") return !FILE.test(text);
  if (evidence === "named") return !FILE.test(text) && (nearModel || !TERMINAL.test(text));
  if (text.length < (evidence === "likely" ? 6 : 12) || !/[^!-~]/.test(text)) return false;

  const start = text.trimStart().slice(0, 1500);
  if (CODE.test(start)) return false;
  if (evidence === "likely") return wordsIn(start) >= 3 && (nearModel || !TERMINAL.test(text));
  if (CASTS.test(start)) return true;
  if (OPENS_WITH_ROLE.test(start) && (nearModel || evidence === "hinted")) return true;
  const ordered = ORDERS.test(start);
  if (ordered && ABOUT_THE_ANSWER.test(start)) return true;
  return evidence === "hinted" && (ordered || nearModel) && wordsIn(start) >= (ordered ? 4 : 8) && isProse(start);
}

/** Whether a source names a model's SDK or speaks of what only such code does. */
export function mentionsModel(source: string): boolean {
  return /openai|anthropic|langchain|llama|gemini|genai|\bgpt-|claude|mistral|bedrock|llm|dspy|crewai|ai-sdk|semantic_?kernel|springframework\.ai|system\w{0,30}prompt|max_?tokens/i.test(
    source,
  );
}

function wordsIn(text: string): number {
  return (text.match(WORD)?.length ?? 0) + (text.match(UNSPACED)?.length ?? 0) / 2;
}

function isProse(text: string): boolean {
  return wordsIn(text) >= text.split(/\s+/).length / 2;
}
