import { findAll } from "../find";
import type { Found } from "../found";
import type { Slot } from "../slot";

/**
 * Looks up a description among all the texts of its file, by its span. A schema names its descriptions without regard
 * to the file's other strings, so that name may be another string's, and only the one listed here is safe in a place.
 */
export async function asListed(file: string, source: string): Promise<(slot: Slot) => Found | undefined> {
  const byStart = new Map((await findAll(file, source)).map((found) => [found.slot.start, found]));
  return ({ start }) => byStart.get(start);
}
