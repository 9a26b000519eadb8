import { appendFile, mkdir } from "node:fs/promises";
import path from "node:path";
import { repositoryOf } from "../base/files/project-files";
import { git } from "../base/processes/git";

/**
 * Has git ignore a file, in the list that is this clone's own, so no tracked file changes. Returns what the user should
 * know: `ignored`, `tracked` if git has the file already, `unknown` if git failed, or nothing outside a repository.
 */
export async function keepOutOfGit(file: string): Promise<"ignored" | "tracked" | "unknown" | undefined> {
  const [folder, name] = [path.dirname(file), path.basename(file)];
  if (repositoryOf(folder) === undefined) return undefined;
  try {
    if ((await git(folder, "--literal-pathspecs", "ls-files", "--", name)) !== "") return "tracked";
    if (await isIgnored(file)) return "ignored";
    const [prefix = "", list = ""] = (
      await git(folder, "rev-parse", "--show-prefix", "--git-path", "info/exclude")
    ).split("\n");
    await mkdir(path.dirname(path.resolve(folder, list)), { recursive: true });
    await appendFile(path.resolve(folder, list), `\n/${(prefix + name).replace(/[\\*?[]/g, "\\$&")}\n`);
    return "ignored";
  } catch {
    return "unknown";
  }
}

export function isIgnored(file: string): Promise<boolean> {
  return git(path.dirname(file), "check-ignore", "--", path.basename(file)).then(Boolean, () => false);
}
