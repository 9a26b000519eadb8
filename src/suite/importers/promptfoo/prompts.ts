import path from "node:path";
import * as z from "zod";
import { lineAt, readTextFile } from "../../../base/files/text-file";
import { isObject } from "../../../base/json";
import { Problem } from "../../../base/problem";
import { findAtKeyPath } from "../../../prompts/finders";
import { frontMatterOf } from "../../../prompts/formats/body";
import { relativePath } from "../../../prompts/place";
import { describeSelection } from "../../../prompts/selection";
import type { SuiteDraft } from "../../schema";
import { anyValue, child, fieldsOf, type ImportNode, itemsOf, locationOf, parsed } from "../entry";
import { filesAt, type ImportContext, isReference, requiredFiles, STRUCTURED, whyUnread } from "./files";

type Prompt = Pick<SuiteDraft, "prompt" | "selections">;

const ONLY_FIRST = "is not run: Burnish works on the first prompt only.";
const promptSchema = z.object({ id: anyValue, label: anyValue, raw: anyValue });
const INLINE_CHAT = /^\s*(?:\[\s*\{\s*"|- role:)/;
const LIKE_A_PATH = /^(?:exec:.*|\S+:\/\/\S+|[^\s{}]+\.\w{1,5}(?::\w+)?)$/;
const SEPARATOR = /^[ \t]*---[ \t]*\r?$/gm;

/** The place of a config's first prompt. Each other prompt gets a notice. */
export async function promptOf(prompts: ImportNode, context: ImportContext): Promise<Prompt> {
  const [first, ...others] = listed(prompts);
  if (!first)
    throw new Problem('"prompts" is missing. Add a prompt, or a file:// that holds one.', locationOf(prompts));
  for (const other of others) context.notices.add(locationOf(other), `This prompt ${ONLY_FIRST}`);

  const fields = isObject(first.value) ? fieldsOf(first, promptSchema, context.notices) : undefined;
  const node = fields ? child(first, fields.raw ? "raw" : "id") : first;
  const text = parsed(node, z.string().min(1));
  const namesFile =
    isReference(text) ||
    LIKE_A_PATH.test(text) ||
    (/^[^\n{]+\.\w+$/.test(text) && (await filesAt(text, context.folder)).length > 0);
  return namesFile ? inFile(text, node, context) : inline(text, node);
}

/** An old form maps each prompt's file to its label. */
function listed(prompts: ImportNode): ImportNode[] {
  if (!isObject(prompts.value) || "raw" in prompts.value || "id" in prompts.value) return itemsOf(prompts);
  return Object.keys(prompts.value).map((file) => ({ ...child(prompts, file), value: file }));
}

async function inline(text: string, node: ImportNode): Promise<Prompt> {
  const location = locationOf(node);
  if (INLINE_CHAT.test(text)) {
    throw new Problem(
      "Burnish cannot write back into messages that are spelled inside one string. Move them to a .json or .yaml file, and name it with file://.",
      location,
    );
  }
  const found = await findAtKeyPath(location.file, (await readTextFile(location.file)).text, node.path);
  if (found) return { prompt: `${path.basename(location.file)}#${found.name}` };
  throw new Problem(
    "Burnish could not write this prompt back. Write its text out here, or name a file with file://.",
    location,
  );
}

async function inFile(reference: string, node: ImportNode, context: ImportContext): Promise<Prompt> {
  const { folder, notices } = context;
  const why = whyUnread(reference) ?? (/\.(?:csv|jsonl)$/i.test(reference) ? "it is a table of prompts" : undefined);
  if (why) {
    throw new Problem(
      `Burnish cannot take the prompt from ${reference}: ${why}. Put a prompt's text or a text file first.`,
      locationOf(node),
    );
  }
  const [file, ...others] = await requiredFiles(reference, node, folder);
  for (const other of others) notices.add(locationOf(node), `${relativePath(folder, other)} ${ONLY_FIRST}`);
  const prompt = relativePath(folder, file);
  const { text } = await readTextFile(file);
  if (/\.txt$/i.test(file)) return firstSection(file, text, context);
  if (frontMatterOf(text) !== "" && !STRUCTURED.test(file))
    notices.add({ file }, "The front matter is not sent, though promptfoo sends it.");
  return { prompt };
}

/** A line of `---` separates the prompts of a text file. */
async function firstSection(file: string, text: string, { folder, notices }: ImportContext): Promise<Prompt> {
  const prompt = relativePath(folder, file);
  const cuts = [...text.matchAll(SEPARATOR)];
  const [first, ...others] = [0, ...cuts.map((cut) => cut.index + cut[0].length)].flatMap((from, at) => {
    const section = text.slice(from, cuts[at]?.index);
    const start = from + section.length - section.trimStart().length;
    return section.trim() === "" ? [] : { start, end: from + section.trimEnd().length };
  });
  if (!first || cuts.length === 0) return { prompt };
  for (const { start } of others) notices.add({ file, line: lineAt(text, start) }, `This prompt ${ONLY_FIRST}`);
  const { anchor } = await describeSelection(file, text, first.start, first.end);
  // The separator marks the prompt's end, whatever follows. A candidate that contains a separator is refused.
  const before = cuts.find(({ index }) => index >= first.end);
  const ending = before && text.slice(first.end, before.index + before[0].trimEnd().length);
  return { prompt: `${prompt}#first`, selections: { first: { after: anchor.after, before: ending } } };
}
