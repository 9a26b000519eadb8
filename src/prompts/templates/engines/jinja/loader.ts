import { existsSync, readdirSync } from "node:fs";
import path from "node:path";
import { messageOf } from "../../../../base/problem";
import { foldersUpToProject, isFile, readInProject } from "../included-files";
import type { JinjaOptions } from "./syntax/lexer";
import { parse } from "./syntax/parser";
import type { JinjaStatement } from "./syntax/tree";

/** The parsed template of this name, or undefined if there is none. */
export type Loader = (name: string) => JinjaStatement[] | undefined;

/**
 * Jinja2 finds every name from one root, which the application sets. That root is the prompt's folder or one above it,
 * so those are tried from the nearest up to the repository's root.
 */
export function loaderFor(folder: string, options?: JinjaOptions): Loader {
  const loaded = new Map<string, JinjaStatement[] | undefined>();
  return (name) => {
    if (!loaded.has(name)) loaded.set(name, load(name, folder, options));
    return loaded.get(name);
  };
}

function load(name: string, folder: string, options: JinjaOptions | undefined): JinjaStatement[] | undefined {
  if (name.split(/[/\\]/).includes("..")) throw new Error(`Jinja2 loads no template with ".." in its name: "${name}"`);
  const file = foldersUpToProject(folder)
    .map((each) => path.join(each, name))
    .find(isFile);
  if (file === undefined) return undefined;
  const source = readInProject(file, folder);
  try {
    return parse(source, options);
  } catch (error) {
    throw new Error(`${messageOf(error)} "${name}"`);
  }
}

/** The names of the templates that start and end in this way, for a name that is computed in between. */
export function namesMatching(start: string, end: string, folder: string): string[] {
  const inner = start.slice(0, start.lastIndexOf("/") + 1);
  return foldersUpToProject(folder)
    .map((root) => path.join(root, inner))
    .flatMap((each) => (existsSync(each) && !isFile(each) ? readdirSync(each) : []))
    .map((name) => inner + name)
    .filter((name) => name.startsWith(start) && name.endsWith(end));
}
