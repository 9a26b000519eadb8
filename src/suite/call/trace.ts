import path from "node:path";
import { messageOf, Problem, unlessBroken } from "../../base/problem";
import { type CallSite, isTraceable, type PromptTrace, type TracedRequest, tracePrompt } from "../../calls";
import { bind } from "../../calls/request/bind";
import { format, percent } from "../../calls/request/formatters";
import { exprsOfKind, type Formula, sourceTextsIn } from "../../calls/request/formula";
import { withoutInterpolations } from "../../calls/values/contents";
import type { PartOptions } from "../../prompts/part";
import { type Place, parsePlace, relativePath, spellPlace } from "../../prompts/place";
import { columnFor } from "../../prompts/templates/bind";
import { specialTo } from "../../prompts/templates/formatters";
import { awaitsInput } from "../../prompts/templates/input";
import { existingFile, type SuiteData } from "../cases/data";
import type { PartReadingOptions } from "../parts";
import { placesOf } from "../places";
import type { SuiteFile } from "../schema/parse";

/** What an application's source says of a suite's prompt. */
export interface SuiteTrace {
  /** The request to send, where the suite names a call or its prompt is put together from other texts. */
  traced?: { request: TracedRequest; prompt: PromptTrace; addsParts: boolean };
  /** How the application fills each of the suite's texts, by the `keyOf` its place. Used where `traced` is not set. */
  fillings: Map<string, PartOptions["engine"]>;
  notices: string[];
}

export function keyOf({ file, name }: Place): string {
  return `${file}#${name ?? ""}`;
}

/** The files whose own format says how they are filled and sent. */
const SELF_CONTAINED =
  /\.(?:prompty|prompt)$|\.(?:prompt|instructions|agent|chatmode)\.md$|(?:^|[\\/])(?:skill|agents|claude|gemini|copilot-instructions)\.md$/i;
const OTHER_LANGUAGE = /\.(?:go|java|csx?|rs|rb|rake|php|ipynb)$/i;

export function canTrace(file: string): boolean {
  return !SELF_CONTAINED.test(file) && !OTHER_LANGUAGE.test(file);
}

export async function sourceOf(
  suite: SuiteFile,
  data: SuiteData | undefined,
  { unsaved, model }: PartReadingOptions,
): Promise<SuiteTrace> {
  const { call, trigger, program, steps, signature } = suite.settings;
  const folder = path.dirname(suite.file);
  const options = { near: folder, unsaved, model: model ?? suite.settings.model?.name };
  const places = placesOf(suite).map(([name, place]) => ({
    ...place,
    file: existingFile(suite, place.file, ["prompt", name]),
  }));
  const source: SuiteTrace = { fillings: new Map(), notices: [] };
  const [first] = places;
  if (call !== undefined && first) {
    const place = parsePlace(call, folder);
    const prompt = await tracePrompt(first, {
      ...options,
      call: { ...place, file: existingFile(suite, place.file, ["call"]), namedAt: suite.at("call") },
    });
    const [site] = prompt.sites;
    if (!site)
      throw new Problem(
        `${call} does not use ${spellPlace(first, folder)}, as far as Burnish can follow it. Name the function that sends it now, or remove "call" to send the prompt by itself.`,
        suite.at("call"),
      );
    const request = await site.read();
    return { ...source, traced: { request, prompt, addsParts: false }, notices: site.sends ? [] : [NO_CALL] };
  }
  if ("rows" in suite || trigger) return source;

  for (const place of places.filter(({ file }) => canTrace(file))) {
    // Any problem with the place is reported later, when its part is read.
    const prompt = await tracePrompt(place, options).catch(unlessBroken);
    if (!prompt) continue;
    source.fillings.set(keyOf(place), fillingOf(prompt));
    if (program || steps || signature) continue;
    const request = places.length === 1 ? await composedRequest(suite, prompt, place, data) : undefined;
    if (request) source.traced = { request, prompt, addsParts: true };
    if (place === first) source.notices.push(...(await differences(prompt, request, places.length, folder)));
  }
  return source;
}

export const NO_CALL =
  "Burnish found no call that sends this prompt. Its roles, its model's settings and its response format are the suite's, and may not be the application's.";

/** How the application fills a prompt. `undefined` unless the code shows that beyond doubt. */
export function fillingOf({ styles, sites, found }: PromptTrace): PartOptions["engine"] {
  const [style, other] = styles;
  if (found.slot.dialect?.engine || found.slot.interpolations.some(({ token }) => token.startsWith("%")))
    return undefined;
  if (style === undefined) return sites[0]?.sends ? "replace" : undefined;
  return other === undefined && style !== "guessed" ? style : undefined;
}

/**
 * Why the application's formatter would fail on the current text at a place. `undefined` if it would not, or is
 * unknown.
 */
export async function formatterFault(place: Place, near: string): Promise<string | undefined> {
  const prompt = canTrace(place.file) ? await tracePrompt(place, { near }).catch(unlessBroken) : undefined;
  const filling = prompt && fillingOf(prompt);
  if (!prompt || (filling !== "format" && filling !== "percent")) return undefined;
  const own = withoutInterpolations(prompt.found.slot, "");
  try {
    ({ format, percent })[filling](own, (name) => (/^[\p{L}\p{N}_]+$/u.test(name) ? "" : undefined));
    return undefined;
  } catch (error) {
    return `Your application will fail on this text: ${messageOf(error)}. Write ${[...specialTo(filling)].join(" and ")} twice where that is meant as text.`;
  }
}

/** The prompt alone as a request, if it interpolates a constant that no column supplies, or only joins other texts. */
async function composedRequest(
  suite: SuiteFile,
  prompt: PromptTrace,
  place: Place,
  data: SuiteData | undefined,
): Promise<TracedRequest | undefined> {
  const { variables = {} } = suite.settings;
  const { found } = prompt;
  const columns = data?.columns ?? Object.keys(suite.settings.values ?? {});
  const unfilled = found.slot.interpolations.filter(
    ({ expression }) => !(expression in variables) && columnFor(expression, columns) === undefined,
  );
  const isJoin = keyOf(place) !== keyOf(prompt.place) && !found.conversation;
  if (!isTraceable(place.file) || found.conversation || (unfilled.length === 0 && !isJoin)) return undefined;
  const awaits = data ? data.input !== undefined : awaitsInput([found]);
  const request = await prompt.readOwn(awaits ? "system" : "user");
  if (!request) return undefined;
  const all: Formula = { kind: "list", items: request.messages };
  const { missing } = bind(all, { names: columns, chosen: new Map(), isChosen: () => false });
  const isWorkedOut = unfilled.some(({ expression }) => !missing.some(({ names }) => names.includes(expression)));
  return isJoin || isWorkedOut || exprsOfKind(all, "sourceText").length > 1 ? request : undefined;
}

/** A suite with no `call` sends only the texts that it names. These notices say what else the application sends. */
async function differences(
  { sites: [site], found }: PromptTrace,
  own: TracedRequest | undefined,
  parts: number,
  folder: string,
): Promise<string[]> {
  if (!site) return [];
  const fix = `To measure that, add "call: ${spellPlace(site.place, folder)}" to the suite.`;
  if (site.sends)
    return [
      `The application sends this prompt at ${whereIs(site, folder)}, with messages and settings that this suite does not take from there. ${fix}`,
    ];
  const lengthOf = ({ messages }: TracedRequest): number =>
    sourceTextsIn(messages).reduce((total, { slot }) => total + slot.text.trim().length, 0);
  const measured = own ? lengthOf(own) : found.slot.text.length;
  return parts === 1 && lengthOf(await site.read()) > measured + 20
    ? [`This prompt is only a piece of the text that is put together at ${whereIs(site, folder)}. ${fix}`]
    : [];
}

export function whereIs({ location: { file, line } }: CallSite, folder: string): string {
  return `${relativePath(folder, file)}:${line}`;
}
