import path from "node:path";
import { currentText } from "../../base/files/text-file";
import { Problem, suggest } from "../../base/problem";
import { shortened } from "../../base/text/wording";
import { type ResponseFormat, SCHEMA_VARIABLE } from "../../programs/single-call";
import { turnNames, WHOLE } from "../../prompts/formats/sections";
import { type Part, type PartOptions, readPart } from "../../prompts/part";
import { expand, locate, type Place, spellPlace } from "../../prompts/place";
import { type Placed, withDescriptions } from "../../prompts/schemas/fill";
import { columnsOf } from "../../prompts/templates/template";
import { variablesIn } from "../../prompts/templates/variables";
import { existingFile, type SuiteData } from "../cases/data";
import { placesOf } from "../places";
import type { SuiteFile } from "../schema/parse";
import { readDescription } from "./descriptions";
import { type ResponseSchema, separateSchema } from "./response-schema";

export interface SuiteParts {
  /** In the order in which they are sent. */
  messages: Part[];
  descriptions: Part[];
  schema: { format: ResponseFormat; notices: string[] } | undefined;
}

export interface PartReadingOptions extends Pick<PartOptions, "trusted" | "unsaved"> {
  /** The model that the command line names. */
  model?: string;
  /** Set if the suite may have no cases yet. A column is then made up for each variable that has none. */
  invents?: "needed";
  /** Sends a schema from code as it is written, as the runs that record no protocols did. */
  asWritten?: boolean;
  /** Recorded calls may hold the prompt as it was in this commit or before it. */
  commit?: string;
  /** How the application fills the text at a place, where its code shows that. */
  fillingAt?(place: Place): PartOptions["engine"];
}

/**
 * Reads a suite's messages, and its schema's descriptions. `others` are parts that were read separately, such as its
 * tools' descriptions.
 */
export async function readParts(
  suite: SuiteFile,
  data: SuiteData,
  reading: PartReadingOptions,
  others: readonly Part[] = [],
): Promise<SuiteParts> {
  const named = placesOf(suite);
  refuseMissingFiles(suite, named);
  const { messages: written, schema } = await separateSchema(suite, named);
  refuseUnknownColumns(suite, data.columns);
  const columns = schema ? [...data.columns, SCHEMA_VARIABLE] : data.columns;
  const messages = await readMessages(suite, written, { ...data, columns }, reading);
  const described = await readDescribed(suite, schema, data, reading);
  /** Throws if two parts overlap, or if a passage under `keep` is in no part. */
  refuseMisplaced(suite, [...messages, ...described.descriptions, ...others]);
  return { messages, ...described };
}

/** A schema's descriptions as parts, and the response format that they go into. */
export async function readDescribed(
  suite: SuiteFile,
  schema: ResponseSchema | undefined,
  data: SuiteData,
  reading: PartReadingOptions,
): Promise<Omit<SuiteParts, "messages">> {
  if (!schema) return { descriptions: [], schema };
  const descriptions: Part[] = [];
  const placed: Placed[] = [];
  for (const { part: name, place, pointers, fixed } of schema.descriptions) {
    const part = await readDescription(name, place, { suite, data, reading });
    placed.push({ part, pointers });
    if (!fixed) descriptions.push(part);
  }
  const format: ResponseFormat = {
    columns: placed.flatMap(({ part }) => columnsOf(part.template)),
    render: (texts, values) => ({
      name: schema.name,
      schema: withDescriptions(schema.json, placed, texts, values),
      ...(schema.fromCode && !reading.asWritten && { fromCode: true }),
    }),
  };
  return { descriptions, schema: { format, notices: schema.notices } };
}

export async function readMessages(
  suite: SuiteFile,
  named: readonly [string, Place][],
  { columns, answer }: SuiteData,
  reading: PartReadingOptions,
): Promise<Part[]> {
  refuseMissingFiles(suite, named);
  const { variables: declared, template: engine, keep } = suite.settings;
  return readAll(await expandAll(named, reading.unsaved), {
    names: columns,
    answer,
    declared,
    engine,
    keep,
    ...reading,
  });
}

/**
 * Reads the parts for a custom program, which fills the variables itself. Burnish only makes sure that candidates keep
 * them.
 */
export async function readUnfilled(suite: SuiteFile, reading: PartReadingOptions): Promise<Part[]> {
  const named = placesOf(suite);
  refuseMissingFiles(suite, named);
  const { variables, template, keep } = suite.settings;
  const parts: Part[] = [];
  for (const [name, place] of await expandAll(named, reading.unsaved)) {
    const engine = template ?? reading.fillingAt?.(place);
    const names = variablesIn(await locate(place, await currentText(place.file, reading.unsaved)), engine);
    const declared = Array.isArray(variables) ? variables : undefined;
    parts.push({
      ...(await readPart(name, place, { names, answer: undefined, declared, engine, keep, ...reading })),
      notices: [],
    });
  }
  refuseMisplaced(suite, parts);
  return parts;
}

/** Reads the parts for an evaluator, which takes any text verbatim. */
export async function readArtifacts(suite: SuiteFile, { unsaved }: PartReadingOptions = {}): Promise<Part[]> {
  const named = placesOf(suite);
  refuseMissingFiles(suite, named);
  const parts = await readAll(await expandAll(named, unsaved), {
    unsaved,
    names: [],
    answer: undefined,
    keep: suite.settings.keep,
    verbatim: true,
  });
  refuseMisplaced(suite, parts);
  return parts.map((part) => ({ ...part, role: "user" }));
}

export function refuseMisplaced(suite: SuiteFile, parts: readonly Part[]): void {
  refuseOverlaps(suite, parts);
  const { keep } = suite.settings;
  const missing = keep?.findIndex((passage) => !parts.some(({ text }) => text.includes(passage))) ?? -1;
  if (missing >= 0) {
    throw new Problem(
      `The prompt does not hold "${shortened(keep?.[missing] ?? "", 80)}". Copy the passage exactly, or remove it here.`,
      suite.at("keep", missing),
    );
  }
}

/** A place that stands for several messages becomes a part for each. */
export async function expandAll(
  named: readonly [string, Place][],
  unsaved?: PartReadingOptions["unsaved"],
): Promise<[string, Place][]> {
  const expanded: [string, Place][] = [];
  for (const [name, place] of named) {
    const parts = await expand(place, await currentText(place.file, unsaved));
    expanded.push(
      ...parts.map(([own, each]): [string, Place] => [own === WHOLE ? name : own.replace(/\.\d+$/, ""), each]),
    );
  }
  const names = turnNames(expanded.map(([name]) => name));
  return expanded.map(([name, place], at) => [names[at] ?? name, place]);
}

async function readAll(named: readonly [string, Place][], options: PartOptions & PartReadingOptions): Promise<Part[]> {
  const parts: Part[] = [];
  for (const [name, place] of named) {
    const traced = options.engine ? undefined : options.fillingAt?.(place);
    parts.push(await readPart(name, place, traced ? { ...options, engine: traced, isTraced: true } : options));
  }
  return parts;
}

function refuseMissingFiles(suite: SuiteFile, named: readonly [string, Place][]): void {
  for (const [name, place] of named) existingFile(suite, place.file, ["prompt", name]);
}

function refuseUnknownColumns(suite: SuiteFile, columns: readonly string[]): void {
  const { variables = [] } = suite.settings;
  const unknown = Array.isArray(variables)
    ? undefined
    : Object.entries(variables).find(([, column]) => !columns.includes(column));
  if (unknown)
    throw new Problem(
      `The cases have no column "${unknown[1]}". ${suggest(unknown[1], columns)}`,
      suite.at("variables", unknown[0]),
    );
}

function refuseOverlaps(suite: SuiteFile, parts: readonly Part[]): void {
  for (const [at, { name, place, span }] of parts.entries()) {
    const other = parts
      .slice(0, at)
      .find((each) => each.place.file === place.file && each.span.start < span.end && span.start < each.span.end);
    if (!other) continue;
    throw new Problem(
      `The parts "${other.name}" and "${name}" overlap in ${spellPlace(place, path.dirname(suite.file))}. Give each its own place.`,
      suite.at("prompt", name),
    );
  }
}
