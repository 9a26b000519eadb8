import path from "node:path";
import { leftOutOf } from "../../base/files/project-files";
import { listFiles } from "../../prompts/listing";
import { isForeign, isSearched, isTest, SUITE } from "../../prompts/listing/files";
import { scanFile } from "../../prompts/listing/scan";
import { type ListedPrompt, listedIn } from "./list";
import { indexOfWorkspace } from "./schema-indexes";

/**
 * The prompts in each of `files`, as they are on disk and as `burnish find` lists them. Tests and files that git
 * ignores have none. The result also covers any other file whose schemas these files have begun or ceased to send.
 */
export async function scan(root: string, files: readonly string[]): Promise<[string, ListedPrompt[]][]> {
  const folder = path.resolve(root);
  const [index, isLeftOut] = [indexOfWorkspace(folder), leftOutOf(folder)];
  const isWanted = (file: string): boolean =>
    isSearched(path.basename(file)) && !isTest(folder, file) && !isForeign(folder, file) && !isLeftOut(file);
  const scanned = new Map<string, ListedPrompt[]>();
  const list = async (batch: readonly string[]): Promise<void> => {
    for (const file of batch) scanned.set(file, []);
    for await (const listing of listFiles(batch.filter(isWanted), index)) {
      scanned.set(listing.file, "found" in listing ? listedIn(listing.found) : []);
    }
  };
  for (const file of files) if (SUITE.test(file)) index.note(file, scanFile(file));
  await list(files);
  await list(index.changes().filter((file) => !scanned.has(file)));
  return [...scanned];
}
