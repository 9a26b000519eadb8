import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { readdir } from "node:fs/promises";
import path from "node:path";
import { foldersAbove, repositoryOf } from "../base/files/project-files";
import { messageOf, Problem } from "../base/problem";

const STORE = ".burnish";
const SEARCH_DEPTH = 3;

/** A folder, and those above it that are in its repository. */
export function foldersUpTo(folder: string): string[] {
  const above = foldersAbove(folder);
  return above.slice(0, above.indexOf(repositoryOf(folder) ?? folder) + 1);
}

/** Where a suite's runs and cache live: at the repository's root, or beside the suite outside a repository. */
export function storeFor(suiteFile: string): string {
  const folder = path.dirname(path.resolve(suiteFile));
  return path.join(repositoryOf(folder) ?? folder, STORE);
}

export function createStore(store: string): void {
  try {
    mkdirSync(path.join(store, "runs"), { recursive: true });
    if (!existsSync(path.join(store, ".gitignore"))) writeFileSync(path.join(store, ".gitignore"), "*\n");
  } catch (error) {
    throw new Problem(`Cannot keep runs here: ${messageOf(error)}. Make the folder writable.`, { file: store });
  }
}

/** The stores to look for runs in, from a working folder: the repository's, or else those around the folder. */
export async function storesAround(folder: string): Promise<string[]> {
  const repository = repositoryOf(folder);
  const folders = repository ? [repository] : [...foldersAbove(folder), ...(await descendants(folder, SEARCH_DEPTH))];
  return folders.map((each) => path.join(each, STORE)).filter((store) => existsSync(path.join(store, "runs")));
}

async function descendants(folder: string, depth: number): Promise<string[]> {
  if (depth === 0) return [];
  const entries = await readdir(folder, { withFileTypes: true }).catch(() => []);
  const children = entries
    .filter((entry) => entry.isDirectory() && !entry.name.startsWith(".") && entry.name !== "node_modules")
    .map(({ name }) => path.join(folder, name));
  return [...children, ...(await Promise.all(children.map((child) => descendants(child, depth - 1)))).flat()];
}

export function runFolder(store: string, run: string): string {
  return path.join(store, "runs", run);
}

export function storeOf(folder: string): string {
  return path.resolve(folder, "..", "..");
}

/** The folder that a run's paths are relative to. */
export function rootOf(folder: string): string {
  return path.dirname(storeOf(folder));
}

export function journalIn(folder: string): string {
  return path.join(folder, "journal.jsonl");
}
