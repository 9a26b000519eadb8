import path from "node:path";
import { lineAt } from "../../base/files/text-file";
import { sum } from "../../base/lists";
import { DATA_FILE, isTraceable, type SourceProject } from "../project";
import { isMessageList, RANKS, rankOf } from "../sdks/read";
import { asksModel, sdkOf } from "../sdks/table";
import { type EntryPoint, FUEL, trace } from "../tracer";
import { containsPrompt } from "../tracer/guards";
import type { ObservedCall, Tracer, TrackedPrompt } from "../tracer/tracer";
import type { Guard, SymbolicValue } from "../values";
import { allContentsOf } from "../values/contents";
import { holdsByDefault, truthOf } from "../values/static";
import { aliasesIn, entryPointAt, entryPointsWith, filesWith, isAuxiliary, type SearchWord } from "./entry-points";

/** Follows a prompt from where it is written to the calls that send it. */

/**
 * An entry point's most telling use of the prompt: a call, or else the largest text or list that contains the prompt.
 */
export type PromptUse = { entry: EntryPoint; tracer: Tracer; rank: number } & (
  | { call: ObservedCall }
  | { value: SymbolicValue; guards: readonly Guard[] }
);

export interface CallSearch {
  /** The best first. */
  uses: PromptUse[];
  tracers: Tracer[];
}

const MOST_LEVELS = 5;
const MOST_ENTRIES = 25;
/**
 * The search's budget in statements run, where loading a module counts as 100. That is a few seconds. Work is counted,
 * and not timed, so that a search always gives the same result.
 */
const MOST_WORK = 40_000;

function spentBy(tracers: readonly Tracer[]): number {
  return sum(tracers.map(({ fuel, modules }) => FUEL - fuel + 100 * modules.size));
}

export function trackedPromptAt(
  file: string,
  { start, end }: { start: number; end: number },
  name: string | undefined,
): TrackedPrompt {
  return {
    file,
    start,
    end,
    holders: name?.split(".") ?? [],
    asksModel,
    isOfSdk: (callee) => sdkOf(callee) !== undefined,
  };
}

/** Traces the code that mentions the prompt, then the code that mentions that code, and so on until a call is found. */
export async function searchCalls(project: SourceProject, prompt: TrackedPrompt): Promise<CallSearch> {
  const found: CallSearch = { uses: [], tracers: [] };
  const [tried, asked] = [new Set<string>(), new Set<string>()];
  let searchWords = firstSearchWords(prompt);
  for (let level = 0; level < MOST_LEVELS && !found.uses.some(({ rank }) => rank === RANKS.sdk); level++) {
    const isOwn = level === 0 && isTraceable(prompt.file);
    const files = isOwn ? [prompt.file] : searchWords.length > 0 ? filesWith(project, searchWords, prompt.file) : [];
    if (files.length === 0) break;
    // A script or an example that calls the application passes sample values, which are not the application's request.
    const skipsAuxiliary = found.uses.some((use) => "call" in use);
    await project.loadParsers(files);
    const next: SearchWord[] = [];
    let left = MOST_ENTRIES;
    for (const file of files.filter((each) => !skipsAuxiliary || !isAuxiliary(project, each))) {
      if (left <= 0) break;
      if (!isOwn) next.push(...aliasesIn(project, file, searchWords));
      for (const entry of isOwn
        ? [entryPointAt(project, file, prompt.start) ?? []].flat()
        : entryPointsWith(project, file, searchWords)) {
        const key = `${entry.file}#${entry.name}`;
        if (tried.has(key) || left-- <= 0 || spentBy(found.tracers) > MOST_WORK) continue;
        tried.add(key);
        const whole = entry.name === undefined ? { ...entry, start: 0, end: Number.POSITIVE_INFINITY } : entry;
        const { tracer, result } = trace(project, whole, prompt);
        found.tracers.push(tracer);
        found.uses.push(...usesIn(tracer, entry));
        next.push(...nextSearchWords(tracer, entry, result));
      }
    }
    searchWords = next.filter(({ word }) => !asked.has(word) && asked.add(word));
  }
  return { ...found, uses: distinct(found.uses) };
}

/**
 * Sorts uses, the best first, and drops repeats. Several entry points may reach one call: for example, each that loads
 * the module in which an agent is created.
 */
function distinct(uses: readonly PromptUse[]): PromptUse[] {
  const sorted = uses.toSorted(
    (a, b) =>
      b.rank - a.rank || Number(isOnLoad(a)) - Number(isOnLoad(b)) || depthOf(a) - depthOf(b) || sizeOf(b) - sizeOf(a),
  );
  const repeats = (use: PromptUse, better: PromptUse): boolean => {
    const isIndirect = isOnLoad(use) || use.entry.name === undefined || depthOf(use) > depthOf(better);
    return isIndirect && isSameCall(use, better);
  };
  return sorted.filter((use, at) => !sorted.slice(0, at).some((better) => repeats(use, better)));
}

function isOnLoad(use: PromptUse): boolean {
  return "call" in use && use.call.onLoad;
}

function depthOf(use: PromptUse): number {
  return ("call" in use ? use.call.depth : 0) + Number(use.entry.name === undefined);
}

function isSameCall(one: PromptUse, other: PromptUse): boolean {
  return (
    "call" in one &&
    "call" in other &&
    one.call.at.file === other.call.at.file &&
    one.call.at.start === other.call.at.start
  );
}

function sizeOf(use: PromptUse): number {
  const contents = "call" in use ? [] : [...allContentsOf(use.value)];
  return sum(
    contents.map((value) => (value.kind === "sourceText" ? value.slot.text.length : Number(value.kind === "fill"))),
  );
}

/** The words by which code can refer to a prompt in a text or data file: the file's name, or the prompt's keys. */
function firstSearchWords({ file, holders }: TrackedPrompt): SearchWord[] {
  const { base, name } = path.parse(file);
  const stem = /^(?:prompts?|system|main|index|config|settings|template)$/.test(name) ? [] : [`"${name}"`, `'${name}'`];
  const keys = DATA_FILE.test(file)
    ? holders.filter((key) => key.length > 7 && !/^(?:description|prompts|template|messages)$/.test(key))
    : [];
  return [base, ...stem, ...keys].map((word) => ({ word }));
}

/** The names through which an entry point passes the prompt on: its own, and those of variables and attributes. */
function nextSearchWords(tracer: Tracer, { file, name }: EntryPoint, result: SymbolicValue | undefined): SearchWord[] {
  const [outer, inner] = name?.split(".") ?? [];
  const variables = [...(tracer.modules.get(file)?.scope.names ?? [])].flatMap(([word, value]) =>
    typeof value !== "function" && containsPrompt(tracer, value) ? { word, definedIn: file } : [],
  );
  const attributes = [...tracer.instances.values()].flatMap(({ entries }) =>
    [...entries].flatMap(([word, value]) => (containsPrompt(tracer, value) ? { word } : [])),
  );
  const makesAgent = tracer.observed.calls.some(
    (call) => !sdkOf(call.callee)?.sends && rankOf(tracer, call) === RANKS.agent,
  );
  const gives =
    (result !== undefined && containsPrompt(tracer, result)) || tracer.observed.values.length > 0 || makesAgent;
  if (!gives || outer === undefined) return [...variables, ...attributes];
  const isMethod = inner !== undefined && inner !== "__init__" && inner !== "constructor";
  // A default export is imported under any name, from its file.
  const own = isMethod
    ? { word: inner }
    : { word: outer === "default" ? path.parse(file).name : outer, definedIn: file };
  return [own, ...variables, ...attributes];
}

export function usesIn(tracer: Tracer, entry: EntryPoint): PromptUse[] {
  const { calls, values } = tracer.observed;
  const isOnDefaultPath = ({ guards }: ObservedCall): boolean =>
    guards.every(
      (guard) => !("test" in guard) || (truthOf(guard.test, []) ?? holdsByDefault(guard.test)) === guard.holds,
    );
  const [best, ...others] = [...calls]
    .map((call) => ({ entry, tracer, call, rank: rankOf(tracer, call) }))
    .filter(({ rank }) => rank > 0)
    .sort(
      (a, b) =>
        b.rank - a.rank ||
        Number(a.call.onLoad) - Number(b.call.onLoad) ||
        Number(isOnDefaultPath(b.call)) - Number(isOnDefaultPath(a.call)),
    );
  if (best) {
    const { at, depth, onLoad, notices } = best.call;
    const second = others.find(
      ({ call, rank }) =>
        rank === best.rank &&
        call.depth === depth &&
        call.onLoad === onLoad &&
        call.at.file === at.file &&
        call.at.start !== at.start,
    );
    const lineOf = ({ file, start }: ObservedCall["at"]): number => lineAt(tracer.project.read(file) ?? "", start);
    if (second && !onLoad)
      notices.push(
        `${path.basename(at.file)} sends this prompt at lines ${lineOf(at)} and ${lineOf(second.call.at)}. This is the request of line ${lineOf(at)}.`,
      );
    return [best];
  }
  return values
    .flatMap(({ value, guards }) => {
      const isChat = isMessageList(tracer, value) || (value.kind === "template" && value.of.kind === "list");
      return isChat || value.kind !== "list"
        ? { entry, tracer, value, guards, rank: isChat ? RANKS.messages : RANKS.text }
        : [];
    })
    .reverse()
    .sort((a, b) => b.rank - a.rank || sizeOf(b) - sizeOf(a))
    .slice(0, 1);
}
