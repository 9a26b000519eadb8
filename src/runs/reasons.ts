import type { Splice } from "../prompts/splice";
import { hunksOf, inLines, sentencesOf } from "../prompts/write-back/hunks";
import type { Pending, PendingChange } from "../prompts/write-back/pending";
import type { WordTokenizer } from "../prompts/write-back/words";
import type { FailureKind } from "./events";
import { ancestryOf, type CandidateView, casesFixedBy, type RunView } from "./view";

/** Why each change of a candidate was made, whichever of its ancestors made it. */

export interface ChangeReason {
  candidate: number;
  why: string;
  /** The ids of the cases that it was made for. */
  cases: number[];
}

/** One step on the way from the user's prompt to a candidate, for one part. */
export interface LineageStep extends ChangeReason {
  text: string;
  kinds: FailureKind[];
}

/** A step that names no kind of failure is for the cases that it fixed. */
export function lineageOf(view: RunView, candidate: CandidateView, part: string): LineageStep[] {
  return ancestryOf(view, candidate).map((step) => {
    const { id, reason, texts, changes: kinds = [] } = step;
    const cases = kinds.length > 0 ? [...new Set(kinds.flatMap((kind) => kind.cases))] : casesFixedBy(view, step);
    const why =
      kinds.length > 1
        ? `Part of a rewrite for ${kinds.length} kinds of failure: ${kinds.map(({ kind }) => kind).join("; ")}`
        : reason;
    return { candidate: id, why, cases, text: texts[part] ?? "", kinds };
  });
}

/** A heading goes with the line under it. After a blank line, it starts a change of its own. */
const HEADING = /^\s*(?:#.*|.*:)\s*$/;

/** The changes from `base` to the last step's text. Added lines that have different reasons are different changes. */
export function explainedChanges(
  base: string,
  lineage: readonly LineageStep[],
  tokenizer: WordTokenizer,
): Pending<ChangeReason> {
  const changes = hunksOf(base, lineage.at(-1)?.text ?? base, tokenizer).flatMap((hunk) => {
    const joined: PendingChange<ChangeReason>[] = [];
    for (const line of inLines(base, hunk)) {
      const reasons = reasonsFor(base, line, lineage, tokenizer);
      const last = joined.at(-1);
      const continues = last && indentOf(line.insert) > indentOf(last.insert) && !reasons.some(isOwn(lineage));
      const isAlike =
        JSON.stringify(last?.reasons) === JSON.stringify(reasons) &&
        !(HEADING.test(line.insert) && line.insert.startsWith("\n"));
      if (last && HEADING.test(last.insert)) Object.assign(last, { insert: last.insert + line.insert, reasons });
      else if (last && (continues || isAlike)) last.insert += line.insert;
      else joined.push({ ...line, clashes: false, reasons });
    }
    return joined;
  });
  return { text: base, changes };
}

function indentOf(lines: string): number {
  return /^([^\S\n]*)\S/m.exec(lines)?.[1]?.length ?? 0;
}

/** Whether a reason is one kind of failure, and not all that its step was for. */
function isOwn(lineage: readonly LineageStep[]): (reason: ChangeReason) => boolean {
  return (reason) => lineage.every(({ why }) => why !== reason.why);
}

/** The shortest change that may be a piece of the words that a kind of failure quotes. */
const SHORTEST_PIECE = 12;

function reasonsFor(
  base: string,
  { start, end, insert }: Splice,
  lineage: readonly LineageStep[],
  tokenizer: WordTokenizer,
): ChangeReason[] {
  const added = insert.trim();
  return stepsBehind(base.slice(start, end), insert, lineage, tokenizer).flatMap(({ candidate, why, cases, kinds }) => {
    const quoting = kinds.filter(
      ({ text }) => text && (added.includes(text) || (added.length >= SHORTEST_PIECE && text.includes(added))),
    );
    const own = quoting.length > 0 || kinds.length > 1 ? quoting : kinds;
    return own.length > 0
      ? own.map((kind) => ({ candidate, why: kind.kind, cases: kind.cases }))
      : { candidate, why, cases };
  });
}

/** The steps that added a passage's new sentences. For a passage that only lost sentences, the steps that removed them. */
function stepsBehind(
  before: string,
  after: string,
  lineage: readonly LineageStep[],
  tokenizer: WordTokenizer,
): LineageStep[] {
  const onlyIn = (text: string, other: string): string[] =>
    sentencesOf(text, tokenizer).flatMap((sentence) => (other.includes(sentence.text) ? [] : [sentence.text]));
  const added = onlyIn(after, before);
  const made = (added.length > 0 ? added : onlyIn(before, after)).map(
    (sentence) => lineage.findLastIndex(({ text }) => text.includes(sentence) !== added.length > 0) + 1,
  );
  const steps = lineage.filter((_, at) => at > 0 && made.includes(at));
  return steps.length > 0 ? steps : lineage.slice(-1);
}
