import type { Case } from "../cases/case";
import { isModelLabelled, isModelWritten, LABELLED_BY } from "../cases/provenance";
import type { Ended } from "../runs/events";

/** How many of a result's cases a model wrote or labelled, which the result must disclose. */
export function provenanceOf(cases: readonly Case[]): Pick<Ended, "modelWritten" | "labels"> {
  const written = cases.filter(isModelWritten).length;
  const labelled = cases.filter(({ expected }) => expected !== undefined);
  const checked = labelled.filter((each) => !isModelLabelled(each)).length;
  return {
    modelWritten: written > 0 ? { cases: written, of: cases.length } : undefined,
    labels: labelled.some(({ values }) => values[LABELLED_BY.column]) ? { checked, of: labelled.length } : undefined,
  };
}
