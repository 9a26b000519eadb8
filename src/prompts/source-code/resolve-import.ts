import { existsSync, readdirSync, statSync } from "node:fs";
import path from "node:path";
import { parse } from "jsonc-parser";
import { isObject, type Json, type JsonObject } from "../../base/json";
import { isPython } from "./languages";
import { distance, foldersOf, type ProjectView } from "./project-view";

/** Finds the file of the user's project that an import of Python, JavaScript or TypeScript refers to. */

/** Python libraries whose names projects often give to modules of their own. */
export const COMMON_LIBRARIES: RegExp =
  /^(?:agents|openai|anthropic|litellm|langchain\w*|langgraph|pydantic\w*|jinja2|json|string|os|typing|yaml)\b/;

const EXTENSIONS = ["ts", "tsx", "mts", "js", "jsx", "mjs", "cjs"];
const ENDINGS = [...EXTENSIONS.map((each) => `.${each}`), ...EXTENSIONS.map((each) => `${path.sep}index.${each}`)];
const CONFIG_FILES = ["tsconfig.json", "tsconfig.base.json", "jsconfig.json"];

/**
 * The likeliest file that `accepts` takes. For a Python package with no `__init__.py`, the result is its folder.
 * `undefined` for an installed library.
 */
export function resolveImport(
  project: ProjectView,
  importer: string,
  specifier: string,
  accepts: (file: string) => boolean = () => true,
): string | undefined {
  const matches = (isPython(importer) ? pythonModules : scriptModules)(project, importer, specifier);
  for (const file of matches) if (accepts(file)) return file;
  return undefined;
}

function isFile(file: string): boolean {
  return existsSync(file) && statSync(file).isFile();
}

export function isPythonPackage(folder: string): boolean {
  return isFile(path.join(folder, "__init__.py"));
}

/** The module at a path with no extension, in Python's order: a package, a file, then a folder of modules. */
export function pythonModuleAt(base: string): string | undefined {
  const file = [path.join(base, "__init__.py"), `${base}.py`].find(isFile);
  if (file || !existsSync(base) || !statSync(base).isDirectory()) return file;
  return readdirSync(base).some(isPython) ? base : undefined;
}

/** The source does not show `sys.path`, so each folder above the importer is tried, and the `src` folder in each. */
function* pythonModules(project: ProjectView, importer: string, specifier: string): Generator<string> {
  const [, dots = "", dotted = ""] = /^(\.*)(.*)$/.exec(specifier) ?? [];
  const steps = dotted.split(".");
  if (dots) {
    const file = pythonModuleAt(path.resolve(importer, "../".repeat(dots.length), ...steps));
    if (file) yield file;
    return;
  }
  const isLibraryName = COMMON_LIBRARIES.test(specifier);
  const matches = foldersOf(project, importer).flatMap((folder) =>
    [folder, path.join(folder, "src")].flatMap((root) => {
      const file = pythonModuleAt(path.join(root, ...steps));
      if (!file || file === importer) return [];
      // A package's own folder is not on Python's path, so `agents.py` in a package does not hide the library `agents`.
      if (isLibraryName && isPythonPackage(folder) && isPythonPackage(path.dirname(file))) return [];
      // Python takes a folder with no `__init__.py` only if no folder on its path has a real module.
      return { file, rank: 2 * Number(isPythonPackage(root)) + Number(!isFile(file)) };
    }),
  );
  yield* matches.sort((a, b) => a.rank - b.rank).map(({ file }) => file);
  if (steps.length < 2 || isLibraryName) return;
  // Another package of the same repository may be installed from its own folder.
  const ending = `${path.sep}${steps.join(path.sep)}.py`;
  yield* project.files
    .filter((file) => file.endsWith(ending))
    .sort((a, b) => distance(importer, a) - distance(importer, b));
}

function* scriptModules(project: ProjectView, importer: string, specifier: string): Generator<string> {
  const name = specifier.replace(/\?raw$/, "");
  const bases = name.startsWith(".")
    ? [path.resolve(path.dirname(importer), name)]
    : [...configuredPaths(project, importer, name), ...workspacePaths(project, name)];
  for (const base of bases) {
    // TypeScript names a module by the file that it compiles to, and reads the source where both files exist.
    const source = base.replace(/\.([cm]?)js(x?)$/, ".$1ts$2");
    const named = /\.[cm]?tsx?$/i.test(importer) ? [source, base] : [base, source];
    const stems = new Set([base.replace(/\.[cm]?jsx?$/, ""), base]);
    for (const file of [...named, ...[...stems].flatMap((stem) => ENDINGS.map((ending) => stem + ending))])
      if (isFile(file)) yield file;
  }
}

/** Where the `paths` and `baseUrl` of the tsconfig files above the importer put a module, the nearest first. */
function configuredPaths(project: ProjectView, importer: string, name: string): string[] {
  return foldersOf(project, importer).flatMap((folder) =>
    CONFIG_FILES.flatMap((config) => pathsInConfig(project, path.join(folder, config), name, [])),
  );
}

function pathsInConfig(project: ProjectView, config: string, name: string, visited: readonly string[]): string[] {
  if (visited.includes(config)) return [];
  const { extends: parent, compilerOptions } = jsonIn(project, config);
  const { baseUrl, paths }: JsonObject = isObject(compilerOptions) ? compilerOptions : {};
  const base = path.resolve(config, "..", typeof baseUrl === "string" ? baseUrl : ".");
  const aliased = Object.entries(isObject(paths) ? paths : {}).flatMap(([pattern, targets]) => {
    const [head = "", tail] = pattern.split("*");
    const fits = tail === undefined ? name === head : name.startsWith(head) && name.endsWith(tail);
    if (!fits || !Array.isArray(targets)) return [];
    const middle = name.slice(head.length, name.length - (tail ?? "").length);
    return targets.map((target) => path.resolve(base, String(target).split("*").join(middle)));
  });
  const extended =
    !paths && typeof parent === "string" && parent.startsWith(".")
      ? path.resolve(config, "..", parent.replace(/(\.json)?$/, ".json"))
      : undefined;
  const inherited = extended ? pathsInConfig(project, extended, name, [...visited, config]) : [];
  return [...aliased, ...inherited, ...(baseUrl === undefined ? [] : [path.resolve(base, name)])];
}

/** Where `@scope/package/inner` is, if that package is in the same repository. */
function workspacePaths(project: ProjectView, specifier: string): string[] {
  const [, name, inner = ""] = /^(@[\w.-]+\/[\w.-]+)(.*)$/.exec(specifier) ?? [];
  const manifest =
    name && project.files.find((file) => path.basename(file) === "package.json" && jsonIn(project, file).name === name);
  return manifest ? ["src", "."].map((folder) => path.join(manifest, "..", folder, inner)) : [];
}

function jsonIn(project: ProjectView, file: string): JsonObject {
  const value: Json | undefined = parse(project.read(file) ?? "{}");
  return isObject(value) ? value : {};
}
