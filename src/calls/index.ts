import path from "node:path";
import { currentText, lineAt, readTextFile } from "../base/files/text-file";
import { type Location, Problem, suggest } from "../base/problem";
import { findAll, placeOf } from "../prompts/find";
import type { Found } from "../prompts/found";
import { expand, foundAt, type Place } from "../prompts/place";
import { awaitsInput } from "../prompts/templates/input";
import { isTraceable, type ProjectOptions, SourceProject } from "./project";
import { RANKS, readCall, readValue, type TracedRequest } from "./sdks/read";
import { type PromptUse, searchCalls, trackedPromptAt, usesIn } from "./search";
import { entryPointNamed, entryPointsOf } from "./search/entry-points";
import { trace } from "./tracer";
import { containsPrompt } from "./tracer/guards";
import type { Tracer, TrackedPrompt } from "./tracer/tracer";
import type { FillStyle, SymbolicValue } from "./values";
import { allContentsOf, isProseText } from "./values/contents";

/**
 * Finds, in an application's source, the request in which a prompt is sent. None of that source is run.
 *
 * - `syntax/` converts Python and JavaScript into one syntax tree.
 * - `search/` picks the functions to trace, from the prompt outwards, until one reaches a model.
 * - `tracer/` runs a function symbolically, on the values of `values/`, and records the calls that it meets.
 * - `sdks/` reads the messages, settings, response format and tools from such a call.
 * - `request/` holds the result as an expression, binds its variables to the cases' columns, and renders it.
 */

export { isTraceable } from "./project";
export type { TracedRequest } from "./sdks/read";

export interface TraceOptions extends ProjectOptions {
  /** The suite's model, which is assumed where the code chooses its model at run time. */
  model?: string;
}

/** A place where the application sends a prompt or, if no call was found, where it puts the prompt together. */
export interface CallSite {
  /** The value of a suite's `call` that selects this site. */
  place: Place;
  location: Required<Location>;
  /** True if the site is a call. False if it only builds a text or a list of messages. */
  sends: boolean;
  read(): Promise<TracedRequest>;
}

/** A prompt, and what the application does with it. */
export interface PromptTrace {
  /** Where the prompt is written. For a variable that only joins other texts, this is the first of those texts. */
  place: Place;
  found: Found;
  /** The likeliest first. */
  sites: CallSite[];
  /** The formatters and template engines that the prompt passes through. */
  styles: FillStyle[];
  /** Reads the prompt alone as a request, with its interpolations resolved, and without the call that sends it. */
  readOwn(role: string): Promise<TracedRequest | undefined>;
}

/** Finds the call sites of a prompt. With `options.call`, only that site is traced. */
export async function tracePrompt(
  given: Place,
  options: TraceOptions & { call?: Place & { namedAt?: Location } },
): Promise<PromptTrace> {
  const project = SourceProject.around(options.call?.file ?? given.file, options);
  const composed = await composedAt(project, given);
  const place = composed?.place ?? (await firstMessageOf(given, await currentText(given.file, options.unsaved)));
  const found = await foundAt(place, await currentText(place.file, options.unsaved));
  const prompt = trackedPromptAt(place.file, found.slot, await nameAround(project, place, found));
  const { uses, tracers } = options.call
    ? await usesAt(project, options.call, prompt)
    : await searchCalls(project, prompt);
  const role = found.role ?? composed?.role ?? (awaitsInput([found]) ? "system" : "user");
  const [best] = uses;
  return {
    place,
    found,
    sites: uses
      .filter(({ rank }) => Math.floor(rank) === Math.floor(best?.rank ?? 0))
      .map((use) => siteOf(use, role, options)),
    styles: stylesIn(best && "call" in best ? [best.tracer] : tracers),
    async readOwn(as) {
      if (composed) return readValue(composed.tracer, composed.value, [], as);
      const tracer = (best ? [best.tracer, ...tracers] : tracers).find((each) => ownValueIn(each));
      const value = tracer && ownValueIn(tracer);
      return tracer && value && readValue(tracer, value, [], as);
    },
  };
}

async function firstMessageOf(place: Place, source: string): Promise<Place> {
  return (await expand(place, source))[0]?.[1] ?? place;
}

/** The name by which code refers to a prompt. For a selection, that is the name of the whole string around it. */
async function nameAround(project: SourceProject, { file, anchor }: Place, { name, slot }: Found): Promise<string> {
  const all = anchor ? await findAll(file, project.read(file) ?? "") : [];
  return all.find((each) => each.slot.start <= slot.start && slot.end <= each.slot.end)?.name ?? name;
}

function siteOf(use: PromptUse, role: string, { model }: TraceOptions): CallSite {
  const { entry, tracer } = use;
  const { file, start } = "call" in use ? use.call.at : entry;
  return {
    place: { file: entry.file, name: entry.name },
    location: { file, line: lineAt(tracer.project.read(file) ?? "", start) },
    sends: use.rank >= RANKS.wrapper,
    read: async () =>
      "call" in use ? readCall(tracer, use.call, model) : readValue(tracer, use.value, use.guards, role),
  };
}

async function usesAt(
  project: SourceProject,
  { file, name, namedAt }: Place & { namedAt?: Location },
  prompt: TrackedPrompt,
): Promise<{ uses: PromptUse[]; tracers: Tracer[] }> {
  if (!isTraceable(file))
    throw new Problem("Burnish reads calls in Python, JavaScript and TypeScript. Name a function in one of those.", {
      file,
    });
  await readTextFile(file);
  await project.loadParsers([file]);
  const entry = entryPointNamed(project, file, name);
  if (!entry) {
    const names = entryPointsOf(project, file).flatMap((each) => each.name ?? []);
    throw new Problem(
      `No function or variable at the top of ${path.basename(file)} is named "${name}". ${suggest(name ?? "", names.slice(0, 50))}`,
      namedAt ?? { file },
    );
  }
  const { tracer } = trace(project, entry, prompt);
  return { uses: usesIn(tracer, entry), tracers: [tracer] };
}

function stylesIn(tracers: readonly Tracer[]): FillStyle[] {
  return [...new Set(tracers.flatMap(({ observed }) => observed.fills.map(({ style }) => style)))];
}

/** The string that contains the prompt, with its placeholders filled if the code formats that string by itself. */
function ownValueIn(tracer: Tracer): SymbolicValue | undefined {
  const { observed, prompt } = tracer;
  const sourceText = [...observed.sourceTexts.values()].find(
    ({ file, slot }) => file === prompt.file && slot.start <= prompt.start && prompt.end <= slot.end,
  );
  return (
    observed.fills.find(
      ({ of }) => of.kind === "sourceText" && of.slot === sourceText?.slot && containsPrompt(tracer, of),
    ) ?? sourceText
  );
}

/** Traces a variable or a function that has no string of its own and only joins others: `PROMPT = INTRO + RULES`. */
async function composedAt(
  project: SourceProject,
  { file, name, anchor }: Place,
): Promise<{ place: Place; tracer: Tracer; value: SymbolicValue; role?: string } | undefined> {
  if (name === undefined || anchor || !isTraceable(file)) return undefined;
  const all = await findAll(file, project.read(file) ?? "");
  if (all.some((found) => found.name === name || found.conversation?.name === name)) return undefined;
  await project.loadParsers([file]);
  const entry = entryPointNamed(project, file, name);
  const { tracer, result } = entry ? trace(project, entry, trackedPromptAt(file, { start: 0, end: 0 }, undefined)) : {};
  for (const sourceText of tracer && result ? allContentsOf(result) : []) {
    if (sourceText.kind !== "sourceText") continue;
    const found = (await findAll(sourceText.file, project.read(sourceText.file) ?? "")).find(
      ({ slot }) => sourceText.slot.start <= slot.start && slot.end <= sourceText.slot.end,
    );
    if (
      found &&
      tracer &&
      result &&
      isProseText(sourceText.slot) &&
      sourceText.file.startsWith(project.root + path.sep)
    )
      return {
        place: placeOf(sourceText.file, found),
        tracer,
        value: result,
        role: /system|instructions/i.test(name) ? "system" : undefined,
      };
  }
  return undefined;
}

/** The names that a suite's `call` can have in a file. */
export async function callNamesIn(file: string, source: string): Promise<string[]> {
  if (!isTraceable(file)) return [];
  const project = SourceProject.around(file, { unsaved: new Map([[file, source]]) });
  await project.loadParsers([file]);
  return entryPointsOf(project, file).flatMap(({ name }) => name ?? []);
}
