import { CALLS, HISTORY, TOOL_TURNS } from "../../cases/case";
import { loggedReplyColumn } from "../../cases/log-columns";
import { LABELLED_BY, PROVENANCE_COLUMNS } from "../../cases/provenance";
import { LOG_COLUMNS } from "../../cases/recorded/line";
import { isIdColumn } from "../../cases/related";
import { CHECKS_COLUMN } from "../checks/case-checks";
import type { SuiteSettings } from "../schema";

/** Columns that say something about a case, and are not meant for the prompt. */
const ABOUT_THE_CASE = [
  "id",
  "turns",
  "goal",
  "tools",
  "mocks",
  CALLS,
  HISTORY,
  TOOL_TURNS,
  ...Object.values(LOG_COLUMNS),
  CHECKS_COLUMN,
  ...PROVENANCE_COLUMNS,
];

/** The columns that are presumably meant for the prompt: not metadata, and not mentioned by the suite's settings. */
export function columnsForPrompt(
  columns: readonly string[],
  { checks, input, align, flavours, signature, group }: SuiteSettings,
): string[] {
  const mentioned = JSON.stringify([checks, input, align, flavours, signature, group]);
  return columns.filter(
    (name) => !ABOUT_THE_CASE.includes(name.toLowerCase()) && !isIdColumn(name) && !mentioned.includes(name),
  );
}

/**
 * A notice for the columns that nothing reads. Such a column is most often the input, which would then never reach the
 * model.
 */
export function unusedColumns(columns: readonly string[], used: readonly string[], settings: SuiteSettings): string[] {
  // What was logged as the reply is the baseline of a labelled case, and was never meant for the prompt.
  const logged = columns.includes(LABELLED_BY.column) ? loggedReplyColumn(columns) : undefined;
  const paths = [...used, settings.expected ?? ""];
  const unused = columnsForPrompt(columns, { ...settings, input: undefined }).filter(
    (column) => !used.includes(column) && column !== logged && !paths.some((path) => path.startsWith(`${column}.`)),
  );
  if (unused.length === 0) return [];
  const [named, it] = unused.length === 1 ? ["column", "it"] : ["columns", "one"];
  const advice =
    settings.input === undefined
      ? `If ${it} is the user's message, say so in the suite, as in "input: ${unused[0]}".`
      : `To send ${it}, use it in the prompt as a variable.`;
  return [`The model never sees the ${named} ${unused.map((column) => `"${column}"`).join(", ")}. ${advice}`];
}
