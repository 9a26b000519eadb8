import { readFileSync } from "node:fs";
import path from "node:path";
import { foldersAbove, repositoryOf } from "../../base/files/project-files";

/** What is needed of the user's project to resolve an import or to look up a version. */
export interface ProjectView {
  /** No folder above this one is searched for modules or settings. */
  readonly root: string;
  /** The project's files, which are searched when the language's own rules find no module. */
  readonly files: readonly string[];
  read(file: string): string | undefined;
}

/** The saved files around a file, up to the root of its repository, or of the disk. `listing` is read on demand. */
export function projectOnDisk(file: string, listing?: Pick<ProjectView, "files">): ProjectView {
  const folder = path.dirname(path.resolve(file));
  return {
    root: repositoryOf(folder) ?? path.parse(folder).root,
    get files() {
      return listing?.files ?? [];
    },
    read(each) {
      try {
        return readFileSync(each, "utf8");
      } catch {
        return undefined;
      }
    },
  };
}

/** A file's folder and those above it within the project, the nearest first. */
export function foldersOf({ root }: ProjectView, file: string): string[] {
  return foldersAbove(path.dirname(path.resolve(file))).filter((folder) => folder.startsWith(root));
}

/** How many steps through the folders lead from one file to another. */
export function distance(from: string, to: string): number {
  return path.relative(path.dirname(from), to).split(path.sep).length;
}
