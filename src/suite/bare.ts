import { existsSync } from "node:fs";
import path from "node:path";
import { readTextFile } from "../base/files/text-file";
import { Problem } from "../base/problem";
import { type Case, HISTORY, type SplitName, TOOL_TURNS } from "../cases/case";
import { NoCases } from "../cases/read-rows";
import { GOAL, TURNS } from "../programs/dialogue/users";
import { parseSignature } from "../programs/signatures/fields";
import { SCHEMA_VARIABLE } from "../programs/single-call";
import type { Found } from "../prompts/found";
import { foundAt, type Place, resolvePath } from "../prompts/place";
import { columnFor } from "../prompts/templates/bind";
import { awaitsInput } from "../prompts/templates/input";
import { variablesIn } from "../prompts/templates/variables";
import type { ModelConfig } from "../providers/settings/resolve";
import { casesOf, type DataChoices, existingFile, readData, type SuiteData } from "./cases/data";
import { frontMatterOf } from "./front-matter";
import type { LoadOptions } from "./load";
import { modelsOf } from "./models";
import { openWhole } from "./open";
import { expandAll, type PartReadingOptions } from "./parts";
import { placesOf } from "./places";
import { buildProgram } from "./programs";
import type { BuiltProgram } from "./programs/kind";
import type { SuiteFile } from "./schema/parse";
import { columnNameFor } from "./writing/write";

/** A suite that may have no cases or checks yet. It has enough to send its prompt. */
export interface BareSuite extends SuiteFile, Omit<BuiltProgram, "data"> {
  models: ModelConfig;
  cases: Case[];
  splits: SplitName[] | undefined;
  /** The columns that a new case must fill. */
  fields: string[];
  /** The field that holds what a user types. */
  inputField: string | undefined;
  /** The column of answers. */
  answer: string;
}

interface BareOptions extends LoadOptions, PartReadingOptions, Pick<DataChoices, "sample"> {
  /** The header of a table that has no rows. */
  columns?: readonly string[];
  /** Settings in place of the file's. */
  changes?: Partial<SuiteFile["settings"]>;
}

/** Loads a suite that may have no cases yet. */
export async function loadBare(file: string, options: BareOptions = {}): Promise<BareSuite> {
  const { trusted = true, overrides = {}, unsaved } = options;
  const opened = await openWhole(path.resolve(file), overrides, trusted, undefined);
  const suite = { ...opened, settings: { ...opened.settings, ...options.changes } };
  const { settings } = suite;
  if (settings.evaluator)
    throw new Problem(
      "This needs a prompt that a model runs, and the suite has an evaluator instead.",
      suite.at("evaluator"),
    );
  const read = await dataIfAny(suite, { sample: options.sample });
  const { values = {}, flavours = {} } = settings;
  const columns = [
    ...new Set([
      ...(read?.columns ?? Object.keys(values)),
      ...(options.columns ?? []),
      ...Object.keys(flavours),
      HISTORY,
    ]),
  ];
  const given = { rows: [], splits: undefined, answer: undefined, input: undefined, ...read, columns };
  const reading = { trusted, unsaved, model: overrides.model, invents: "needed" } as const;
  const { data, ...built } = await buildProgram(suite, given, reading, (informed) =>
    withEveryColumn(suite, read, informed),
  );
  const front = await frontMatterOf(suite, unsaved);
  const fields = built.shown.filter(
    (column) => column !== HISTORY && column !== TOOL_TURNS && !(built.program.calls && [TURNS, GOAL].includes(column)),
  );
  const free = fields.filter((column) => !Object.hasOwn(settings.flavours ?? {}, column));
  return {
    ...suite,
    ...built,
    settings: { ...settings, budget: overrides.budget ?? settings.budget },
    models: modelsOf(suite, overrides, built.model ?? front.model, built.replays),
    notices: [...built.notices, ...front.notices],
    cases: casesOf({ ...data, sparse: true }, built.shown),
    splits: data.splits,
    fields,
    inputField: built.inputField ?? free.find((column) => column === data.input) ?? free.at(-1),
    answer: data.answer ?? settings.expected ?? "expected",
  };
}

/** The suite's data, or `undefined` if it has no cases or names a file that does not exist yet. */
export async function dataIfAny(suite: SuiteFile, choices?: DataChoices): Promise<SuiteData | undefined> {
  const { data } = suite.settings;
  if (typeof data === "string" && !existsSync(resolvePath(path.dirname(suite.file), data))) return undefined;
  return readData(suite, choices).catch((error: unknown) => {
    if (error instanceof NoCases) return undefined;
    throw error;
  });
}

/**
 * Adds a column for each variable that has none. With no cases, also adds `input` if the prompt has no variable for the
 * user's message.
 */
async function withEveryColumn(
  suite: SuiteFile,
  data: SuiteData | undefined,
  { unsaved, fillingAt }: PartReadingOptions,
): Promise<SuiteData> {
  const { variables: declared = {}, values = {}, flavours = {}, schema, input = "input" } = suite.settings;
  const messages = await messagesOf(suite, unsaved);
  const { steps = [], signature, program, trigger, template } = suite.settings;
  const signed = signature && parseSignature(signature.fields);
  const inputs = typeof signed === "object" ? signed.inputs.map(({ name }) => name) : [];
  const given = [...Object.keys(values), ...Object.keys(flavours), ...steps.map(({ name }) => name)];
  const known = [...(data?.columns ?? []), ...given, ...inputs];
  const names =
    program || trigger
      ? []
      : Array.isArray(declared)
        ? declared
        : messages.flatMap(({ slot, place }) => variablesIn(slot, template ?? fillingAt?.(place)));
  const free = names
    .filter((name) => !(schema && name === SCHEMA_VARIABLE))
    .map((name) => Object.entries(Array.isArray(declared) ? {} : declared).find(([key]) => key === name)?.[1] ?? name)
    .map((name) => columnFor(name, known) ?? columnNameFor(name))
    .filter((column) => !given.includes(column));
  const isScripted = !data?.input && [TURNS, GOAL].some((column) => data?.columns.includes(column));
  const needsInput = isScripted || (!data && !signature && (free.length === 0 || awaitsInput(messages)));
  const columns = [...new Set([...known, ...free, ...(needsInput ? [input] : []), HISTORY])];
  const notColumns = [data?.answer ?? suite.settings.expected ?? "expected", ...steps.map(({ name }) => name)];
  return {
    ...(data ?? { rows: [], splits: undefined, answer: undefined }),
    input: data?.input ?? (columns.includes(input) ? input : undefined),
    columns: columns.filter((column) => !notColumns.includes(column)),
  };
}

async function messagesOf(
  suite: SuiteFile,
  unsaved: PartReadingOptions["unsaved"],
): Promise<(Found & { place: Place })[]> {
  const messages: (Found & { place: Place })[] = [];
  for (const [name, place] of placesOf(suite)) {
    const source =
      unsaved?.get(place.file) ?? (await readTextFile(existingFile(suite, place.file, ["prompt", name]))).text;
    // A part may name a whole schema, which has no variables. Any other error is reported when the parts are read.
    const parts = await expandAll([[name, place]], unsaved).catch(() => []);
    for (const [, part] of parts)
      messages.push(
        ...(await foundAt(part, source).then(
          (found) => [{ ...found, place: part }],
          () => [],
        )),
      );
  }
  return messages.filter(({ schema }) => schema === undefined);
}
