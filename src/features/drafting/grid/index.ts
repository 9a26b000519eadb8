import path from "node:path";
import { valueAtPath } from "../../../base/dotted-path";
import { asText, type JsonObject, parsedIfStructure } from "../../../base/json";
import { tally } from "../../../base/lists";
import { Problem, unlessBroken } from "../../../base/problem";
import { HISTORY, type Row, WRITTEN_BY } from "../../../cases/case";
import { changeRow, type EditedFile, keyOfRow, type Reversal, type RowKey, storedRows } from "../../../cases/editing";
import { dataExtensionOf } from "../../../cases/extensions";
import { misspelledLabels } from "../../../cases/labels";
import { loggedReplyColumn } from "../../../cases/log-columns";
import { checkMarks, isModelLabelled, PROVENANCE_COLUMNS } from "../../../cases/provenance";
import { columnsOf } from "../../../cases/read-rows";
import { chatRow, withParsedMessages } from "../../../cases/readers/chat";
import { faultOfLine, LOG_COLUMNS, REPLY, recordedRow } from "../../../cases/recorded/line";
import { replyCallsOf } from "../../../cases/recorded/turns";
import { snakeCased } from "../../../cases/spelling";
import { recordedLineIn } from "../../../cases/traces";
import { isTrace } from "../../../cases/traces/record-reader";
import { resolvePath } from "../../../prompts/place";
import { loadBare } from "../../../suite/bare";
import { columnNamed } from "../../../suite/cases/data";
import { readSuiteFile } from "../../../suite/schema/parse";
import { type Criteria, criteriaOf } from "./criteria";
import { doubtsOf } from "./doubts";

/** Any data file, as the editor's grid reads and writes it. */

export interface GridRow {
  key: RowKey;
  cells: Record<string, string>;
  /** No person has checked the label that a model gave. */
  isUnchecked: boolean;
  doubt?: string;
}

export interface CaseSheet {
  edited: EditedFile;
  /** A column that is worked out from a recorded call cannot be edited. */
  columns: { name: string; isEditable: boolean }[];
  /** The column of answers, if the cases are to have any. */
  label: string | undefined;
  /** The answers, if they are a small set. */
  labels: string[];
  /** The doubtful ones first. */
  rows: GridRow[];
  total: number;
  /** Where more cases come from, if Burnish can get any. */
  more: "draft" | "label" | undefined;
  /** Set if the file is a suite's. */
  suite?: { criteria: Criteria; checks: string[] };
}

const MOST_ROWS = 5000;
const MOST_LABELS = 36;
const LABEL_NAMES = ["expected", "label", "answer"];
const HIDDEN = [...PROVENANCE_COLUMNS, LOG_COLUMNS.conversation, LOG_COLUMNS.user];

/** `subject` is a suite or a data file. `undefined` for a suite that has no file of cases yet. */
export async function readGrid(subject: string, trusted: boolean): Promise<CaseSheet | undefined> {
  const suite =
    /\.burnish\.ya?ml$/i.test(subject) || !dataExtensionOf(subject) ? await readSuiteFile(subject) : undefined;
  const { data, encoding, expected, checks, rules, flavours, unlabelled } = suite?.settings ?? {};
  if (suite && data === undefined) return undefined;
  if (suite && typeof data !== "string")
    throw new Problem("The grid shows one file. Open a file of cases, and run the command there.", suite.at("data"));
  const edited = { file: typeof data === "string" ? resolvePath(path.dirname(subject), data) : subject, encoding };
  const stored = await storedRows(edited);
  if (stored.slice(0, 1).some(({ values }) => !recordedLineIn(values) && isTrace(values)))
    throw new Problem("An export of traces is not edited in place. Label a sample of it.", { file: edited.file });

  // Where the suite has matched the calls to its prompt, their variables say more than their whole messages.
  const bare = suite && (await loadBare(subject, { trusted }).catch(unlessBroken));
  const matched = new Map(bare?.replays ? bare.cases.map(({ location, values }) => [location.line, values]) : []);
  const isText = bare?.cases.some(({ values }) => typeof values.messages === "string") ?? false;
  const shown = stored.map((row) => shownValuesOf(row, matched.get(row.location.line), isText));
  const all = columnsOf(shown.map((values) => ({ values })));
  const isJudged = (rules ?? flavours) !== undefined || checks?.every(({ type }) => type.startsWith("llm-"));
  const named = (expected === undefined ? LABEL_NAMES.slice(0, suite ? 1 : undefined) : [expected]).flatMap(
    (name) => columnNamed(name, all) ?? [],
  );
  const label = named[0] ?? (isJudged ? undefined : (expected ?? "expected"));
  const reply = loggedReplyColumn(all.filter((column) => column !== label));
  const others = all.filter((column) => column !== label && column !== reply && !HIDDEN.includes(snakeCased(column)));
  const inputs = bare?.replays ? bare.shown : others;
  const own = new Set(stored.flatMap(({ values }) => Object.keys(values)));
  const doubts = doubtsOf(shown, bare?.shown ?? inputs, label);
  const rows = stored.map((row, at) => ({ ...gridRowOf(row, at, shown[at] ?? {}), doubt: doubts[at]?.reason }));
  const rankOf = ({ key, isUnchecked }: GridRow): number => doubts[key.at]?.rank ?? (isUnchecked ? 100 : 101);
  return {
    edited,
    columns: [...inputs, reply, label].flatMap((name) =>
      name === undefined
        ? []
        : { name, isEditable: name === label || (own.has(name) && name !== reply && name !== HISTORY) },
    ),
    label,
    labels: labelsAmong(shown.map((values) => (label === undefined ? "" : asText(values[label] ?? "").trim()))),
    rows: rows.sort((a, b) => rankOf(a) - rankOf(b)).slice(0, MOST_ROWS),
    total: rows.length,
    more:
      unlabelled !== undefined
        ? "label"
        : suite && (own.has(WRITTEN_BY.column) || own.size === 0)
          ? "draft"
          : undefined,
    suite: suite && { criteria: criteriaOf(suite), checks: checks?.map(({ type }) => type) ?? [] },
  };
}

function shownValuesOf(
  { values, location }: Row,
  matched: JsonObject | undefined,
  messagesAsText: boolean,
): JsonObject {
  const line = recordedLineIn(values);
  if (!line) return messagesAsText ? values : withParsedMessages(chatRow(values, location)).values;
  const fault = faultOfLine(line);
  if (fault) throw new Problem(`This call cannot be shown, since ${fault}.`, location);
  const { values: own, call } = recordedRow(line, location);
  const calls = call?.response ? replyCallsOf(call.response) : [];
  return { ...(matched ?? own), ...(calls.length > 0 && { [REPLY]: [own[REPLY], ...calls].join("\n").trim() }) };
}

function gridRowOf(row: Row, at: number, shown: JsonObject): GridRow {
  const textOf = ([column, value]: [string, JsonObject[string]]): [string, string] => [
    column,
    column === HISTORY && Array.isArray(value)
      ? value.map((turn) => `${valueAtPath(turn, "role")}: ${asText(valueAtPath(turn, "content") ?? "")}`).join("\n")
      : asText(value ?? ""),
  ];
  return {
    key: keyOfRow(row, at),
    cells: Object.fromEntries(Object.entries(shown).map(textOf)),
    isUnchecked: isModelLabelled(row),
  };
}

function labelsAmong(answers: readonly string[]): string[] {
  const slips = misspelledLabels(answers);
  const given = answers.filter((answer) => answer !== "" && !slips.has(answer));
  const labels = [...tally(given)].filter(([answer]) => answer.length <= 60 && !/^[[{]/.test(answer));
  // The first few labels that someone types have had no chance to repeat.
  const repeat = given.length < 12 || labels.length <= given.length / 2;
  return repeat
    ? labels
        .sort(([, a], [, b]) => b - a)
        .slice(0, MOST_LABELS)
        .map(([label]) => label)
        .sort()
    : [];
}

export interface GridChange {
  /** With none, a row is added. */
  key?: RowKey;
  /** With none, the row is deleted. Any edit, even of no cell, says that a person has checked the row. */
  cells?: Record<string, string>;
}

export async function changeGrid(
  edited: EditedFile,
  { key, cells }: GridChange,
): Promise<{ key: RowKey | undefined; reversal: Reversal }> {
  const { row, at, reversal } = await changeRow(
    edited,
    key,
    cells &&
      ((old) => ({
        ...Object.fromEntries(
          // A cell that held a list or an object still does, once what is typed is JSON again.
          Object.entries(cells).map(([column, text]) => [
            column,
            isStructured(old, column) ? parsedIfStructure(text) : text,
          ]),
        ),
        ...checkMarks(old),
      })),
  );
  return { key: row && keyOfRow(row, at), reversal };
}

const isStructured = (values: JsonObject, column: string): boolean =>
  typeof values[column] === "object" || /^[[{]/.test(asText(values[column] ?? ""));
