import { type Location, Problem } from "../base/problem";
import type { Slot } from "./slot";

const [START, END] = ["burnish:keep-start", "burnish:keep-end"];
/** From the line of one marker to the line of the other, so that the markers can stand in any kind of comment. */
const REGION = new RegExp(`^.*${START}[\\s\\S]*?${END}.*$`, "gm");
/**
 * References that an agent resolves: VS Code's variables, tools and files, Claude's imports and arguments, and links.
 */
const REFERENCE =
  /\$\{[^}\n]+\}|#(?:tool|file):[^\s`)]*[^\s`).,;:]|(?<=^|\s)@[\w.~-]*[/.][\w./-]*\w|\$ARGUMENTS|(?<=\])\([^)\s]+\)/g;

/** The passages of a prompt that every candidate must keep exactly. `listed` are those that the suite names. */
export function keptPassages({ text, dialect }: Slot, listed: readonly string[], where: Location): string[] {
  if (text.replace(REGION, "").includes("burnish:keep-")) {
    throw new Problem(`A kept region is not closed. Put "${START}" before it and "${END}" after it.`, where);
  }
  const references = dialect?.instructions ? (text.match(REFERENCE) ?? []) : [];
  return [
    ...new Set([...(text.match(REGION) ?? []), ...listed.filter((passage) => text.includes(passage)), ...references]),
  ];
}
