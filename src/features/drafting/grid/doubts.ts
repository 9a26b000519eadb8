import { asText, type JsonObject } from "../../../base/json";
import { groupBy } from "../../../base/lists";
import { misspelledLabels } from "../../../cases/labels";
import { isRatedDown } from "../../../cases/log-columns";
import { DIFFICULTY, isBlankRow, isModelLabelled, LABELLED_BY, provenanceIn } from "../../../cases/provenance";

/** Why a row's label deserves a look. The reasons are in the order in which they do. */
export interface Doubt {
  rank: number;
  reason: string;
}

/** `inputs` are the columns that the model is shown, and `label` the column of answers, if the cases are to have any. */
export function doubtsOf(
  rows: readonly JsonObject[],
  inputs: readonly string[],
  label: string | undefined,
): (Doubt | undefined)[] {
  const answerOf = (row: JsonObject): string => (label === undefined ? "" : asText(row[label] ?? "").trim());
  const inputOf = (row: JsonObject): string => JSON.stringify(inputs.map((column) => row[column]));
  const slips = misspelledLabels(rows.map(answerOf));
  const twins = groupBy(rows, inputOf);
  const isContradicted = new Map(
    [...twins].map(([input, same]) => [input, new Set(same.map(answerOf).filter(Boolean)).size > 1]),
  );
  return rows.map((row) => {
    const answer = answerOf(row);
    const difficulty = provenanceIn(row, DIFFICULTY.column);
    const reasons = [
      isBlankRow(row) && "blank, and left out",
      label !== undefined && answer === "" && "no label",
      difficulty === DIFFICULTY.unchecked && "the teacher gave no answer",
      slips.has(answer) && `did you mean "${slips.get(answer)}"?`,
      inputs.length > 0 && isContradicted.get(inputOf(row)) && "the same input has another label",
      difficulty === DIFFICULTY.disputed && "disputed",
      isModelLabelled({ values: row }) &&
        provenanceIn(row, LABELLED_BY.column) !== "" &&
        isRatedDown(row) &&
        "a user disliked the reply",
    ];
    const rank = reasons.findIndex(Boolean);
    return rank < 0 ? undefined : { rank, reason: String(reasons[rank]) };
  });
}
