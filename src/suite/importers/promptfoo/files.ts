import { existsSync } from "node:fs";
import path from "node:path";
import glob from "fast-glob";
import { Problem } from "../../../base/problem";
import { resolvePath } from "../../../prompts/place";
import { child, type ImportNode, itemsOf, locationOf, nodeOf, readNode, valueAt } from "../entry";
import type { ImportNotices } from "../notices";
import type { ImportCode } from "./code";

/** What every step of reading a config needs. */
export interface ImportContext {
  /** The config's folder, which `file://` is relative to. */
  folder: string;
  notices: ImportNotices;
  /** The config's own file. */
  file: string;
  code: ImportCode;
}

const SCHEME = "file://";
/** What stands for a function in a value that code returned. */
export const FUNCTION = "function://";
const CODE = /^(?:exec|package):|\.(?:[cm]?[jt]s|py|rb|go|sh|bash|bat|cmd|ps1|pl|exe)(?::[\w.]+)?$/i;
const REMOTE = /^(?!file:)[a-z][\w+-]+:\/\/\S*$/i;
export const STRUCTURED = /\.(?:ya?ml|json)$/i;

export function isReference(value: unknown): value is `file://${string}` {
  return typeof value === "string" && value.startsWith(SCHEME);
}

/** The reason that Burnish will not read a reference, or `undefined` if it will. */
export function whyUnread(reference: string): string | undefined {
  if (reference.startsWith(FUNCTION)) return "it is a function inside another value. Move it to a file of its own";
  if (REMOTE.test(reference)) return "it is not a local file";
  return CODE.test(reference) ? "it is code that Burnish does not run here" : undefined;
}

/** The files that a path or a glob names, in order. */
export async function filesAt(reference: string, folder: string): Promise<string[]> {
  const spelled = isReference(reference) ? reference.slice(SCHEME.length) : reference;
  const file = resolvePath(folder, spelled);
  if (existsSync(file)) return [file];
  const pattern = spelled.replaceAll("\\", "/");
  if (!glob.isDynamicPattern(pattern)) return [];
  const matches = await glob(pattern, { cwd: folder, absolute: true });
  return matches.map((match) => path.resolve(match)).sort();
}

export async function requiredFiles(
  reference: string,
  node: ImportNode,
  folder: string,
): Promise<[string, ...string[]]> {
  const [first, ...rest] = await filesAt(reference, folder);
  if (first) return [first, ...rest];
  throw new Problem(
    `There is no file ${reference}. Correct the path, which is relative to ${folder}.`,
    locationOf(node),
  );
}

/**
 * Resolves a node that is a `$ref`, or that names a YAML or JSON file. Only one reference is followed, so there can be
 * no loop.
 */
export async function followed(node: ImportNode, folder: string): Promise<ImportNode> {
  const { value } = node;
  if (isReference(value) && STRUCTURED.test(value)) {
    const [file, ...others] = await requiredFiles(value, node, folder);
    if (others.length === 0) return readNode(file);
    throw new Problem(`${value} matches several files, and one is needed here. Name it.`, locationOf(node));
  }
  const pointer = valueAt(value, ["$ref"]);
  if (typeof pointer !== "string") return node;
  const [name = "", keys = ""] = pointer.split("#");
  const root =
    name === ""
      ? nodeOf(node.root, node.at)
      : await readNode((await requiredFiles(name, node, path.dirname(locationOf(node).file)))[0]);
  const target = child(root, ...keys.split("/").filter((key) => key !== ""));
  if (target.value !== undefined) return target;
  throw new Problem(`There is nothing at ${pointer}. Correct the "$ref".`, locationOf(node));
}

/** The items of a list, following references both for the list and for each item. */
export async function followedItems(list: ImportNode, folder: string): Promise<ImportNode[]> {
  const items: ImportNode[] = [];
  for (const item of itemsOf(await followed(list, folder))) items.push(...itemsOf(await followed(item, folder)));
  return items;
}
