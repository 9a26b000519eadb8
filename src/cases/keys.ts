import type { Case } from "./case";

/** Inputs that differ only in case or spacing teach the same thing, so they count as duplicates. */
export function duplicateKey({ input }: Pick<Case, "input">): string {
  // Leaving single spaces alone is several times faster than replacing each with itself.
  return input
    .trim()
    .replace(/\s{2,}|[^\S ]/g, " ")
    .toLowerCase();
}

/** Cases with the same key are one piece of evidence. */
export function groupKey(on: Pick<Case, "input" | "related">): string {
  return on.related ?? duplicateKey(on);
}
