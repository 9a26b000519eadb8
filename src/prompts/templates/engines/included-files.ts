import { AsyncLocalStorage } from "node:async_hooks";
import { existsSync, readFileSync, realpathSync, statSync } from "node:fs";
import path from "node:path";
import { isWithin } from "../../../base/files/paths";
import { foldersUpToRepository } from "../../../base/files/project-files";
import { LIMITS } from "../../../base/limits";

/** Texts that stand in for included files, by path, while a prompt is read or rendered as it was in an earlier commit. */
export const earlierTexts = new AsyncLocalStorage<ReadonlyMap<string, string>>();

/** The folders that a prompt in `folder` may include files from, nearest first. */
export function foldersUpToProject(folder: string): string[] {
  return foldersUpToRepository(path.resolve(folder));
}

export function isFile(file: string): boolean {
  return earlierTexts.getStore()?.has(file) || (existsSync(file) && statSync(file).isFile());
}

/** Reads a file that the prompt in `folder` includes. Its text goes to a model, so no link may lead out of the project. */
export function readInProject(file: string, folder: string): string {
  const earlier = earlierTexts.getStore()?.get(file);
  if (earlier !== undefined) return earlier;
  const project = realpathSync(foldersUpToProject(folder).at(-1) ?? folder);
  const real = realpathSync(file);
  const name = path.relative(folder, file);
  if (!isWithin(project, real)) throw new Error(`"${name}" is outside the project`);
  if (statSync(file).size > LIMITS.sourceBytes) throw new Error(`"${name}" is too large to include`);
  return readFileSync(file, "utf8");
}
