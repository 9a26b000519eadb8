import path from "node:path";
import { leftOutOf } from "../../base/project-files";
import { listFiles } from "../../prompts/listing";
import { isForeign, isSearched, isTest, SUITE } from "../../prompts/listing/files";
import { glanceAt } from "../../prompts/listing/glance";
import type { Listed } from "../protocol";
import { entriesOf } from "./list";
import { indexOfWorkspace } from "./schema-indexes";

/**
 * The prompts of each of a folder's files, as they are on disk and as `find` lists them. Tests and what git ignores have none.
 * The answer also has the other files whose schemas these files have begun or ceased to send.
 */
export async function scan(root: string, files: readonly string[]): Promise<[string, Listed[]][]> {
  const folder = path.resolve(root);
  const [index, isLeftOut] = [indexOfWorkspace(folder), leftOutOf(folder)];
  const isWanted = (file: string): boolean =>
    isSearched(path.basename(file)) && !isTest(folder, file) && !isForeign(folder, file) && !isLeftOut(file);
  const scanned = new Map<string, Listed[]>();
  const list = async (batch: readonly string[]): Promise<void> => {
    for (const file of batch) scanned.set(file, []);
    for await (const listing of listFiles(batch.filter(isWanted), index)) {
      const entries = "found" in listing ? entriesOf(listing.found) : [];
      scanned.set(
        listing.file,
        entries.map(({ name, kind, tokens, glimpse }) => ({ name, kind, tokens, glimpse })),
      );
    }
  };
  for (const file of files) if (SUITE.test(file)) index.note(file, glanceAt(file));
  await list(files);
  await list(index.changes().filter((file) => !scanned.has(file)));
  return [...scanned];
}
