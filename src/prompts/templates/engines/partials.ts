import path from "node:path";
import { isFile, readInProject } from "./included-files";

export const PARTIAL = /\{\{~?\s*>\s*([\w-]+)/g;

/** The text of a Handlebars partial, from `_name.prompt` or `name.hbs` beside the prompt. */
export function partialNamed(name: string, folder: string): string | undefined {
  const file = [`_${name}.prompt`, `${name}.hbs`, `${name}.mustache`]
    .map((each) => path.join(folder, each))
    .find(isFile);
  return file && readInProject(file, folder);
}

/** The partials that a text uses, and those that they use. */
export function partialsOf(text: string, folder: string, found = new Map<string, string>()): Map<string, string> {
  for (const [, name = ""] of text.matchAll(PARTIAL)) {
    if (found.has(name)) continue;
    const source = partialNamed(name, folder);
    if (source === undefined) throw new Error(`there is no partial _${name}.prompt or ${name}.hbs beside the prompt`);
    partialsOf(source, folder, found.set(name, source));
  }
  return found;
}
