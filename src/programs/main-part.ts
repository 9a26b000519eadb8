import type { Part } from "../prompts/part";

/**
 * The part that instructs the model, where examples and rules belong. In a pipeline, it is a part of the last step,
 * which gives the answer.
 */
export function mainPart(all: readonly Part[]): Part | undefined {
  const parts = all.filter(({ step }) => step === undefined || step === all.at(-1)?.step);
  return parts.find(({ role }) => role === "system") ?? parts.find(({ role }) => role === "user");
}

/** The main part, unless the user put all of it under `keep` so that only the other parts change. */
export function partToAddTo(parts: readonly Part[]): Part | undefined {
  const main = mainPart(parts);
  return parts.length > 1 && main?.keep.some((kept) => kept.trim() === main.text.trim()) ? undefined : main;
}
