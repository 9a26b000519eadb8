import { type Case, isModelWritten } from "../cases/case";
import type { Ended } from "../runs/events";

/** How many of a result's cases a model wrote, which the result must disclose. `undefined` if none. */
export function modelWrittenAmong(cases: readonly Case[]): Ended["modelWritten"] {
  const written = cases.filter(isModelWritten).length;
  return written > 0 ? { cases: written, of: cases.length } : undefined;
}
