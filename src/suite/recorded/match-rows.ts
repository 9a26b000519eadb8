import type { JsonObject } from "../../base/json";
import { Problem } from "../../base/problem";
import { count } from "../../base/text/wording";
import { HISTORY, type RecordedCall, type RecordedSpan, type Row } from "../../cases/case";
import { allTextsIn, type RecordedTurn, turnsIn } from "../../cases/recorded/turns";
import type { Part } from "../../prompts/part";
import { fixedLinesOf, isAlike } from "../../prompts/templates/match";
import { type FoundPart, type PartFinder, partFinder, versionFinders } from "./find-part";
import { closeOpenEnds } from "./open-ends";

/** The calls do not hold the prompt, or could not show that they do. */
export class NoCallMatches extends Problem {}

export interface MatchedRow {
  /** The row, with its variables as columns and its spans found. */
  row: Row & { call: RecordedCall };
  /** Its place among all the rows. */
  index: number;
  found: FoundPart[];
  turns: RecordedTurn[];
}

/** The rows whose requests hold every part, and notices of those that are left out. */
export async function matchRows(
  rows: readonly Row[],
  parts: readonly Part[],
  suiteFile: string,
  commit?: string,
): Promise<{ matched: MatchedRow[]; notices: string[] }> {
  const current = parts.map(finderFor);
  const lines = parts.map(({ text, template }) => fixedLinesOf(text, template));
  const versions = await versionFinders(parts, suiteFile, commit);
  const kept: Omit<MatchedRow, "turns">[] = [];
  const others: Record<"earlier" | "ambiguous" | "alike" | "unrelated", Row[]> = {
    earlier: [],
    ambiguous: [],
    alike: [],
    unrelated: [],
  };
  for (const [index, row] of rows.entries()) {
    const { call } = row;
    if (!call)
      throw new Problem("This case is not a recorded call, and others are. Give it a suite of its own.", row.location);
    const texts = allTextsIn(call.request);
    let isEarlier = false;
    const all = current.flatMap((findToday, at) => {
      for (const find of [...(versions[at]?.wider ?? []), findToday, ...(versions[at]?.others ?? [])]) {
        const one = find(texts);
        // An earlier version may lack a variable that the prompt has now.
        if (!one || (find !== findToday && one.template.variables.some(({ column }) => !(column in one.values))))
          continue;
        isEarlier ||= find !== findToday;
        return [one];
      }
      return [];
    });
    const found = all.length === parts.length && !overlap(all.map(({ span }) => span)) ? all : undefined;
    if (found && isEarlier) others.earlier.push(row);
    const sent = found ? "" : texts.map(({ text }) => text).join("\n");
    if (found?.some(({ isAmbiguous }) => isAmbiguous)) others.ambiguous.push(row);
    else if (found) kept.push({ row: { ...row, call }, index, found });
    else others[lines.every((own) => isAlike(own, sent)) ? "alike" : "unrelated"].push(row);
  }
  const closed = parts.flatMap((_, at) => closeOpenEnds(kept.flatMap(({ found }) => found[at] ?? [])) ?? []);
  return {
    matched: kept.map((each) => ({ ...each, ...withColumns(each.row, each.found) })),
    notices: [
      ...noticesOf(others),
      ...closed.map(
        (column) =>
          `The lines that every call has after "${column}" are taken for the application's own, and not for its value.`,
      ),
    ],
  };
}

function finderFor(part: Part): PartFinder {
  const find = part.template.logic ? undefined : partFinder(part, part.text);
  if (find) return find;
  const why = part.template.logic
    ? "has loops or conditions"
    : "has too little fixed text, or two variables with nothing between them";
  throw new NoCallMatches(
    `This prompt ${why}, so a recorded call cannot show its variables. Select a plain passage of it as the prompt, or run the application as the suite's "program".`,
    part.location,
  );
}

const isSamePlace = (one: Pick<RecordedSpan, "path">, other: Pick<RecordedSpan, "path">): boolean =>
  one.path.join() === other.path.join();

function overlap(spans: readonly RecordedSpan[]): boolean {
  return spans.some((one, at) =>
    spans.slice(0, at).some((other) => isSamePlace(one, other) && one.start < other.end && other.start < one.end),
  );
}

/** The case's columns are the parts' variables, the user's message if no part is in it, and the rest as `history`. */
function withColumns(row: MatchedRow["row"], found: readonly FoundPart[]): Pick<MatchedRow, "row" | "turns"> {
  const { input: _, [HISTORY]: __, ...columns } = row.values;
  const variables: JsonObject = Object.assign({}, ...found.map(({ values }) => values));
  const spans = found.map(({ span }) => span);
  const turns = turnsIn(row.call.request);
  const asked = turns.findLast(({ role }) => role === "user");
  const [only, second] = asked?.texts ?? [];
  const input =
    only && !second && !("input" in variables) && !spans.some((span) => isSamePlace(span, only)) ? only : undefined;
  const rest = turns.flatMap((turn) => {
    const content = turn === asked && input ? "" : withoutParts(turn, spans);
    return content.trim() === "" ? [] : { role: turn.role, content };
  });
  const values = {
    ...columns,
    ...variables,
    ...(input && { input: input.text }),
    ...(rest.length > 0 && { [HISTORY]: rest }),
  };
  const all = [...spans, ...(input ? [{ path: input.path, start: 0, end: input.text.length }] : [])];
  return { row: { ...row, values, call: { ...row.call, spans: all } }, turns };
}

function withoutParts({ content, texts }: RecordedTurn, spans: readonly RecordedSpan[]): string {
  return texts.reduce(
    (left, each) =>
      spans
        .filter((span) => isSamePlace(span, each))
        .reduce((text, { start, end }) => text.replace(each.text.slice(start, end), ""), left),
    content,
  );
}

function noticesOf({ earlier, ambiguous, alike, unrelated }: Record<string, Row[]>): string[] {
  const said = (rows: Row[] = [], what: string): string[] =>
    rows.length === 0
      ? []
      : [`${count(rows.length, "recorded call")}, the first on line ${rows[0]?.location.line}: ${what}`];
  return [
    ...said(earlier, "an earlier version of the prompt was sent. Today's takes its place."),
    ...said(
      ambiguous,
      "left out, since a value holds the text that stands between two variables, so it is not clear where each ends. Select a passage with one variable as the prompt.",
    ),
    ...said(alike, "left out, since another version of the prompt was sent. Record the application again."),
    ...said(unrelated, "left out, since the prompt was not sent."),
  ];
}
