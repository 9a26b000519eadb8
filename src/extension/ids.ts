import type * as vscode from "vscode";
import { PROMPT_GLOB } from "../prompts/find";

/** The names that package.json contributes. */

/** The parts of package.json's `contributes` that the extension reads. */
interface Manifest {
  commands: { command: string; title: string }[];
  languageModelTools: { name: string }[];
}

export function manifestOf({ extension }: vscode.ExtensionContext): Manifest {
  return extension.packageJSON.contributes;
}

export const RUNS_VIEW = "burnish.runs";
export const PROMPTS_VIEW = "burnish.prompts";
export const PANEL_TYPE = "burnish.run";
export const PAGE_TYPE = "burnish.page";
export const CANDIDATE_SCHEME = "burnish-candidate";
export const REVIEW_SCHEME = "burnish-review";
export const REQUEST_SCHEME = "burnish-request";

/** VS Code's own scheme for the document of a notebook's cell. */
export const CELL_SCHEME = "vscode-notebook-cell";
export const PROMPT_FILES = [{ scheme: "file", pattern: PROMPT_GLOB }, { scheme: CELL_SCHEME }];
export const SUITE_NAME = /\.burnish\.ya?ml$/;
export const SUITE_GLOB = "**/*.burnish.{yaml,yml}";
