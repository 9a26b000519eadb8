import { Problem } from "../../base/problem";
import type { Place } from "../../prompts/place";
import { keyOf, sourceOf } from "../call/trace";
import { loggedMessages, type SuiteData } from "../cases/data";
import type { PartReadingOptions } from "../parts";
import { unknownFormatterNotices } from "../parts/unknown-formatters";
import type { SuiteSettings } from "../schema";
import type { SuiteFile } from "../schema/parse";
import { readPromptProgram, readSignatureProgram } from "./calls";
import { readCustomProgram } from "./custom";
import { importedReader } from "./imported";
import type { BuiltProgram, ProgramReader } from "./kind";
import { readPipelineProgram } from "./pipeline";
import { readTriggerProgram } from "./trigger";

type Key = keyof SuiteSettings;

/**
 * Each row has the suite key that selects a program, the program's reader, and the other keys of this table that may be
 * used with it. The first key that the suite has wins.
 */
const PROGRAMS: [Key, ProgramReader, Key[]][] = [
  ["program", readCustomProgram, []],
  ["steps", readPipelineProgram, []],
  ["trigger", readTriggerProgram, []],
  ["signature", readSignatureProgram, ["tools"]],
  ["call", readPromptProgram, ["tools", "schema"]],
  ["tools", readPromptProgram, ["schema"]],
  ["schema", readPromptProgram, []],
];
export const PROGRAM_KEYS: readonly Key[] = PROGRAMS.flatMap(([key]) => (key === "call" ? [] : key));

/**
 * Builds a suite's program. `complete` adds the columns that the prompt needs and its cases lack. A traced call works
 * those out itself.
 */
export async function buildProgram(
  suite: SuiteFile,
  read: SuiteData,
  reading: PartReadingOptions,
  complete?: (reading: PartReadingOptions) => Promise<SuiteData>,
): Promise<BuiltProgram> {
  const { values: constants = {} } = suite.settings;
  const [[key, kind = readPromptProgram, partners = []] = [], ...others] = PROGRAMS.filter(
    ([each]) => suite.settings[each] !== undefined,
  );
  const [clash] = others.find(([other]) => !partners.includes(other)) ?? [];
  if (clash) throw new Problem(`"${key}" and "${clash}" do not go together. Remove one.`, suite.at(clash));

  // The other programs make requests of their own, and take a recorded call's input as they would any case's.
  const isLog = kind === readPromptProgram && read.rows.some((row) => row.call ?? loggedMessages(row, read));
  const given = isLog ? await (await import("../recorded/choose")).replayOrCases(suite, read, reading) : read;
  if ("program" in given) return given;

  const source = await sourceOf(suite, complete && given.rows.length === 0 ? undefined : given, reading);
  const informed = { ...reading, fillingAt: (place: Place) => source.fillings.get(keyOf(place)) };
  const data = source.traced || !complete ? given : await complete(informed);
  const {
    program,
    messages,
    notices = [],
    ...assembly
  } = source.traced
    ? await (await import("../call/program")).tracedProgram(suite, data, reading, source.traced)
    : await (importedReader(suite) ?? kind)(suite, data, informed);
  const parts = assembly.parts.map((part) =>
    part.role === "description" ? part : { ...part, role: program.roles.get(part.name) },
  );
  const twice = parts.find(({ name }, at) => parts.findIndex((other) => other.name === name) !== at);
  if (twice)
    throw new Problem(
      `Two parts are named "${twice.name}". Give the prompt another name, as in "prompt: { system: FILE }".`,
      suite.at("prompt"),
    );
  // A column with the same constant in every case does not tell cases apart.
  const shown = program.columns.filter(
    (column) =>
      !Object.hasOwn(constants, column) || data.rows.some(({ values }) => values[column] !== constants[column]),
  );
  const all = [
    ...(given.notices ?? []),
    ...source.notices,
    ...parts.flatMap((part) => part.notices),
    ...notices,
    ...("rows" in suite ? [] : unknownFormatterNotices(parts)),
  ];
  return { ...assembly, parts, messages, program, shown, data, notices: all };
}
