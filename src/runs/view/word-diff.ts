import { diffLines, diffWordsWithSpace } from "diff";
import { commonEnds } from "../../base/lists";
import { hunksOf } from "../../prompts/write-back/hunks";
import { similarity, wordTokenizerOf } from "../../prompts/write-back/words";

export interface DiffPiece {
  kind: "same" | "added" | "removed";
  text: string;
}

/** Beyond this many edits a word diff is slow and unreadable, so lines are compared instead. */
const MAX_EDITS = 2000;

/** A passage that keeps less than this share of its words is shown removed and added whole. */
const LEAST_KEPT = 0.4;
const TOKENIZER = wordTokenizerOf({ interpolations: [] });

/**
 * A diff for people to read: by sentence, and by word within a sentence that was reworded. Joining its pieces gives
 * back either text exactly.
 */
export function wordDiff(before: string, after: string): DiffPiece[] {
  const pieces: DiffPiece[] = [];
  const add = ({ kind, text }: DiffPiece): void => {
    const last = pieces.at(-1);
    if (last?.kind === kind) last.text += text;
    else if (text !== "") pieces.push({ kind, text });
  };
  let at = 0;
  for (const { start, end, insert } of hunksOf(before, after, TOKENIZER)) {
    add({ kind: "same", text: before.slice(at, start) });
    diffOfPassage(before.slice(start, end), insert).forEach(add);
    at = end;
  }
  add({ kind: "same", text: before.slice(at) });
  return pieces;
}

function diffOfPassage(before: string, after: string): DiffPiece[] {
  const wordsOf = (text: string): string[] => TOKENIZER.words(text).filter((word) => /[\p{L}\p{N}]/u.test(word));
  const [old, fresh] = [wordsOf(before), wordsOf(after)];
  const isExtended = old.length > 0 && !after.includes("\n") && old.every((word) => fresh.includes(word));
  if (isExtended || similarity(old, fresh) >= LEAST_KEPT) return byWord(before, after);
  const { head, tail } = commonEnds(before, after, (a, b) => a === b && a?.trim() === "");
  return [
    { kind: "same", text: before.slice(0, head) },
    { kind: "removed", text: before.slice(head, before.length - tail) },
    { kind: "added", text: after.slice(head, after.length - tail) },
    { kind: "same", text: before.slice(before.length - tail) },
  ];
}

function byWord(before: string, after: string): DiffPiece[] {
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
const LONG_HEAD = new RegExp(`^(.{${CONTEXT.characters}}\\S*\\s).*$`, "s");

/** An unchanged passage as its start, the middle that can be folded away, and its end. A text's own ends need no context. */
export function foldOf(text: string, isFirst: boolean, isLast: boolean): [head: string, folded: string, tail: string] {
  const lines = text.split(/(?<=\n)/);
  const head = isFirst ? "" : lines.slice(0, CONTEXT.lines).join("").replace(LONG_HEAD, "$1");
  const tail = isLast ? "" : lines.slice(-CONTEXT.lines).join("").slice(-CONTEXT.characters);
  const whole = tail.length < CONTEXT.characters ? tail : tail.replace(/^\S*\s/, "");
  const folded = text.slice(head.length, text.length - whole.length);
  return folded.length < CONTEXT.leastFolded ? [text, "", ""] : [head, folded, whole];
}
