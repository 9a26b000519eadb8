import { asText, type Json, parseExactJson } from "../../base/json";
import { quoted } from "../check";

/** Whether a comparison is case-sensitive. */
export interface Casing {
  fold(text: string): string;
  /** Appended to a sentence about the comparison, as in ", in any letter case". */
  note: string;
}

export const EXACT_CASE: Casing = { fold: (text) => text, note: "" };
export const ANY_CASE: Casing = { fold: (text) => text.toLowerCase(), note: ", in any letter case" };

export function containsPhrase(output: string, phrase: Json, { fold }: Casing): boolean {
  return fold(output).includes(fold(asText(phrase)));
}

export function validatePhrase(value: Json | undefined): string | undefined {
  return value === "" ? "Every output contains the empty text. Give a value." : undefined;
}

const FIELD = /\s*(?:"((?:[^"\\]|\\.|"")*)"\s*(?=,|$)|([^,]+))/gs;

/**
 * The phrases in a value: a list, a list as JSON text, or texts between commas. A phrase in double quotes may contain
 * commas.
 */
export function phrasesIn(value: Json): string[] {
  const list = typeof value === "string" && value.startsWith("[") ? parseExactJson(value) : value;
  if (Array.isArray(list)) return list.map(asText);
  return [...asText(value).matchAll(FIELD)]
    .map(([, inQuotes, bare = ""]) => inQuotes?.replace(/\\(["\\])|"(")/g, "$1$2") ?? bare.trim())
    .filter((phrase) => phrase !== "");
}

export function validatePhrases(value: Json | undefined): string | undefined {
  if (value === undefined) return undefined;
  const phrases = phrasesIn(value);
  return phrases.length === 0 || phrases.includes("") ? "Give a list of texts, none of them empty." : undefined;
}

export function listed(phrases: readonly string[]): string {
  return phrases.map(quoted).join(", ");
}
