import path from "node:path";
import { directivesIn } from "../finders/texts";
import type { Found } from "../found";
import type { EngineName } from "../slot";
import { bodySlot } from "./body";
import { WHOLE } from "./sections";

const NAMED_AS_PROMPT = /prompt|persona(?!l)/i;
/** Pages for people have these names too. */
const NAMED_AS_INSTRUCTIONS = /(?:^|[^a-z])(?:system|instructions?)(?:[^a-z]|$)/i;
const NAMED_AS_DOCUMENT = /^(?:readme|changelog|contributing|licen[cs]e|requirements|cmakelists|history|notes)/i;
const DOCUMENTATION = /^(?:docs?|documentation|wiki|guides?|manual|references?|blog|_?posts|adrs?|issue_template)$/i;
/** Only this many folders above a file say what kind of file it is. Those further up may be outside its project. */
const NEAREST_FOLDERS = 3;
const ADDRESSES_A_MODEL = /^(?:#.*\n+)?\s*(?:you are|you're an?|act as|your (?:task|job|role) is)\b/i;
const TITLED_AS_DOCUMENT =
  /^#.*\b(?:reference|overview|guide|architecture|design|requirements|install\w*|set-?up|getting started|contents)\b/i;
const MARKUP_OR_CONFIG =
  /<(?:!doctype|html|body|div|table|ul|span|a href)\b|\.(?:html?|xml|sql|ya?ml|conf|cfg|ini|sh|py|js|css)\.\w+$/i;
const LETTER = /^\s*(?:subject:|(?:dear|hi|hello|hey)\b.{0,40}\{\{)/i;

/**
 * Takes the whole file as one text. It counts as a prompt only if its path or its words suggest so, which a README's do
 * not.
 */
export function findInText(file: string, source: string, engine?: EngineName): Found[] {
  const slot = bodySlot(file, source, engine && { engine });
  return [{ name: WHOLE, slot, kind: isPrompt(file, slot.text.slice(0, 2000)) ? "prompt" : "other" }];
}

function isPrompt(file: string, head: string): boolean {
  const { name, base, dir, ext } = path.parse(file);
  if (NAMED_AS_DOCUMENT.test(name) || head.trim() === "") return false;
  if (ADDRESSES_A_MODEL.test(head)) return true;
  const folders = dir.split(/[\\/]/).slice(-NEAREST_FOLDERS);
  if (ext === ".md" && folders.some((folder) => DOCUMENTATION.test(folder))) return false;
  if (/^(?:\w+[_-])?prompts?$/i.test(folders.at(-1) ?? "")) return true;
  if (TITLED_AS_DOCUMENT.test(head) || folders.some((folder) => DOCUMENTATION.test(folder))) return false;
  if (NAMED_AS_PROMPT.test(name)) return true;
  // A variable counts outside code spans, in a file that is no page, letter or configuration.
  const prose = head.replace(/```[\s\S]*?(?:```|$)|`[^`\n]*`/g, "");
  if (MARKUP_OR_CONFIG.test(`${prose} ${base}`)) return false;
  const hasVariable = /(?<!\$)\{\{\s*\p{L}[\p{L}\p{N}_.]*\s*\}\}/u.test(prose);
  if (NAMED_AS_INSTRUCTIONS.test(name)) return hasVariable || !/^#|```/m.test(head) || directivesIn(prose) >= 2;
  return hasVariable && !LETTER.test(prose) && (!/^#/m.test(prose) || directivesIn(prose) > 0);
}
