import type { KeyPath } from "../../base/yaml/value";
import { isTraceable } from "../../calls";
import { dataExtensionOf } from "../../cases/extensions";
import { PROMPT_GLOB } from "../../prompts/find";
import { SUITE_SUFFIX } from "../paths";
import { keysAt } from "./outline";

/** A suite as the editor has it, saved or not. */
export interface OpenSuite {
  file: string;
  text: string;
  trusted?: boolean;
  /** The text of each file that has unsaved changes, by path. */
  unsaved?: ReadonlyMap<string, string>;
  /** The names of the profiles in the user's settings. */
  profiles?: readonly string[];
  /** A prompt file's text as the user sees it, or `undefined` if it is too large to look into while they type. */
  sourceOf(file: string): Promise<string | undefined>;
}

export type FileKind = "prompt" | "call" | "schema" | "data" | "model";

/** The kind of file that the text at a key path names, if it names one. */
export function fileKindAt([section, key, ...rest]: KeyPath): FileKind | undefined {
  if (rest.length > 0) return undefined;
  if (section === "prompt") return "prompt";
  if (section === "schema" || section === "call") return key === undefined ? section : undefined;
  if (section === "data") return typeof key === "number" ? undefined : "data";
  return key === "path" && keysAt([section ?? ""]).some(({ name }) => name === key) ? "model" : undefined;
}

/** Whether a name may follow the file, after a `#`. */
export function takesName(kind: FileKind | undefined): boolean {
  return kind === "prompt" || kind === "call" || kind === "schema";
}

const PROMPT_EXTENSIONS = PROMPT_GLOB.match(/\w+/g)?.map((extension) => `.${extension}`) ?? [];

export function isOfKind(name: string, kind: FileKind): boolean {
  const lower = name.toLowerCase();
  if (lower.endsWith(SUITE_SUFFIX)) return false;
  if (kind === "call") return isTraceable(name);
  if (kind === "data") return dataExtensionOf(name) !== undefined;
  return (kind === "model" ? [".gguf"] : PROMPT_EXTENSIONS).some((extension) => lower.endsWith(extension));
}
