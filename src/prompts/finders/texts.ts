import type { Evidence } from "./evidence";

/** Scripts that put no space between words. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Hangul}]/gu;
const WORD = /(?<![^\s"'(¿¡])\p{L}[\p{L}\p{M}'’-]*(?=[,.:;!?"')]*(?:\s|$))/gu;

const FILE =
  /^(?:file:\/\/\S+|[\w./\\:@-]+\.(?:txt|md|j2|jinja2?|hbs|prompt|prompty|ya?ml|json|py|js|ts)(?:[#:][\w.]+)?)$/;
const TERMINAL = /^\W*$|^[^\n]{0,70}(?:[:>$#?)\]] +|\[y\/n\]\W*)$/i;
/** What a program asks of the person who uses it. */
const ASKS_A_PERSON =
  /^\W*(?:are you sure|(?:do|would) you (?:really )?(?:want|wish|like)|what would you like|(?:please )?(?:enter|confirm) (?:your|an?|the)|press (?:any|enter|space)|use (?:the )?arrow keys|(?:please )?(?:sign|log) in)\b[\s\S]{0,200}$|\b(?:cannot|can't) be undone|[[(]y(?:es)?\/no?[\])]\W*$/i;
const REPORTS_AN_ERROR =
  /^\W*(?:error|warning|failed|unable|sorry|could not|couldn't|cannot|invalid|unknown|I apologi[sz]e)\b/i;
/** A lookup key for a prompt that is kept elsewhere. */
const KEY = /^[a-z\d]+(?:[_.][a-z\d]+)+$/i;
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

const ROLE_NOUNS =
  "assistant|expert|agent|AI|(?:chat)?bot|model|specialist|analyst|classifier|translator|reviewer|judge|grader|" +
  "evaluator|tutor|teacher|writer|editor|engineer|researcher|planner|helpful|professional|senior|skilled|experienced";
/** Gives the reader a role, as in "You are an expert", which hardly any text but a prompt does. */
const ASSIGNS_ROLE = new RegExp(
  [
    `\\b(?:you are|you're) (?:an?|the|\\w+,) [^.\\n]{0,60}?\\b(?:${ROLE_NOUNS})\\b`,
    "(?:^|[.\\n]\\s*)(?:act as an?|your (?:task|job|role|goal) is|you will be (?:given|provided)|you are (?:given|tasked))\\b",
    "^(?:du bist|sie sind) (?:ein|der|die)|^(?:tu es|vous êtes) (?:un|l)|^(?:eres|actúa como|sei) un|^você é um|^je bent een",
    "^(?:ты|вы) (?:—|–|-|\\p{L}+(?:ый|ий)\\s)|^jesteś \\p{L}+[ye]m|^bạn là |^sen bir |^(?:anda|kamu) adalah |^أنت |^आप एक",
    "你是(?:一[个位名款個]|.{0,20}(?:助手|专家|專家))|你的任[务務]是|请你?扮演|あなたは.{1,40}(?:です|として)|(?:당신은|너는) .{1,50}(?:입니다|이다|야)",
  ].join("|"),
  "iu",
);
const OPENS_WITH_ROLE = /^(?:#.*\n+)?You(?: are|'re) (?:an? |the |[A-Z])/;
export const IMPERATIVE_VERBS =
  "answer|summari[sz]e|classify|translate|extract|rewrite|rephrase|write|generate|analy[sz]e|respond|reply|explain|" +
  "evaluate|rate|identify|categori[sz]e|describe|determine|decide|label|review|given|based on|return only|output|" +
  "be (?:brief|concise|polite)";
const IMPERATIVE = new RegExp(
  `(?:^|[.:!\\n,]\\s*)(?:[-*\\d.) ]*)(?:please )?(?:${IMPERATIVE_VERBS})\\b|请(?:根据|将|把|总结|翻译|回答|分析)|以下の.{1,40}ください`,
  "i",
);
const ABOUT_THE_ANSWER =
  /\b(?:the following (?:text|question|context|document|article|conversation|passage|sentence|review|ticket|message|email)|step[- ]by[- ]step|(?:respond|reply|answer) (?:only|with|in|the (?:user|question))|only (?:return|output|respond)|(?:return|output) only|the user's (?:question|query|request)|do not (?:make up|explain))|\n(?:Answer|Question|Context|Summary|Assistant|Human):/i;

const DIRECTIVES = [
  /\b(?:MUST|NEVER|ALWAYS|ONLY|IMPORTANT|CRITICAL|DO NOT|Do NOT)\b/,
  /\byou (?:must|should|have access|will receive)\b|\byour (?:response|answer|output|task|goal|job)\b/i,
  /(?:^|[.:\n]\s*)[-*\d.) ]*(?:do not|don't|never|always|avoid|make sure|ensure|focus on|keep|include|only)\b/i,
  /(?:^|[.:\n]\s*)[-*\d.) ]*(?:use|return|provide|create|list|copy|research|search|consider|treat|frame|think|call)\s/i,
  /\bthe user(?:'s)?\b(?! (?:id|name))|\b(?:in|as|valid) JSON\b|\bJSON (?:format|object|array)\b/i,
  /^<([a-z][a-z\d]*[_-][\w-]+|instructions?|context|task|rules|examples?)>/,
];

/**
 * A cheap prefilter: `ASSIGNS_ROLE`, `OPENS_WITH_ROLE` and `ABOUT_THE_ANSWER` cannot match without one of these
 * phrases.
 */
const PROMPT_PHRASES =
  /you(?: are|\\?'re) (?:an? |the |given|tasked|\w+, )|act as a|your (?:task|job|role|goal) is|you will be (?:given|provided)|the following (?:text|question|context|document|article|conversation|passage|sentence|review|ticket|message|email)|step.by.step|(?:respond|reply|answer) (?:only|with|in |the )|only (?:return|output|respond)\b|(?:return|output) only|the user\\?'s (?:question|query|request)|not (?:make up|explain)|(?:\n|\\n)(?:Answer|Question|Context|Summary|Assistant|Human):|["'`](?:du bist|sie sind|tu es|eres|sei|je bent|sen bir|anda adalah|kamu adalah) /i;
const NON_ASCII_PROMPT_PHRASES =
  /vous êtes|actúa como|você é|["'`\n] *(?:ты|вы) |jesteś|bạn là|أنت|आप एक|你是|你的任|扮演|あなたは|당신은|너는/i;

/** `llm` is also a part of "fullmatch" and "enrollment". */
const MODEL_WORDS =
  /openai|anthropic|langchain|llama|gemini|genai|\bgpt-|claude|mistral|bedrock|llm(?<!(?:fu|nu|ca|ki|fi|ro|sta|sma|ce|po|[^a-z]a)llm)|dspy|crewai|ai-sdk|semantic_?kernel|springframework\.ai|system\w{0,30}prompt|max_?tokens/i;

/**
 * Whether a text is a prompt, given the evidence of the code around it. `nearModel`: its file shows some use of a
 * model.
 */
export function readsAsPrompt(text: string, evidence: Evidence, nearModel: boolean): boolean {
  if (evidence === "against") return false;
  if (evidence === "sure") return !FILE.test(text) && !KEY.test(text);
  if (ASKS_A_PERSON.test(text)) return false;
  if (evidence === "named") return !FILE.test(text) && !KEY.test(text) && (nearModel || !TERMINAL.test(text));
  if (text.length < (evidence === "likely" ? 6 : 12) || !/[^!-~]/.test(text)) return false;

  const start = text.trimStart().slice(0, 1500);
  if (CODE.test(start) || REPORTS_AN_ERROR.test(start)) return false;
  if (evidence === "likely") return wordsIn(start) >= 3 && (nearModel || !TERMINAL.test(text));
  if (ASSIGNS_ROLE.test(start)) return true;
  if (OPENS_WITH_ROLE.test(start) && (nearModel || evidence === "hinted")) return true;
  const isImperative = IMPERATIVE.test(start);
  if (isImperative && ABOUT_THE_ANSWER.test(start)) return true;
  return (
    evidence === "hinted" && (isImperative || nearModel) && wordsIn(start) >= (isImperative ? 4 : 8) && isProse(start)
  );
}

/** Whether a text has at least this many words of prose, and is neither code nor a message for a person. */
export function hasProse(text: string, words: number): boolean {
  if (text.length < 2 * words || !/[^!-~]/.test(text)) return false;
  const start = text.trimStart().slice(0, 1500);
  if (CODE.test(start) || REPORTS_AN_ERROR.test(start) || ASKS_A_PERSON.test(start)) return false;
  return wordsIn(start) >= words && isProse(start);
}

/** How many different ways a text has of telling its reader what to do. */
export function directivesIn(text: string): number {
  const start = text.trimStart().slice(0, 3000);
  return [IMPERATIVE, ABOUT_THE_ANSWER, ASSIGNS_ROLE, ...DIRECTIVES].filter((pattern) => pattern.test(start)).length;
}

/** Whether a file has any phrase that could make a string a prompt by its words alone. It errs on the side of yes. */
export function readsAsPromptAnywhere(source: string): boolean {
  return PROMPT_PHRASES.test(source) || (/[^\0-\x7f]/.test(source) && NON_ASCII_PROMPT_PHRASES.test(source));
}

/** Whether a file names a model's SDK, or uses words that only code which calls a model does. */
export function mentionsModel(source: string): boolean {
  return MODEL_WORDS.test(source);
}

function wordsIn(text: string): number {
  return (text.match(WORD)?.length ?? 0) + (text.match(UNSPACED)?.length ?? 0) / 2;
}

function isProse(text: string): boolean {
  return wordsIn(text) >= text.split(/\s+/).length / 2;
}
