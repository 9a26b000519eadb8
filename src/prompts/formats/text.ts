import path from "node:path";
import type { Found } from "../found";
import type { EngineName } from "../slot";
import { bodySlot } from "./body";
import { WHOLE } from "./sections";

const NAMED_AS_PROMPT = /prompt|persona|(?:^|[^a-z])(?:system|instructions?)(?:[^a-z]|$)/i;
const NAMED_AS_DOCUMENT = /^(?:readme|changelog|contributing|licen[cs]e|requirements|cmakelists|history|notes)/i;
const ADDRESSES_A_MODEL = /^(?:#.*\n+)?\s*(?:you are|you're an?|act as|your (?:task|job|role) is)\b/i;
const MARKUP_OR_CONFIG =
  /<(?:!doctype|html|body|div|table|ul|span|a href)\b|\.(?:html?|xml|sql|ya?ml|conf|cfg|ini|sh|py|js|css)\.\w+$/i;

/** The whole file is the prompt. It gets a lens only where something says that it is one, so a README does not. */
export function findInText(file: string, source: string, engine?: EngineName): Found[] {
  const slot = bodySlot(file, source, engine && { engine });
  const { name, base, dir } = path.parse(file);
  const head = slot.text.slice(0, 2000);
  const evident =
    NAMED_AS_PROMPT.test(name) ||
    /^prompts?$/i.test(path.basename(dir)) ||
    ADDRESSES_A_MODEL.test(head) ||
    // A variable outside code spans, in a file that is no page or configuration.
    (/\{\{\s*\p{L}[\p{L}\p{N}_.]*\s*\}\}/u.test(head.replace(/```[\s\S]*?(?:```|$)|`[^`\n]*`/g, "")) &&
      !MARKUP_OR_CONFIG.test(`${head} ${base}`));
  return [
    { name: WHOLE, slot, kind: evident && !NAMED_AS_DOCUMENT.test(name) && head.trim() !== "" ? "prompt" : "other" },
  ];
}
