import { statSync } from "node:fs";
import path from "node:path";
import glob from "fast-glob";
import { leftOutOf, projectFiles } from "../../../base/files/project-files";
import { Problem } from "../../../base/problem";
import { FOREIGN_FOLDERS, isInTests, isSearched, isTest } from "../../../prompts/listing/files";

/** The files that a folder or a glob stands for. */
export interface FileSearch {
  /** The folder, or the part of the glob before its first wildcard, as the user spelled it. */
  base: string;
  /** Absolute paths. */
  files: string[];
  wantsTests: boolean;
}

/** `undefined` for what can only be a file. A path that exists is never a glob, so `app/[id]/page.tsx` is a file. */
export async function searchFor(spelled: string): Promise<FileSearch | undefined> {
  const kind = kindOf(spelled);
  if (kind === "folder") {
    return {
      base: spelled,
      files: [...projectFiles(path.resolve(spelled), isSearched)],
      wantsTests: isInTests(spelled),
    };
  }
  const pattern = spelled.replaceAll(path.sep, "/");
  if (kind === "file" || !glob.isDynamicPattern(pattern)) return undefined;
  const steps = pattern.split("/");
  const fixed = steps.slice(
    0,
    steps.findIndex((step) => /[*?[{(]/.test(step)),
  );
  const base = fixed.length > 0 ? path.normalize(`${fixed.join("/")}/`) : ".";
  const matches = await glob(steps.slice(fixed.length).join("/"), {
    cwd: base,
    dot: true,
    followSymbolicLinks: false,
    suppressErrors: true,
    ignore: FOREIGN_FOLDERS.map((folder) => `**/${folder}/**`),
  });
  if (matches.length === 0) throw new Problem("No file matches this pattern. Check the path.", { file: spelled });
  const isLeftOut = leftOutOf(path.resolve(base));
  const files = matches.sort().map((match) => path.resolve(base, match));
  return {
    base,
    files: files.filter((file) => isSearched(path.basename(file)) && !isLeftOut(file)),
    wantsTests: isTest("", path.normalize(spelled)),
  };
}

function kindOf(spelled: string): "folder" | "file" | undefined {
  try {
    return statSync(spelled).isDirectory() ? "folder" : "file";
  } catch {
    return undefined;
  }
}
