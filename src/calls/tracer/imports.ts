import { existsSync, readdirSync } from "node:fs";
import path from "node:path";
import { isPython } from "../../prompts/source-code/languages";
import { foldersOf } from "../../prompts/source-code/project-view";
import {
  COMMON_LIBRARIES,
  isPythonPackage,
  pythonModuleAt,
  resolveImport,
} from "../../prompts/source-code/resolve-import";
import type { SourceProject } from "../project";

/** Which imports the tracer follows. It recognizes an SDK's calls only while it takes the SDK's import for a library. */

const SCRIPT_SDKS = /^(?:ai|openai|zod|langchain)(?:$|\/|\?)|^@(?:openai|anthropic-ai|ai-sdk|langchain)\//;

/** A file of the project, or for Python a folder that is a package with no `__init__.py`. `undefined` for a library. */
export function importedFile(project: SourceProject, importer: string, from: string): string | undefined {
  if (!isPython(importer)) {
    if (SCRIPT_SDKS.test(from)) return undefined;
    return resolveImport(project, importer, from, (file) => file.startsWith(project.root));
  }
  // `from agents import Agent` means the SDK even if the project has `src/agents/`, unless that is beside the importer.
  const beside = path.join(path.dirname(importer), ...from.split("."));
  const meansLibrary = (file: string): boolean =>
    COMMON_LIBRARIES.test(from) && isPythonPackage(path.dirname(file)) && file !== pythonModuleAt(beside);
  return resolveImport(project, importer, from, (file) => !meansLibrary(file));
}

/** A library's module in the project's own virtual environment. */
export function installedModule(project: SourceProject, importer: string, from: string): string | undefined {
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
