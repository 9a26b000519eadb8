import { existsSync, readdirSync, statSync } from "node:fs";
import path from "node:path";
import { parse } from "jsonc-parser";
import { isObject, type Json, type JsonObject } from "../base/json";
import { foldersAbove } from "../base/project-files";
import { distance, isPython, type Project } from "./project";

/** Which file an import means. */

const SCRIPT_ENDINGS = [".ts", ".tsx", ".mts", ".js", ".jsx", ".mjs", ".cjs", "/index.ts", "/index.tsx", "/index.js"];

/** A file of the project, or for Python a folder that is a package with no `__init__.py`. `undefined` for a library. */
export function resolveImport(project: Project, importer: string, from: string): string | undefined {
  return isPython(importer) ? pythonModule(project, importer, from) : scriptModule(project, importer, from);
}

function isFile(file: string): boolean {
  return statSync(file, { throwIfNoEntry: false })?.isFile() ?? false;
}

function foldersOf(project: Project, file: string): string[] {
  return foldersAbove(path.dirname(file)).filter((folder) => folder.startsWith(project.root));
}

/** The module at a path that has no extension. */
export function pythonModuleAt(base: string): string | undefined {
  const file = [`${base}.py`, path.join(base, "__init__.py")].find(isFile);
  if (file || !statSync(base, { throwIfNoEntry: false })?.isDirectory()) return file;
  return readdirSync(base).some(isPython) ? base : undefined;
}

function pythonModule(project: Project, importer: string, from: string): string | undefined {
  const [, dots = "", dotted = ""] = /^(\.*)(.*)$/.exec(from) ?? [];
  const route = dotted.split(".");
  if (dots) return pythonModuleAt(path.join(importer, "../".repeat(dots.length), ...route));
  // A package's own folder is not on Python's path, so `agents.py` in it does not hide the library `agents`.
  const roots = foldersOf(project, importer).flatMap((folder) => [folder, path.join(folder, "src")]);
  const isPackage = (folder: string): boolean => isFile(path.join(folder, "__init__.py"));
  const found = roots
    .toSorted((a, b) => Number(isPackage(a)) - Number(isPackage(b)))
    .map((root) => pythonModuleAt(path.join(root, ...route)))
    .find(
      (file, at) => file && file !== importer && !(at > 0 && LIBRARIES.test(from) && isPackage(path.dirname(file))),
    );
  if (found || route.length < 2 || LIBRARIES.test(from)) return found;
  const ending = `${path.sep}${route.join(path.sep)}.py`;
  return project.files
    .filter((file) => file.endsWith(ending))
    .sort((a, b) => distance(importer, a) - distance(importer, b))[0];
}

/** Projects often have a module of the same name as one of these. */
const LIBRARIES =
  /^(?:agents|openai|anthropic|litellm|langchain\w*|langgraph|pydantic\w*|jinja2|json|string|os|typing|yaml)\b/;

/** A library's module in the project's own virtual environment. */
export function installedModule(project: Project, importer: string, from: string): string | undefined {
  const environments = foldersOf(project, importer).flatMap((folder) =>
    [".venv", "venv"].map((name) => path.join(folder, name)),
  );
  return environments
    .flatMap((environment) => {
      const lib = path.join(environment, "lib");
      const versions = existsSync(lib) ? readdirSync(lib).map((name) => path.join(lib, name)) : [];
      return [...versions, path.join(environment, "Lib")];
    })
    .map((folder) => pythonModuleAt(path.join(folder, "site-packages", ...from.split("."))))
    .find(Boolean);
}

function scriptModule(project: Project, importer: string, spelled: string): string | undefined {
  const from = spelled.replace(/\?raw$/, "");
  if (/^(?:ai|openai|zod|langchain)(?:$|\/)|^@(?:openai|anthropic-ai|ai-sdk|langchain)\//.test(from)) return undefined;
  const bases = from.startsWith(".") ? [path.resolve(path.dirname(importer), from)] : aliased(project, importer, from);
  return bases
    .flatMap((base) => [
      base,
      ...SCRIPT_ENDINGS.map((ending) => path.normalize(base.replace(/\.[cm]?jsx?$/, "") + ending)),
    ])
    .find((file) => file.startsWith(project.root) && isFile(file));
}

/** Where `paths` and `baseUrl` of the nearest tsconfig, or a package of the same repository, put a name. */
function aliased(project: Project, importer: string, from: string): string[] {
  const configured = foldersOf(project, importer).flatMap((folder) =>
    ["tsconfig.json", "tsconfig.base.json", "jsconfig.json"].flatMap((name) => {
      const { compilerOptions } = jsonIn(project, path.join(folder, name));
      const { baseUrl, paths } = isObject(compilerOptions) ? compilerOptions : ({} as JsonObject);
      const base = path.resolve(folder, typeof baseUrl === "string" ? baseUrl : ".");
      const mapped = Object.entries(isObject(paths) ? paths : {}).flatMap(([pattern, targets]) => {
        const prefix = pattern.replace(/\*$/, "");
        if (!Array.isArray(targets) || (pattern.endsWith("*") ? !from.startsWith(prefix) : from !== pattern)) return [];
        return targets.map((target) => path.resolve(base, String(target).replace("*", from.slice(prefix.length))));
      });
      return baseUrl === undefined ? mapped : [...mapped, path.resolve(base, from)];
    }),
  );
  const [, name, inner = ""] = /^(@[\w.-]+\/[\w.-]+)(.*)$/.exec(from) ?? [];
  const manifest =
    name && project.files.find((file) => path.basename(file) === "package.json" && jsonIn(project, file).name === name);
  const own = manifest ? ["src", "."].map((folder) => path.join(manifest, "..", folder, inner)) : [];
  return [...configured, ...own];
}

function jsonIn(project: Project, file: string): JsonObject {
  const value: Json | undefined = parse(project.read(file) ?? "{}");
  return isObject(value) ? value : {};
}

/** The major version of a package that the nearest `package.json` asks for. */
export function majorVersion(project: Project, importer: string, name: string): number | undefined {
  for (const folder of foldersOf(project, importer)) {
    const { dependencies, devDependencies } = jsonIn(project, path.join(folder, "package.json"));
    const range = [dependencies, devDependencies]
      .map((listed) => (isObject(listed) ? listed[name] : undefined))
      .find(Boolean);
    const major = /\d+/.exec(String(range ?? ""))?.[0];
    if (major) return Number(major);
  }
  return undefined;
}
