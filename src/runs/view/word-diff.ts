import { diffLines, diffWordsWithSpace } from "diff";

export interface DiffPiece {
  kind: "same" | "added" | "removed";
  text: string;
}

/** Beyond this many edits a word diff is slow and unreadable, so lines are compared instead. */
const MAX_EDITS = 2000;

/** A word-level diff for people to read. Joining its pieces gives back either text exactly. */
export function wordDiff(before: string, after: string): DiffPiece[] {
  const changes = diffWordsWithSpace(before, after, { maxEditLength: MAX_EDITS }) ?? diffLines(before, after);
  const pieces: DiffPiece[] = [];
  let [removed, added] = ["", ""];
  const flush = (): void => {
    if (removed) pieces.push({ kind: "removed", text: removed });
    if (added) pieces.push({ kind: "added", text: added });
    [removed, added] = ["", ""];
  };
  changes.forEach((change, at) => {
    // A space or a comma that two rewritten phrases happen to share would only chop them into confetti.
    const stray = at > 0 && at < changes.length - 1 && /^[ \p{P}]{1,2}$/u.test(change.value);
    if (!change.added && !change.removed && !stray) {
      flush();
      pieces.push({ kind: "same", text: change.value });
      return;
    }
    if (!change.added) removed += change.value;
    if (!change.removed) added += change.value;
  });
  flush();
  return pieces;
}

/** What stays in view of an unchanged passage beside a change. */
const CONTEXT = { lines: 2, characters: 140, leastFolded: 120 };

/** An unchanged passage as its start, the middle that can be folded away, and its end. A text's own ends need no context. */
export function foldOf(text: string, isFirst: boolean, isLast: boolean): [head: string, folded: string, tail: string] {
  const lines = text.split(/(?<=\n)/);
  const head = isFirst ? "" : lines.slice(0, CONTEXT.lines).join("").replace(LONG_HEAD, "$1");
  const tail = isLast ? "" : lines.slice(-CONTEXT.lines).join("").slice(-CONTEXT.characters);
  const whole = tail.length < CONTEXT.characters ? tail : tail.replace(/^\S*\s/, "");
  const folded = text.slice(head.length, text.length - whole.length);
  return folded.length < CONTEXT.leastFolded ? [text, "", ""] : [head, folded, whole];
}

const LONG_HEAD = new RegExp(`^(.{${CONTEXT.characters}}\\S*\\s).*$`, "s");
