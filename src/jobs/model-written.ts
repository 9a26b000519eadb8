import { type Case, isModelWritten } from "../cases/case";
import type { Ended } from "../runs/events";

/** What a result must say of the cases that it rests on. */
export function modelWrittenAmong(cases: readonly Case[]): Ended["modelWritten"] {
  const written = cases.filter(isModelWritten).length;
  return written > 0 ? { cases: written, of: cases.length } : undefined;
}
