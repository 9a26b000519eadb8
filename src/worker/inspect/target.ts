import path from "node:path";
import { Problem, unlessBroken } from "../../base/problem";
import { placeOf } from "../../prompts/find";
import { turnNames, WHOLE } from "../../prompts/formats/sections";
import { type Place, parsePlace, resolvePath } from "../../prompts/place";
import { listTools } from "../../prompts/schemas";
import { describeSelection, isSourceCode } from "../../prompts/selection";
import { sourceMapOf } from "../../prompts/source-map";
import { importSuite, isImportable } from "../../suite/importers";
import { placesOf } from "../../suite/places";
import { readSuiteFile } from "../../suite/schema/parse";
import type { Described } from "../../suite/writing/write";
import { entriesOf, type ListedPrompt, listedIn } from "./list";
import type { DocumentRange, OpenFile } from "./open-file";
import { isSame, type LocatedText, locateAllIn, locateIn, type ParsedFile, parseFile } from "./parsed-file";

/** How the user points at a prompt: with the cursor or a selection, or by its name in a lens or a list. */
export type PromptPointer = DocumentRange | Pick<ListedPrompt, "name" | "kind">;

export interface PromptTarget {
  kind: "prompt";
  /** What a new suite is named after. */
  place: Place;
  parts: [name: string, Place][];
  /** The prompt is a skill's description, which decides when the skill is triggered. */
  triggers?: boolean;
  /** Why the file cannot run as its own suite, though files of its kind can. */
  notice?: string;
}

/** What the user points at, with the suites that already have it. */
export type ResolvedTarget = { suites: string[] } & (
  | PromptTarget
  | { kind: "schema"; schema: Described }
  | { kind: "ambiguous"; choices: ListedPrompt[] }
);

/** A text of the open file that a suite optimizes. */
interface SuiteText {
  suite: string;
  located: LocatedText;
}

/** Works out which prompt the user points at, and which of `suites` have it already. */
export async function resolveTarget(
  open: OpenFile,
  pointer: PromptPointer,
  suites: readonly string[],
): Promise<ResolvedTarget> {
  const { file } = open;
  const parsedFile = await parseFile(open);
  const suiteTexts = await suiteTextsIn(parsedFile, suites);
  const selects = "start" in pointer && selectsPart(open, pointer);
  const importable = !selects && isImportable(file);
  const notImportable = importable ? await importError(file) : undefined;
  if (notImportable && entriesOf(parsedFile.found).length === 0) throw notImportable;
  const pointed = pointedAt(parsedFile, pointer);
  // A skill's evals test its body, so they are no suite for its description.
  const triggers = pointed?.kind === "description" && pointed.slot.dialect?.instructions === true;
  const own = importable && !notImportable && !triggers ? [file] : [];
  const suitesOf = (has: (suiteText: SuiteText) => boolean): string[] => [
    ...new Set([...suiteTexts.filter(has).map(({ suite }) => suite), ...own]),
  ];

  if (pointed?.schema !== undefined) {
    const naming = suitesOf(({ located }) => located.schema === pointed.schema);
    const tools = open.notebook ? [] : await listTools(file, pointed.document.text);
    const amongTools = tools.length > 1 && tools.includes(pointed.schema);
    return { kind: "schema", schema: { file, name: pointed.schema, amongTools }, suites: naming };
  }
  if (selects && !pointed) {
    const place = await selectionIn(parsedFile, pointer);
    const located = await locateIn(parsedFile, place);
    const having = suitesOf((suiteText) => isSame(suiteText.located, located));
    return { kind: "prompt", place, parts: [[WHOLE, place]], suites: having };
  }

  const atCursor = ({ located }: SuiteText): boolean => "start" in pointer && !selects && holds(located, pointer);
  if (!pointed) {
    return { kind: "ambiguous", choices: listedIn(parsedFile.found), suites: suitesOf(atCursor) };
  }
  const { conversation } = pointed;
  const messages = parsedFile.found
    .filter((each) => (conversation ? each.conversation?.name === conversation.name : each === pointed))
    .sort((a, b) => (a.conversation?.turn ?? 0) - (b.conversation?.turn ?? 0));
  const names = messages.length > 1 ? turnNames(messages.map(({ role = "user" }) => role)) : [];
  return {
    kind: "prompt",
    place: placeOf(file, messages[0] ?? pointed),
    notice: triggers ? undefined : notImportable?.reason,
    ...(triggers && { triggers }),
    parts: messages.map((message, turn) => [names[turn] ?? WHOLE, placeOf(file, message)]),
    suites: suitesOf(
      (suiteText) => atCursor(suiteText) || messages.some((message) => isSame(message, suiteText.located)),
    ),
  };
}

/** Why another tool's file cannot be its own suite, as when a skill has no evals. */
async function importError(file: string): Promise<Problem | undefined> {
  try {
    await importSuite(file);
    return undefined;
  } catch (error) {
    if (error instanceof Problem) return error;
    throw error;
  }
}

/** The selected words as the model sees them, and the suites that optimize the prompt that holds them. */
export async function selectionToKeep(
  open: OpenFile,
  range: DocumentRange,
  suites: readonly string[],
): Promise<{ text: string; suites: string[] }> {
  const suiteTexts = (await suiteTextsIn(await parseFile(open), suites)).filter(({ located }) => holds(located, range));
  const { slot, document } = suiteTexts[0]?.located ?? {};
  if (!slot || !document) {
    throw new Problem(
      "The selection is not within a prompt that has a suite. Run Burnish: Evaluate Prompt on the prompt first, which writes one.",
      open,
    );
  }
  const { start, end } = sourceMapOf(slot, document.text).toText(range);
  const text = slot.text.slice(start, end).trim();
  if (text === "") throw new Problem("Select the words that must not change, and run the command again.", open);
  return { text, suites: [...new Set(suiteTexts.map(({ suite }) => suite))] };
}

function holds({ document, slot }: LocatedText, { uri, start, end }: DocumentRange): boolean {
  return document.uri === uri && slot.start <= start && end <= slot.end;
}

/** Whether the selection is neither empty nor the whole file. */
function selectsPart(open: OpenFile, { uri, start, end }: DocumentRange): boolean {
  const text = open.sheets.find((document) => document.uri === uri)?.text ?? "";
  const selected = text.slice(start, end).trim();
  return selected !== "" && (open.notebook || selected !== text.trim());
}

function pointedAt({ open, found }: ParsedFile, pointer: PromptPointer): LocatedText | undefined {
  if ("name" in pointer) {
    const { name, kind } = pointer;
    return found.find((each) => (kind === "schema" ? each.schema : each.name) === name);
  }
  const listed = found.filter(({ kind }) => kind !== "other");
  if (selectsPart(open, pointer)) {
    // A notebook's strings have no anchors, so there any named string can be selected whole.
    const covered = (open.notebook ? found : listed).filter((each) => covers(open, pointer, each));
    const wholes = new Set(covered.map((each) => each.schema ?? each.conversation?.name ?? each));
    return wholes.size === 1 ? covered[0] : undefined;
  }
  const cursor = { ...pointer, end: pointer.start };
  const whole = isSourceCode(open.file) ? undefined : found.find(({ name }) => name === WHOLE);
  return listed.findLast((each) => holds(each, cursor)) ?? whole ?? found.findLast((each) => holds(each, cursor));
}

/** Whether a selection is a whole text. It may leave out a string's quotes, and in code it may take in the statement around it. */
function covers({ file }: OpenFile, range: DocumentRange, { document, slot }: LocatedText): boolean {
  if (document.uri !== range.uri || range.end <= slot.start || slot.end <= range.start) return false;
  const { start, end } = sourceMapOf(slot, document.text).toText(range);
  const around = document.text.slice(range.start, slot.start) + document.text.slice(slot.end, range.end);
  return slot.text.slice(start, end).trim() === slot.text.trim() && (isSourceCode(file) || around.trim() === "");
}

async function selectionIn({ open }: ParsedFile, { start, end }: DocumentRange): Promise<Place> {
  const { file, notebook } = open;
  if (notebook) throw new Problem("In a notebook, select one whole string, or put the cursor in it.", { file });
  return { file, ...(await describeSelection(file, open.sheets[0]?.text ?? "", start, end)) };
}

async function suiteTextsIn(parsedFile: ParsedFile, suites: readonly string[]): Promise<SuiteText[]> {
  const { file } = parsedFile.open;
  const suiteTexts: SuiteText[] = [];
  for (const suite of suites) {
    const parsed = await readSuiteFile(suite).catch(unlessBroken);
    if (!parsed) continue;
    for (const [, place] of placesOf(parsed).filter(([, each]) => each.file === file)) {
      for (const located of (await locateAllIn(parsedFile, place).catch(unlessBroken)) ?? [])
        suiteTexts.push({ suite, located });
    }
    const { schema, tools } = parsed.settings;
    if (tools?.file !== undefined && resolvePath(path.dirname(suite), tools.file) === file)
      suiteTexts.push(
        ...parsedFile.found.filter((each) => each.schema !== undefined).map((located) => ({ suite, located })),
      );
    const place = typeof schema === "string" ? parsePlace(schema, path.dirname(suite)) : undefined;
    const described = parsedFile.found.filter(
      (each) => each.schema !== undefined && each.schema === (place?.name ?? each.schema),
    );
    if (place?.file === file) suiteTexts.push(...described.map((located) => ({ suite, located })));
  }
  return suiteTexts;
}
