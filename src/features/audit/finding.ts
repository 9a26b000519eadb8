import { Problem } from "../../base/problem";
import type { Slot } from "../../prompts/slot";
import { sourceMapOf } from "../../prompts/source-map";
import { type Splice, spliced } from "../../prompts/splice";
import { variablesIn } from "../../prompts/templates/variables";
import { splicesFor } from "../../prompts/write-back/edits";

/** Something wrong with a prompt, at offsets in its file. */
export interface Finding {
  code: string;
  severity: "error" | "warning" | "information" | "hint";
  message: string;
  start: number;
  end: number;
  fix?: { title: string; splices: Splice[] };
}

type TextFinding = Omit<Finding, "fix"> & { fix?: { title: string; edit: Splice; changesVariables?: boolean } };

/**
 * Converts a finding's offsets from the prompt's text to its file. A fix that would lose a variable, or cannot be
 * written, is dropped.
 */
export function toFileFinding({ fix, ...inText }: TextFinding, slot: Slot, source: string): Finding {
  const finding = { ...inText, ...sourceMapOf(slot, source).toSource(inText) };
  if (!fix) return finding;
  const text = spliced(slot.text, [fix.edit]);
  const variablesOf = (each: string): string =>
    JSON.stringify([
      variablesIn({ ...slot, text: each }).sort(),
      slot.interpolations.filter(({ token }) => each.includes(token)),
    ]);
  if (!fix.changesVariables && variablesOf(text) !== variablesOf(slot.text)) return finding;
  try {
    return { ...finding, fix: { title: fix.title, splices: splicesFor(slot, text) } };
  } catch (error) {
    if (error instanceof Problem) return finding;
    throw error;
  }
}
