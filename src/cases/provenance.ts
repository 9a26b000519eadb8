import { asText, type JsonObject } from "../base/json";
import { type Case, WRITTEN_BY } from "./case";
import { snakeCased } from "./spelling";

/** The columns that say who gave a case its expected answer, and how sure that is. */

export const LABELLED_BY = { column: "labelled_by", model: "model", person: "person" } as const;
/** `disputed`: two models gave different answers. `unchecked`: the teacher gave none. */
export const DIFFICULTY = {
  column: "difficulty",
  usual: "usual",
  disputed: "disputed",
  unchecked: "unchecked",
} as const;
export const PROVENANCE_COLUMNS: readonly string[] = [WRITTEN_BY.column, LABELLED_BY.column, DIFFICULTY.column];

const spellingIn = (values: JsonObject, column: string): string =>
  column in values
    ? column
    : (Object.keys(values).find((key) => key.length === column.length && snakeCased(key) === column) ?? column);

/** What a row has in one of these columns, however either is capitalized. */
export const provenanceIn = (values: JsonObject, column: string): string =>
  asText(values[spellingIn(values, column)] ?? "")
    .trim()
    .toLowerCase();

export function isModelWritten({ values }: Pick<Case, "values">): boolean {
  return provenanceIn(values, WRITTEN_BY.column) === WRITTEN_BY.model;
}

/** A case that does not say who labelled it is the user's own. */
export function isModelLabelled({ values }: Pick<Case, "values">): boolean {
  return provenanceIn(values, LABELLED_BY.column) === LABELLED_BY.model || isModelWritten({ values });
}

/** What changes in a row once a person has checked or edited it. A user's own file gets no new column. */
export function checkMarks(values: JsonObject): JsonObject {
  const isInDoubt = [DIFFICULTY.disputed, DIFFICULTY.unchecked].some(
    (each) => each === provenanceIn(values, DIFFICULTY.column),
  );
  const [writer = "", labeller = "", difficulty = ""] = PROVENANCE_COLUMNS.map((column) => spellingIn(values, column));
  return {
    ...(isModelWritten({ values }) && { [writer]: "" }),
    ...((isModelLabelled({ values }) || labeller in values) && { [labeller]: LABELLED_BY.person }),
    ...(isInDoubt && { [difficulty]: DIFFICULTY.usual }),
  };
}

/** A row that was added and never filled in. */
export function isBlankRow(values: JsonObject): boolean {
  return Object.entries(values).every(
    ([column, value]) => PROVENANCE_COLUMNS.includes(column) || value === null || asText(value).trim() === "",
  );
}
