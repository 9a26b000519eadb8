import path from "node:path";
import type { Json } from "../../base/json";
import { count, shortened } from "../../base/text/wording";
import type { Case } from "../../cases/case";
import type { Part } from "../../prompts/part";
import { cellFor, cellValue } from "../../prompts/templates/cells";
import type { OperandUsage } from "../../prompts/templates/engines/jinja/analysis/usage";
import { variablesOf } from "../../prompts/templates/engines/jinja/analysis/variables";

const READS_AS_FALSE = /^\s*(?:no?|off|f|false|none|null|nil|nan|n\/a|-|0+|\(\))?\s*$/i;
/** These formats have their own booleans and numbers, so a text such as "false" in them may really be meant as text. */
const TYPED = /\.(?:jsonl?|ndjson|ya?ml)$/i;

/**
 * Notices for ambiguous cells, such as "false" or "007", that a Jinja template tests, calculates with or loops over.
 * Each notice says how the cell is read.
 */
export function cellNotices(parts: readonly Part[], cases: readonly Case[]): string[] {
  return parts.flatMap(({ template: { logic }, text, place }) => {
    if (logic?.engine !== "jinja") return [];
    const { usages } = variablesOf(text, path.dirname(place.file));
    return logic.inputs.flatMap(({ name, column }) => noticesOn(column, usages.get(name) ?? new Set(), cases));
  });
}

function noticesOn(column: string, usages: ReadonlySet<OperandUsage>, cases: readonly Case[]): string[] {
  if ([...usages].every((usage) => usage === "printed")) return [];
  const isProse = (cell: Json | undefined): boolean =>
    typeof cell === "string" && cellValue(cell) === cell && !READS_AS_FALSE.test(cell);
  const amongProse = usages.has("printed") && cases.some(({ values }) => isProse(values[column]));
  const ambiguities = new Map<string, { cell: string; first: Case; times: number }>();
  for (const each of cases) {
    const cell = each.values[column];
    if (typeof cell !== "string") continue;
    const ambiguity = ambiguityOf(cell, usages, amongProse || TYPED.test(each.location.file));
    if (ambiguity === undefined) continue;
    const seen = ambiguities.get(ambiguity) ?? { cell, first: each, times: 0 };
    ambiguities.set(ambiguity, { ...seen, times: seen.times + 1 });
  }
  return [...ambiguities].map(([ambiguity, { cell, first, times }]) => {
    const { file, line } = first.location;
    const others = times > 1 ? ` and ${count(times - 1, "more case")}` : "";
    const where = `${path.basename(file)}${line ? `:${line}` : ""}${others}`;
    return `In the column "${column}", ${JSON.stringify(shortened(cell, 40))} (${where}) ${ambiguity}`;
  });
}

function ambiguityOf(cell: string, usages: ReadonlySet<OperandUsage>, mayBeText: boolean): string | undefined {
  const given = cellFor(cell, usages);
  if (given !== cell) {
    if (typeof given === "object" && given !== null && Object.keys(given).length > 0)
      return usages.has("printed") ? "is read as a list or a dict, and so is printed as Python prints one." : undefined;
    if (typeof given === "number" && usages.has("printed") && String(given) !== cell.trim())
      return "is read as a number, and so is printed without its last zeros.";
    return mayBeText ? "is read as the value that it spells, and not as text." : undefined;
  }
  if (usages.has("tested") && cell !== "" && READS_AS_FALSE.test(cell))
    return "is text, and so is true in the template's condition. If false is meant, write false or leave it empty.";
  if (usages.has(`is ${cell}`)) return undefined;
  if (usages.has("looped") && cell !== "")
    return 'is not a list, so the template loops over its characters. Write a list as ["a", "b"].';
  if (usages.has("constant") && cell === "")
    return "is empty text, which is neither none nor false. If one of those is meant, write it.";
  if (usages.has("number") && !mayBeText && cell.trim() !== "" && Number.isFinite(Number(cell)))
    return "is text, though the template counts with it. Write it in plain digits with no leading zero.";
  if (usages.has("textOrNumber") && !mayBeText && typeof cellValue(cell) === "number")
    return 'is text where the template adds it or uses it as a key. If a number is meant, add "| int" or "| float".';
  return undefined;
}
