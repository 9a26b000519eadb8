import path from "node:path";
import { PROMPT_GLOB } from "../find";

/** Other people's code and generated code, which projects often commit or forget to ignore. */
export const FOREIGN_FOLDERS: readonly string[] =
  "node_modules vendor venv .venv site-packages __pycache__ .ipynb_checkpoints dist target .git .burnish".split(" ");

/** A larger file is data or was generated. It is read only when it is named or opened. */
export const LARGEST_BYTES = 1_000_000;

const EXTENSIONS = new Set(PROMPT_GLOB.match(/\w+/g)?.map((extension) => `.${extension}`));
const GENERATED = /\.min\.js$|[.-]lock\.(?:json|yaml)$/;
export const SUITE = /\.burnish\.ya?ml$/;

const TEST_FOLDER = /^(?:tests?|e2e|cypress|testdata|fixtures|__(?:tests|mocks|fixtures|snapshots)__|.+[._-]tests)$/i;
const TEST_NAME =
  /^(?:test_.*|tests?|conftest)\.py$|[._-](?:test|spec|mock)\.(?:py|[cm]?[jt]sx?|go|rb|rs)$|[a-z\d]Tests?\.(?:java|cs|php)$/;

/** Whether prompts are looked for in a file of this name. */
export function isSearched(name: string): boolean {
  return EXTENSIONS.has(path.extname(name)) && !GENERATED.test(name) && !SUITE.test(name);
}

/**
 * Whether a file is a test. Only the path below `folder` counts, since a whole project may be in a folder named
 * `tests`.
 */
export function isTest(folder: string, file: string): boolean {
  const folders = stepsBelow(folder, file);
  const name = folders.pop() ?? "";
  return TEST_NAME.test(name) || folders.some((step) => TEST_FOLDER.test(step));
}

/** Whether a folder holds tests, or is inside such a folder. Of an absolute path only the last name counts. */
export function isInTests(folder: string): boolean {
  const steps = path.isAbsolute(folder) ? [] : path.normalize(folder).split(path.sep);
  return [...steps, path.basename(path.resolve(folder))].some((step) => TEST_FOLDER.test(step));
}

export function isForeign(folder: string, file: string): boolean {
  return stepsBelow(folder, file).some((step) => FOREIGN_FOLDERS.includes(step));
}

function stepsBelow(folder: string, file: string): string[] {
  return (file.startsWith(folder) ? file.slice(folder.length) : file).split(path.sep);
}
