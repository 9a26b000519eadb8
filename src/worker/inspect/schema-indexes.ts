import path from "node:path";
import { projectOf, SchemaIndex } from "../../prompts/listing/schema-index";

/** A project with more files of code than this is not walked again for every keystroke. */
const SMALL_PROJECT = 500;
const FRESH_MS = 30_000;

const indexes = new Map<string, { index: SchemaIndex; refreshedAt: number }>();
const workspaceFolders = new Set<string>();

/** The index that serves a workspace folder. It lives as long as the worker. */
export function indexOfWorkspace(folder: string): SchemaIndex {
  workspaceFolders.add(folder);
  return entryFor(projectOf(folder)).index;
}

/** The names, declared in `file`, of the schemas that its project's files on disk send to a model. */
export function sentFromOthers(file: string): string[] {
  const folder = path.dirname(file);
  const workspace = [...workspaceFolders].find((each) => file.startsWith(path.join(each, path.sep)));
  const entry = entryFor(projectOf(folder, workspace));
  if (entry.index.size <= SMALL_PROJECT || Date.now() - entry.refreshedAt > FRESH_MS) {
    entry.index.refresh();
    entry.refreshedAt = Date.now();
  }
  return entry.index.sentIn(file);
}

function entryFor(root: string): { index: SchemaIndex; refreshedAt: number } {
  const entry = indexes.get(root) ?? { index: new SchemaIndex(root), refreshedAt: 0 };
  indexes.set(root, entry);
  return entry;
}
