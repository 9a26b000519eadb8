import { findAll } from "../find";
import type { Found } from "../found";
import type { Slot } from "../slot";

/**
 * Looks up a description, by its span, among all the texts of its file. A schema names its descriptions without regard
 * to the file's other strings, so the names may clash. Only the name in this listing is safe to use in `FILE#NAME`.
 */
export async function asListed(file: string, source: string): Promise<(slot: Slot) => Found | undefined> {
  const byStart = new Map((await findAll(file, source)).map((found) => [found.slot.start, found]));
  return ({ start }) => byStart.get(start);
}
