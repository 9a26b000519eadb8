import { groupBy } from "../../base/lists";
import { Problem } from "../../base/problem";
import { count } from "../../base/text/wording";
import { HISTORY } from "../../cases/case";
import { REPLY } from "../../cases/recorded/line";
import { replayProgram } from "../../programs/replay";
import type { Part } from "../../prompts/part";
import type { Message } from "../../providers/provider";
import { keyOf, sourceOf } from "../call/trace";
import type { SuiteData } from "../cases/data";
import { type PartReadingOptions, readUnfilled } from "../parts";
import type { BuiltProgram } from "../programs/kind";
import type { SuiteFile } from "../schema/parse";
import { type MatchedRow, matchRows, NoCallMatches } from "./match-rows";

/** A recorded call has these already. */
const OWN_SETTINGS = ["temperature", "topP", "stop", "reasoningEffort", "responseFormat"] as const;

/** The program of a suite whose cases are recorded calls, with the cases that hold its prompt. */
export async function replayedProgram(
  suite: SuiteFile,
  given: SuiteData,
  reading: PartReadingOptions,
): Promise<BuiltProgram> {
  const { settings } = suite;
  const clash = (["tools", "schema", "input"] as const).find((key) => settings[key] !== undefined);
  if (clash) throw new Problem(`A recorded call has its own ${clash}. Remove "${clash}".`, suite.at(clash));
  const read = await readParts(suite, reading);
  // Rated conversations come after the data's own rows.
  const rated = given.rows.filter(({ group }) => group !== undefined);
  const logged = given.rows.slice(0, given.rows.length - rated.length);
  const { matched: all, notices } = await matchRows(logged, read, suite.file, reading.commit);
  // A run has one model, which speaks one protocol.
  const [matched = [], ...strays] = [...groupBy(all, ({ row }) => row.call.api).values()].sort(
    (a, b) => b.length - a.length,
  );
  const [first] = matched;
  if (!first)
    throw new NoCallMatches(`No recorded call holds the prompt as it is now. ${notices.join(" ")}`, suite.at("data"));
  const { api, model } = first.row.call;
  for (const { 0: stray, length } of strays)
    notices.push(
      `${count(length, "recorded call")}, the first on line ${stray?.row.location.line}: left out, since "${stray?.row.call.api}" is another protocol than most calls' "${api}". Give it a file of its own.`,
    );

  const roles = new Map(read.map((part, at) => [part.name, roleOf(first, at)]));
  const parts = read.map(
    (part, at): Part => ({
      ...part,
      template: first.found[at]?.template ?? part.template,
      role: part.role === "description" ? part.role : roles.get(part.name),
    }),
  );
  const variables = [...new Set(parts.flatMap(({ template }) => template.variables.map(({ column }) => column)))];
  if (given.answer !== undefined && variables.includes(given.answer))
    throw new Problem(
      `"${given.answer}" is both a variable of the prompt and the expected answer. Rename the column.`,
      suite.at("data"),
    );
  const rows = matched.map(({ row }) => row);
  const varies = (column: string): boolean =>
    new Set(rows.map(({ values }) => JSON.stringify(values[column]))).size > 1;
  const optional = ["input", HISTORY].filter((column) => !variables.includes(column));
  const columns = [...variables, ...optional.filter((column) => rows.some(({ values }) => column in values))];
  const telling = columns.filter(varies);
  const own = given.columns.filter((column) => column !== "input" && column !== HISTORY);
  const plainest = matched.reduce((least, each) => (each.turns.length < least.turns.length ? each : least)).row;
  return {
    parts,
    messages: [],
    program: replayProgram(parts, { columns, optional, roles }, plainest),
    shown: telling.length > 0 ? telling : columns,
    data: {
      ...given,
      rows: [...rows, ...rated],
      splits: given.splits && [
        ...matched.flatMap(({ index }) => given.splits?.[index] ?? []),
        ...given.splits.slice(logged.length),
      ],
      columns: [...new Set([...own, ...columns])],
      input: columns.includes("input") ? "input" : undefined,
    },
    model: { ...model, temperature: null },
    replays: api,
    notices: [
      ...(given.notices ?? []),
      ...notices,
      ...caseNotices(matched, given.answer),
      ...modelNotices(suite, matched, reading.model),
    ],
  };
}

/** A recorded call cannot show how braces arrive if the prompt has none yet. Then the source must say it. */
async function readParts(suite: SuiteFile, reading: PartReadingOptions): Promise<Part[]> {
  const read = await readUnfilled(suite, reading);
  const hasBraces = ({ text }: Part): boolean => /[{}]/.test(text);
  if (read.every(hasBraces)) return read;
  const { fillings } = await sourceOf(suite, undefined, reading);
  const informed = await readUnfilled(suite, { ...reading, fillingAt: (place) => fillings.get(keyOf(place)) });
  return read.map((part, at) => (hasBraces(part) ? part : (informed[at] ?? part)));
}

function caseNotices(matched: readonly MatchedRow[], answer: string | undefined): string[] {
  const roles = [...new Set(matched.map((each) => roleOf(each, 0)))];
  const silent = answer === REPLY ? matched.filter(({ row }) => !row.values[REPLY]).length : 0;
  return [
    ...(roles.length > 1
      ? [`The prompt is in ${roles.join(" and ")} messages. If some calls only quote it, remove their lines.`]
      : []),
    ...(silent > 0
      ? [`No text to expect is in the logged reply of ${count(silent, "call")}. Check a tool call with "tool-calls".`]
      : []),
  ];
}

function roleOf({ found, turns }: MatchedRow, part: number): Message["role"] {
  const place = found[part]?.span.path.join();
  const role = turns.find(({ texts }) => texts.some(({ path }) => path.join() === place))?.role ?? "system";
  return role === "tool" ? "user" : role;
}

function modelNotices(
  { settings: { model = {} } }: SuiteFile,
  matched: readonly MatchedRow[],
  named = model.name,
): string[] {
  const names = [...groupBy(matched, ({ row }) => row.call.model.name).keys()].filter(Boolean);
  const unsent = OWN_SETTINGS.filter((key) => (model[key] ?? undefined) !== undefined);
  return [
    ...(names.some((name) => name !== (named ?? names[0]) && !named?.endsWith(`:${name}`))
      ? [`The calls were recorded on ${names.join(" and ")}, and all are sent to ${named ?? names[0]}.`]
      : []),
    ...(unsent.length > 0
      ? [
          `A recorded call keeps its own settings, so the model's ${unsent.join(" and ")} is not sent. "extra" can change the request.`,
        ]
      : []),
  ];
}
