import { chmod, realpath, rm, stat, writeFile } from "node:fs/promises";
import { renameWhenFree } from "../../base/files/rename";
import { encodeText, readTextFile } from "../../base/files/text-file";
import { fixForWriting } from "../../base/files/write-out";
import { codeOf, messageOf, Problem } from "../../base/problem";
import { type Change, editedText, planEdits } from "./edits";

/** Writes changes to disk, each file in its own encoding, and returns the files that changed. */
export async function writeChanges(changes: readonly Change[], options?: { overwrite?: boolean }): Promise<string[]> {
  const edits = await planEdits(changes, async (file) => (await readTextFile(file)).text, options);
  const contents = new Map<string, Buffer>();
  for (const edit of edits.filter(({ splices }) => splices.length > 0)) {
    const before = await readTextFile(edit.file);
    const content = encodeText({ ...before, text: editedText(edit) });
    if (!content) {
      throw new Problem(`The text has characters that ${before.encoding} lacks. Save the file as UTF-8 first.`, edit);
    }
    contents.set(edit.file, content);
  }
  await replaceFiles(contents);
  return [...contents.keys()];
}

/**
 * Writes a temporary copy of every file and then renames them, so a full disk or a kill never leaves a file half
 * written.
 */
async function replaceFiles(contents: ReadonlyMap<string, Buffer>): Promise<void> {
  const drafts = new Map<string, string>();
  const discard = (): Promise<unknown> =>
    Promise.allSettled([...drafts.keys()].map((draft) => rm(draft, { force: true })));
  for (const [file, content] of contents) {
    try {
      const target = await realpath(file);
      const draft = `${target}.${process.pid}.burnish-draft`;
      drafts.set(draft, target);
      await writeFile(draft, content);
      await chmod(draft, (await stat(target)).mode);
    } catch (error) {
      await discard();
      throw new Problem(`Nothing was written: ${messageOf(error)}. Check the folder's permissions and free space.`, {
        file,
      });
    }
  }
  const written: string[] = [];
  for (const [draft, file] of drafts) {
    try {
      await renameWhenFree(draft, file);
      written.push(file);
    } catch (error) {
      await discard();
      const done = written.length === 0 ? "Nothing was written." : `Already written: ${written.join(", ")}.`;
      throw new Problem(`Cannot replace this file (${codeOf(error)}). ${fixForWriting(file, error)} ${done}`, { file });
    }
  }
}
