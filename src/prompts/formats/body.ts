import { Problem } from "../../base/problem";
import { plainTextSlot } from "../literals/editing/prose";
import type { Dialect, Slot } from "../slot";

/** Front matter must open with a key or a comment, which tells it from a prompt that begins with a horizontal rule. */
const FRONT_MATTER =
  /^(---[ \t]*\r?\n(?=(?:\s*#.*\n)*\s*(?:[\w"'.$-]+:|---))(?:[\s\S]*?\n)??)---[ \t]*(?:\r?\n|$)(?:[ \t]*\r?\n)*/;

/** The YAML at the head of a file, from its opening `---` to just before the closing one. It is kept and not sent. */
export function frontMatterOf(source: string): string {
  return FRONT_MATTER.exec(source)?.[1] ?? "";
}

export function bodyStart(source: string): number {
  return FRONT_MATTER.exec(source)?.[0].length ?? 0;
}

/**
 * The slot for a span of plain text in a prompt file. `whyInvalid` gives the format's reason to refuse a new text, if
 * any.
 */
export function proseSlot(
  file: string,
  source: string,
  { start, end }: { start: number; end: number },
  dialect?: Dialect,
  whyInvalid?: (text: string) => string | undefined,
): Slot {
  const slot = plainTextSlot(source, { start, end });
  return {
    ...slot,
    dialect,
    spell(next) {
      if (next === slot.text) return slot.spell(next);
      const fault =
        start === 0 && FRONT_MATTER.test(next)
          ? "The text starts like front matter, which is not sent. Start it another way."
          : whyInvalid?.(next);
      if (fault) throw new Problem(fault, { file });
      return slot.spell(next);
    },
  };
}

/** All of a file after its front matter. */
export function bodySlot(file: string, source: string, dialect?: Dialect): Slot {
  return proseSlot(file, source, { start: bodyStart(source), end: source.length }, dialect);
}
