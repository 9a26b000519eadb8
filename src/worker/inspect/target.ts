import path from "node:path";
import { Problem } from "../../base/problem";
import { placeOf } from "../../prompts/find";
import { turnNames, WHOLE } from "../../prompts/formats/sections";
import { type Place, parsePlace, resolvePath } from "../../prompts/place";
import { listTools } from "../../prompts/schemas";
import { describeSelection, isSourceCode, proseAnchor } from "../../prompts/selection";
import { sourceMapOf } from "../../prompts/source-map";
import { importSuite, isImportable } from "../../suite/importers";
import { placesOf } from "../../suite/places";
import { readSuiteFile } from "../../suite/settings";
import type { Aim, Kept, OpenFile, Pointer, Spot } from "../protocol";
import { entriesOf } from "./list";
import { isSame, type Located, locateAllIn, locateIn, type Reading, read, skipProblem } from "./parsed-file";

/** A text of this file that a suite optimizes. */
interface Claim {
  suite: string;
  located: Located;
}

/** Works out which prompt the user points at, and which of `suites` have it already. */
export async function aim(open: OpenFile, pointer: Pointer, suites: readonly string[]): Promise<Aim> {
  const { file } = open;
  const reading = await read(open);
  const claims = await claimsOn(reading, suites);
  const selects = "start" in pointer && selectsPart(open, pointer);
  const importable = !selects && isImportable(file);
  const whyNot = importable ? await refusalOf(file) : undefined;
  if (whyNot && entriesOf(reading.found).length === 0) throw whyNot;
  const pointed = pointedAt(reading, pointer);
  // A skill's evals are for its body.
  const triggers = pointed?.kind === "description" && pointed.slot.dialect?.instructions === true;
  const own = importable && !whyNot && !triggers ? [file] : [];
  const suitesOf = (has: (claim: Claim) => boolean): string[] => [
    ...new Set([...claims.filter(has).map(({ suite }) => suite), ...own]),
  ];

  if (pointed?.schema !== undefined) {
    const naming = suitesOf(({ located }) => located.schema === pointed.schema);
    const tools = open.notebook ? [] : await listTools(file, pointed.sheet.text);
    const amongTools = tools.length > 1 && tools.includes(pointed.schema);
    return { kind: "schema", schema: { file, name: pointed.schema, amongTools }, suites: naming };
  }
  if (selects && !pointed) {
    const place = await selectionIn(reading, pointer);
    const located = await locateIn(reading, place);
    const having = suitesOf((claim) => isSame(claim.located, located));
    return { kind: "prompt", place, parts: [[WHOLE, place]], suites: having };
  }

  const atCursor = ({ located }: Claim): boolean => "start" in pointer && !selects && holds(located, pointer);
  if (!pointed) {
    const choices = entriesOf(reading.found).map(({ name, kind, tokens, glimpse }) => ({
      name,
      kind,
      tokens,
      glimpse,
    }));
    return { kind: "unclear", choices, suites: suitesOf(atCursor) };
  }
  const { conversation } = pointed;
  const messages = reading.found
    .filter((each) => (conversation ? each.conversation?.name === conversation.name : each === pointed))
    .sort((a, b) => (a.conversation?.turn ?? 0) - (b.conversation?.turn ?? 0));
  const names = messages.length > 1 ? turnNames(messages.map(({ role = "user" }) => role)) : [];
  return {
    kind: "prompt",
    place: placeOf(file, messages[0] ?? pointed),
    notice: triggers ? undefined : whyNot?.reason,
    ...(triggers && { triggers }),
    parts: messages.map((message, turn) => [names[turn] ?? WHOLE, placeOf(file, message)]),
    suites: suitesOf((claim) => atCursor(claim) || messages.some((message) => isSame(message, claim.located))),
  };
}

export function placeVerbatim(file: string, source: string, spot: Spot): Place {
  const selected = source.slice(spot.start, spot.end).trim();
  if (selected === "" || selected === source.trim()) return { file };
  return { file, name: "selection", anchor: { ...proseAnchor(file, source, spot), verbatim: true } };
}

/** Why another tool's file cannot be its own suite, as when a skill has no evals. */
async function refusalOf(file: string): Promise<Problem | undefined> {
  try {
    await importSuite(file);
    return undefined;
  } catch (error) {
    if (error instanceof Problem) return error;
    throw error;
  }
}

/** The words of a prompt that a selection holds, and the suites that optimize that prompt. */
export async function keptBy(open: OpenFile, spot: Spot, suites: readonly string[]): Promise<Kept> {
  const claims = (await claimsOn(await read(open), suites)).filter(({ located }) => holds(located, spot));
  const { slot, sheet } = claims[0]?.located ?? {};
  if (!slot || !sheet) {
    throw new Problem(
      "The selection is not within a prompt that has a suite. Run Burnish: Evaluate Prompt on the prompt first, which writes one.",
      open,
    );
  }
  const { start, end } = sourceMapOf(slot, sheet.text).toText(spot);
  const text = slot.text.slice(start, end).trim();
  if (text === "") throw new Problem("Select the words that must not change, and run the command again.", open);
  return { text, suites: [...new Set(claims.map(({ suite }) => suite))] };
}

function holds({ sheet, slot }: Located, { uri, start, end }: Spot): boolean {
  return sheet.uri === uri && slot.start <= start && end <= slot.end;
}

/** Whether something is selected, and not simply all of a file. */
function selectsPart({ sheets, notebook }: OpenFile, { uri, start, end }: Spot): boolean {
  const text = sheets.find((sheet) => sheet.uri === uri)?.text ?? "";
  const selected = text.slice(start, end).trim();
  return selected !== "" && (notebook || selected !== text.trim());
}

function pointedAt({ open, found }: Reading, pointer: Pointer): Located | undefined {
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

/** A selection may leave out a string's quotes, and in code it may take in the statement around it. */
function covers({ file }: OpenFile, spot: Spot, { sheet, slot }: Located): boolean {
  if (sheet.uri !== spot.uri || spot.end <= slot.start || slot.end <= spot.start) return false;
  const { start, end } = sourceMapOf(slot, sheet.text).toText(spot);
  const around = sheet.text.slice(spot.start, slot.start) + sheet.text.slice(slot.end, spot.end);
  return slot.text.slice(start, end).trim() === slot.text.trim() && (isSourceCode(file) || around.trim() === "");
}

async function selectionIn({ open: { file, notebook, sheets } }: Reading, { start, end }: Spot): Promise<Place> {
  if (notebook) throw new Problem("In a notebook, select one whole string, or put the cursor in it.", { file });
  return { file, ...(await describeSelection(file, sheets[0]?.text ?? "", start, end)) };
}

async function claimsOn(reading: Reading, suites: readonly string[]): Promise<Claim[]> {
  const { file } = reading.open;
  const claims: Claim[] = [];
  for (const suite of suites) {
    const parsed = await readSuiteFile(suite).catch(skipProblem);
    if (!parsed) continue;
    for (const [, place] of placesOf(parsed).filter(([, each]) => each.file === file)) {
      for (const located of (await locateAllIn(reading, place).catch(skipProblem)) ?? [])
        claims.push({ suite, located });
    }
    const { schema, tools } = parsed.settings;
    if (tools?.file !== undefined && resolvePath(path.dirname(suite), tools.file) === file)
      claims.push(...reading.found.filter((each) => each.schema !== undefined).map((located) => ({ suite, located })));
    const place = typeof schema === "string" ? parsePlace(schema, path.dirname(suite)) : undefined;
    const described = reading.found.filter(
      (each) => each.schema !== undefined && each.schema === (place?.name ?? each.schema),
    );
    if (place?.file === file) claims.push(...described.map((located) => ({ suite, located })));
  }
  return claims;
}
