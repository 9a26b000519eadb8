import type { JsonObject } from "../../base/json";
import { unlessBroken } from "../../base/problem";
import { count } from "../../base/text/wording";
import { HISTORY, type Row, TOOL_TURNS } from "../../cases/case";
import { loggedReplyColumn, replyText } from "../../cases/log-columns";
import { turnsOf } from "../../cases/readers/chat";
import { REPLY } from "../../cases/recorded/line";
import { callOfChat, textsSentBy } from "../../cases/recorded/logged-call";
import type { Part } from "../../prompts/part";
import { columnFor } from "../../prompts/templates/bind";
import { columnsOf } from "../../prompts/templates/template";
import { loggedMessages, readData, type SuiteData } from "../cases/data";
import { type PartReadingOptions, readUnfilled } from "../parts";
import type { BuiltProgram } from "../programs/kind";
import type { SuiteFile } from "../schema/parse";
import { partFinder } from "./find-part";
import { NoCallMatches } from "./match-rows";
import { replayedProgram } from "./program";

const LINE_KEYS = ["version", "api", "request", "response", "service"];
/** A prompt with such a variable may be about the log, as a judge's is. */
const BODY = /^(?:request|response|inputs|outputs?)(?:_body)?$/i;

/** The program that replays a log's calls, or else the log's rows as plain cases. */
export async function replayOrCases(
  suite: SuiteFile,
  data: SuiteData,
  reading: PartReadingOptions,
): Promise<BuiltProgram | SuiteData> {
  if (!data.rows.some(({ call }) => call)) return fromChatLog(suite, data, reading);
  try {
    return await replayedProgram(suite, data, reading);
  } catch (error) {
    if (!(error instanceof NoCallMatches)) throw error;
    const variables = variablesOf(await readUnfilled(suite, reading));
    const plain = variables.some((name) => BODY.test(name)) && (await readData(suite, { asColumns: true }));
    if (!plain || plain.rows.some(({ call }) => call) || !fills(plain, variables)) throw error;
    return { ...plain, notices: ["No logged call holds the prompt, so the log's keys fill its variables."] };
  }
}

/** The prompt takes the place of a chat log's system message, unless only that message can fill its variables. */
async function fromChatLog(
  suite: SuiteFile,
  data: SuiteData,
  reading: PartReadingOptions,
): Promise<BuiltProgram | SuiteData> {
  const { call, tools, schema } = suite.settings;
  const parts = (call ?? tools ?? schema) ? [] : await readUnfilled(suite, reading).catch(unlessBroken);
  const variables = variablesOf(parts ?? []);
  if (!fills(data, variables)) {
    const reply = loggedReplyColumn(data.columns);
    const rows = data.rows.map((row) => (row.group === undefined ? asCall(row, data, reply) : row));
    const columns = data.columns.map((column) => (column === reply ? REPLY : column));
    const withoutInput = { ...suite, settings: { ...suite.settings, input: undefined } };
    const replayed = await replayedProgram(withoutInput, { ...data, rows, columns }, reading).catch(unlessBroken);
    if (replayed) return replayed;
  }
  // A message that cannot be sent is refused here, before any call is paid for.
  if (data.input !== undefined && !variables.includes(data.input) && !call)
    for (const row of data.rows) if (!row.logged) turnsOf(loggedMessages(row, data) ?? [], row.location);
  return { ...data, notices: [...(data.notices ?? []), ...mixedLogNotices(data.rows, parts ?? [])] };
}

/** A log of whole requests may hold several prompts' calls, and as a chat log all are taken for this prompt's. */
function mixedLogNotices(rows: readonly Row[], [part]: readonly Part[]): string[] {
  const find = part && !part.template.logic && partFinder(part, part.text);
  const requests = rows.filter(({ logged, values }) => logged && values.model);
  const others = find ? requests.filter((row) => !find(textsSentBy(row))) : [];
  return others.length === 0 || others.length === requests.length
    ? []
    : [
        `${count(others.length, "logged request")}, the first on line ${others[0]?.location.line}: another prompt was sent, and yours takes its place. Remove those rows, or log each as { "request": … }.`,
      ];
}

/** The row's other columns stay with the call, so that a labelled sample keeps them. */
function asCall(row: Row, data: SuiteData, replyColumn = REPLY): Row {
  const { [replyColumn]: reply, ...values } = row.values;
  const { model, input, [HISTORY]: _, [TOOL_TURNS]: __, ...rest } = values;
  const logged: JsonObject = reply === undefined ? {} : { [REPLY]: replyText(reply) };
  const columns = Object.entries({ ...rest, ...logged }).filter(
    ([key]) => key !== data.input && !LINE_KEYS.includes(key),
  );
  const call = { ...callOfChat(row, loggedMessages(row, data) ?? []), columns: Object.fromEntries(columns) };
  return { ...row, values: { ...values, ...logged }, call };
}

const variablesOf = (parts: readonly Part[]): string[] => parts.flatMap(({ template }) => columnsOf(template));

const fills = ({ columns }: SuiteData, variables: readonly string[]): boolean =>
  variables.every((name) => columnFor(name, columns) !== undefined);
