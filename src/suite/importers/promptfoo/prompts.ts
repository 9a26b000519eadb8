import path from "node:path";
import * as z from "zod";
import { lineAt, readTextFile } from "../../../base/files/text-file";
import { asText, isObject, parseJson } from "../../../base/json";
import { type Location, Problem } from "../../../base/problem";
import { inspectYaml } from "../../../base/yaml";
import { findAtKeyPath, findInSource } from "../../../prompts/finders";
import { frontMatterOf } from "../../../prompts/formats/body";
import { relativePath } from "../../../prompts/place";
import { describeSelection } from "../../../prompts/selection";
import type { SuiteDraft } from "../../schema";
import { anyValue, child, fieldsOf, type ImportNode, itemsOf, locationOf, parsed } from "../entry";
import { isScript } from "./code";
import { FUNCTION, filesAt, type ImportContext, isReference, requiredFiles, STRUCTURED, whyUnread } from "./files";
import { isAmong } from "./selection";
import { hasMedia, spellsMessages } from "./template";

interface PromptSource {
  place: Pick<SuiteDraft, "prompt" | "selections">;
  /** The template, whole. */
  text: string;
  /** The function or the command that makes the template for each case. */
  maker?: string;
  /** The messages are only there once the whole text is filled, so no one of them has a place in the file. */
  isOpaque?: boolean;
  /** White space around the text is not sent. */
  isTrimmed?: boolean;
}

export interface ConfigPrompt extends PromptSource {
  /** Its label and id, by which tests and providers pick it. */
  names: string[];
  /** Its own settings for the provider. */
  config: ImportNode;
  location: Location;
}

const ONLY_FIRST = "is not run: Burnish works on the first prompt only.";
const promptSchema = z.object({ id: anyValue, label: anyValue, raw: anyValue, config: anyValue });
/** Messages that are one text each, so that each can be written back. */
const plainChatSchema = z.array(
  z.object({
    role: z.enum(["system", "developer", "user", "assistant"]),
    content: z.union([z.string().min(1), z.tuple([z.object({ text: z.string() })])]),
  }),
);
const LIKE_A_PATH = /^(?:exec:.*|\S+:\/\/\S+|[^\s{}]+\.\w{1,5}(?::\w+)?)$/;
const EXECUTABLE = /^exec:|\.(?:sh|bash|bat|cmd|ps1|pl|rb|exe)$/i;
const SEPARATOR = /^[ \t]*---[ \t]*\r?$/gm;

/** The first of a config's prompts that is among the `wanted`. Each other prompt gets a notice. */
export async function promptOf(
  prompts: ImportNode,
  wanted: string[] | undefined,
  context: ImportContext,
): Promise<ConfigPrompt> {
  const all = listed(prompts);
  if (all.length === 0)
    throw new Problem('"prompts" is missing. Add a prompt, or a file:// that holds one.', locationOf(prompts));
  const chosen = all.find(({ names }) => isAmong(wanted, names));
  if (!chosen)
    throw new Problem(
      'No prompt has a label that the provider\'s "prompts" lists. Correct either.',
      locationOf(prompts),
    );
  for (const { node } of all.filter((each) => each !== chosen))
    context.notices.add(locationOf(node), `This prompt ${ONLY_FIRST}`);

  const { node: first, names } = chosen;
  const fields = isObject(first.value) ? fieldsOf(first, promptSchema, context.notices) : undefined;
  const node = fields ? child(first, fields.raw ? "raw" : "id") : first;
  const text = parsed(node, z.string().min(1));
  const namesFile =
    isReference(text) ||
    LIKE_A_PATH.test(text) ||
    (/^[^\n{]+\.\w+$/.test(text) && (await filesAt(text, context.folder)).length > 0);
  const source = namesFile ? await inFile(text, node, context) : await inline(text, node);
  return { ...source, names, config: child(first, "config"), location: locationOf(node) };
}

function listed(prompts: ImportNode): { node: ImportNode; names: string[] }[] {
  const { value } = prompts;
  // An old form maps each prompt's file to its label.
  if (isObject(value) && !("raw" in value || "id" in value))
    return Object.entries(value).map(([file, label]) => ({
      node: { ...child(prompts, file), value: file },
      names: [asText(label)],
    }));
  return itemsOf(prompts).map((node) => {
    const names = isObject(node.value) ? [node.value.label, node.value.id] : [node.value];
    return {
      node,
      names: names.filter((name) => typeof name === "string").map((name) => name.replace(/^file:\/\//, "")),
    };
  });
}

async function inline(text: string, node: ImportNode): Promise<PromptSource> {
  const location = locationOf(node);
  const { file } = location;
  const source = (await readTextFile(file)).text;
  const found = STRUCTURED.test(file)
    ? await findAtKeyPath(file, source, node.path)
    : (await findInSource(file, source))?.find(({ slot }) => slot.text === text);
  if (found) return { place: { prompt: `${path.basename(file)}#${found.name}` }, text, isOpaque: spellsMessages(text) };
  throw new Problem(
    "Burnish could not write this prompt back. Write its text out here, or name a file with file://.",
    location,
  );
}

/** A place for a file's text as it stands, whatever its format. */
function wholeFile(prompt: string): PromptSource["place"] {
  return { prompt: `${prompt}#whole`, selections: { whole: { after: "", verbatim: true } } };
}

async function inFile(reference: string, node: ImportNode, context: ImportContext): Promise<PromptSource> {
  const { folder, notices } = context;
  if (reference.startsWith("exec:")) return { ...(await inline(reference, node)), maker: reference, isOpaque: true };
  if (isScript(reference) || EXECUTABLE.test(reference)) {
    const [file] = await requiredFiles(reference.replace(/(?<=\.\w+):[\w$]+$/, ""), node, folder);
    return { place: wholeFile(relativePath(folder, file)), text: "", maker: reference, isOpaque: true };
  }
  const why = whyUnread(reference) ?? (/\.(?:csv|jsonl)$/i.test(reference) ? "it is a table of prompts" : undefined);
  if (why) {
    throw new Problem(
      `Burnish cannot take the prompt from ${reference.startsWith(FUNCTION) ? "here" : reference}: ${why}. Put a prompt's text or a text file first.`,
      locationOf(node),
    );
  }
  const [file, ...others] = await requiredFiles(reference, node, folder);
  for (const other of others) notices.add(locationOf(node), `${relativePath(folder, other)} ${ONLY_FIRST}`);
  const prompt = relativePath(folder, file);
  const { text } = await readTextFile(file);
  if (/\.txt$/i.test(file)) return firstSection(file, text, context);
  if (STRUCTURED.test(file)) {
    const data = /\.json$/i.test(file) ? parseJson(text) : /^\s*\{%/m.test(text) ? undefined : inspectYaml(text).value;
    const isData = typeof data === "object" && data !== null;
    if (isData && /"file:\/\//.test(asText(data)))
      notices.add({ file }, "A file:// inside a prompt is sent as it stands, though promptfoo reads that file.");
    if (isData && hasMedia(data))
      throw new Problem('A message has a part that is not text. To send images or PDFs, write a suite with "files".', {
        file,
      });
    const isOpaque = !plainChatSchema.safeParse(data).success;
    return { place: isOpaque ? wholeFile(prompt) : { prompt }, text: isData ? asText(data) : text, isOpaque };
  }
  if (frontMatterOf(text) !== "") notices.add({ file }, "The front matter is not sent, though promptfoo sends it.");
  return spellsMessages(text) ? { place: wholeFile(prompt), text, isOpaque: true } : { place: { prompt }, text };
}

/** A line of `---` separates the prompts of a text file. */
async function firstSection(file: string, text: string, { folder, notices }: ImportContext): Promise<PromptSource> {
  const prompt = relativePath(folder, file);
  const cuts = [...text.matchAll(SEPARATOR)];
  const [first, ...others] = [0, ...cuts.map((cut) => cut.index + cut[0].length)].flatMap((from, at) => {
    const section = text.slice(from, cuts[at]?.index);
    const start = from + section.length - section.trimStart().length;
    return section.trim() === "" ? [] : { start, end: from + section.trimEnd().length };
  });
  const own = text.slice(first?.start, first?.end);
  const source = { text: own, isOpaque: spellsMessages(own), isTrimmed: true };
  if (!first || cuts.length === 0) return { ...source, place: { prompt } };
  for (const { start } of others) notices.add({ file, line: lineAt(text, start) }, `This prompt ${ONLY_FIRST}`);
  const { anchor } = await describeSelection(file, text, first.start, first.end);
  // The separator marks the prompt's end, whatever follows. A candidate that contains a separator is refused.
  const before = cuts.find(({ index }) => index >= first.end);
  const ending = before && text.slice(first.end, before.index + before[0].trimEnd().length);
  return {
    ...source,
    place: { prompt: `${prompt}#first`, selections: { first: { after: anchor.after, before: ending } } },
  };
}
