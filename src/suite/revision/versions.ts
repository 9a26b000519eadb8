import path from "node:path";
import { decodeText, readTextFile } from "../../base/files/text-file";
import { git, gitBytes } from "../../base/processes/git";
import { locate, type Place } from "../../prompts/place";

const MOST_COMMITS = 20;

export async function textAtRevision(place: Place, revision: string): Promise<string> {
  const { dir, base } = path.parse(place.file);
  const { text } = decodeText(await gitBytes(dir, "cat-file", "blob", "--", `${revision}:./${base}`), place.file);
  return (await locate(place, text)).text;
}

/** A prompt's text as it is saved, and as it was in a commit and in the last ones before it that changed its file. */
export async function versionsOf(place: Place, commit: string): Promise<string[]> {
  const { dir, base } = path.parse(place.file);
  const log = await git(dir, "--literal-pathspecs", "rev-list", `-${MOST_COMMITS}`, commit, "--", base).catch(() => "");
  const texts = await Promise.allSettled([
    readTextFile(place.file).then(async ({ text }) => (await locate(place, text)).text),
    ...log.split("\n").flatMap((each) => (each === "" ? [] : textAtRevision(place, each))),
  ]);
  return texts.flatMap((each) => (each.status === "fulfilled" ? each.value : []));
}
