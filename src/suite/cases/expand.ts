import type { Json, JsonObject } from "../../base/json";
import { Problem } from "../../base/problem";
import { count } from "../../base/text/wording";
import type { Part } from "../../prompts/part";
import type { SuiteData } from "./data";

const MOST_COMBINATIONS = 100_000;

function isChoices(value: Json | undefined): value is Json[] {
  return Array.isArray(value) && value.length > 0 && value.every((item) => typeof item !== "object");
}

/**
 * Expands a row with lists into a row for each combination of their items. A column is not expanded if the template
 * looks inside its value.
 */
export function expanded(data: SuiteData, shown: readonly string[], parts: readonly Part[]): SuiteData {
  const structured = parts.flatMap(({ template }) => [
    ...template.variables.filter(({ path }) => path),
    ...(template.logic?.inputs.filter((input) => input.structured) ?? []),
  ]);
  const columns = shown.filter((name) => !structured.some(({ column }) => column === name));
  if (!data.rows.some(({ values }) => columns.some((column) => isChoices(values[column])))) return data;

  const rows = data.rows.flatMap((row, at) => {
    let combinations: JsonObject[] = [row.values];
    for (const column of columns) {
      const choices = row.values[column];
      if (!isChoices(choices)) continue;
      if (combinations.length * choices.length > MOST_COMBINATIONS)
        throw new Problem(
          `The lists of this case make over ${count(MOST_COMBINATIONS, "case")}. Shorten them, or set "expand: false".`,
          row.location,
        );
      combinations = combinations.flatMap((values) => choices.map((choice) => ({ ...values, [column]: choice })));
    }
    return combinations.map((values) => ({ row: { ...row, values }, side: data.splits?.[at] }));
  });
  return { ...data, rows: rows.map(({ row }) => row), splits: data.splits && rows.flatMap(({ side }) => side ?? []) };
}
