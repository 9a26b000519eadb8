import path from "node:path";
import { isFile, readInProject } from "./included-files";

/** The start of `{{> name}}`, `{{> "folder/name"}}` or `{{#> name}}`. */
export const PARTIAL = /\{\{~?\s*#?>\s*["']?([\w-]+(?:[./][\w-]+)*)["']?/g;
const INLINE = /\{\{~?\s*#\*\s*inline\s+["']([^"']+)/g;
const COMMENT = /\{\{~?!--[\s\S]*?--~?\}\}|\{\{~?![\s\S]*?\}\}/g;

function filesFor(name: string): string[] {
  return [`${name.replace(/[^/]+$/, "_$&")}.prompt`, `${name}.hbs`, `${name}.mustache`];
}

/** The text of a Handlebars partial, from `_name.prompt` or `name.hbs` beside the prompt. */
export function partialNamed(name: string, folder: string): string | undefined {
  const file = filesFor(name)
    .map((each) => path.join(folder, each))
    .find(isFile);
  return file && readInProject(file, folder);
}

/** The partials that a text uses from files, and those that they use. */
export function partialsOf(text: string, folder: string): Map<string, string> {
  const [found, inline] = [new Map<string, string>(), new Set<string>()];
  const visit = (template: string): void => {
    const code = template.replace(COMMENT, "");
    for (const [, name = ""] of code.matchAll(INLINE)) inline.add(name);
    for (const [tag, name = ""] of code.matchAll(PARTIAL)) {
      if (found.has(name)) continue;
      const source = partialNamed(name, folder);
      if (source !== undefined) {
        found.set(name, source);
        visit(source);
      } else if (!inline.has(name) && !tag.includes("#>")) {
        // A block is its own fallback for a partial that is missing.
        throw new Error(`there is no partial ${filesFor(name).slice(0, 2).join(" or ")} beside the prompt`);
      }
    }
  };
  visit(text);
  return found;
}
