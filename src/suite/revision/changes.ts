import path from "node:path";
import pLimit from "p-limit";
import { decodeText } from "../../base/files/text-file";
import { messageOf, Problem } from "../../base/problem";
import { git, gitBytes } from "../../base/processes/git";

/** How the working copy differs from a commit. */

/** The id of the commit that a revision names. */
export async function commitOf(revision: string, folder: string): Promise<string> {
  try {
    return (await git(folder, "rev-parse", "--verify", "--end-of-options", `${revision}^{commit}`)).trim();
  } catch (error) {
    const said = messageOf(error);
    throw new Problem(
      /Needed a single revision|unknown revision/.test(said)
        ? `git has no commit "${revision}" here. Check the name, or fetch it: a CI checkout often has only the newest commit.`
        : `git cannot read "${revision}" in ${folder}: ${said.replace(/\.?$/, ".")}`,
    );
  }
}

/** Each file that differs, by its full path, with the id of its old content. A new file has none, and a renamed one is there under both names. */
export type ChangedFiles = ReadonlyMap<string, string | undefined>;

export async function changedFiles(commit: string, folder: string): Promise<ChangedFiles> {
  // The root is not asked for by name, which git would spell with its links followed.
  const root = path.resolve(folder, (await git(folder, "rev-parse", "--show-cdup")).trim());
  const [diff, untracked] = await Promise.all([
    git(root, "diff", "--raw", "-z", "--no-abbrev", "--no-relative", "--find-renames", commit, "--"),
    git(root, "ls-files", "-z", "--others", "--exclude-standard"),
  ]);
  const changed = new Map<string, string | undefined>();
  for (const name of untracked.split("\0").filter(Boolean)) changed.set(path.join(root, name), undefined);
  const fields = diff.split("\0");
  while (fields.length > 1) {
    const [, , blob, , status = ""] = fields.shift()?.split(" ") ?? [];
    for (const name of fields.splice(0, status.startsWith("R") ? 2 : 1))
      changed.set(path.join(root, name), status === "A" ? undefined : blob);
  }
  return changed;
}

const AT_ONCE = 8;

/** The old text of each changed file that had one. Files that are not text are left out. */
export async function earlierTextsOf(changed: ChangedFiles, folder: string): Promise<Map<string, string>> {
  const texts = new Map<string, string>();
  await pLimit(AT_ONCE).map([...changed], async ([file, blob]) => {
    const read = async (id: string): Promise<string> =>
      decodeText(await gitBytes(folder, "cat-file", "blob", id), file).text;
    const text = blob && (await read(blob).catch(() => undefined));
    if (text !== undefined) texts.set(file, text);
  });
  return texts;
}
