/** A model's generation, from its name. A gateway's or a cloud's prefix and a date do not matter. */

function versionBy(pattern: RegExp, name: string): number | undefined {
  const [, major, minor = "0"] = pattern.exec(name) ?? [];
  return major === undefined ? undefined : Number(`${major}.${minor}`);
}

/** Azure spells GPT-3.5 as `gpt-35`, so a major version is one digit. */
export const gptVersionOf = (name: string): number | undefined => versionBy(/\bgpt-(\d)(?:\.(\d))?(?!\d)/, name);

export const claudeVersionOf = (name: string): number | undefined =>
  versionBy(/\bclaude-(?:[a-z]+-)?(\d)(?:[.-](\d))?(?!\d)/, name);

export const geminiVersionOf = (name: string): number | undefined => versionBy(/\bgemini-(\d)(?:\.(\d))?/, name);

/** Whether it is one of OpenAI's models that reason. */
export function isOpenAiReasoner(name: string): boolean {
  return /^o\d/.test(name) || (name.startsWith("gpt-") && (gptVersionOf(name) ?? 0) >= 5 && !name.includes("-chat"));
}

/** Whether it is one of OpenAI's models that Chat Completions does not serve. */
export function isOnlyInResponses(name: string): boolean {
  return /^(?:gpt-\d[\d.]*|o\d(?:-mini)?)-(?:pro|codex|deep-research)\b|^(?:codex-mini|computer-use)/.test(name);
}

export type ModelFamily = "gpt" | "claude" | "gemini";

/** `undefined` for any other model, and for a name that does not tell. */
export function familyOf(name = ""): ModelFamily | undefined {
  if (/\bclaude-/.test(name)) return "claude";
  if (/\bgemini-/.test(name)) return "gemini";
  return /\bgpt-\d|^o\d/.test(name) ? "gpt" : undefined;
}
