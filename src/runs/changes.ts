import path from "node:path";
import { Problem } from "../base/problem";
import type { Change } from "../prompts/write-back/edits";
import { sentencesOf } from "../prompts/write-back/hunks";
import type { Versions } from "../prompts/write-back/merge";
import type { WordTokenizer } from "../prompts/write-back/words";
import { rootOf } from "./store";
import { ancestryOf, bestOf, type CandidateView, type RunView } from "./view";

/** The candidate with an id, or else the run's best. */
export function candidateIn(view: RunView, id: number | undefined): CandidateView {
  const candidate = id === undefined ? bestOf(view) : view.candidates.get(id);
  if (candidate) return candidate;
  throw new Problem(
    id === undefined || view.candidates.size === 0
      ? "This run has no candidates yet. Resume it first."
      : `This run has no candidate ${id}. Its candidates are 0 (your prompt) to ${view.candidates.size - 1}.`,
  );
}

/**
 * What applying a candidate writes. The new text may replace the original, or another of the run's candidates that was
 * applied earlier.
 */
export function changesFor(folder: string, view: RunView, candidate: CandidateView): Change[] {
  return view.started.parts.map(({ name, place, text }) => ({
    place: { ...place, file: path.resolve(rootOf(folder), place.file) },
    text: candidate.texts[name] ?? text,
    replaces: [...view.candidates.values()].map(({ texts }) => texts[name] ?? text),
  }));
}

/** One step on the way from the user's prompt to a candidate, for one part. */
export interface LineageStep {
  id: number;
  reason: string;
  text: string;
}

export function lineageOf(view: RunView, candidate: CandidateView, part: string): LineageStep[] {
  return ancestryOf(view, candidate).map(({ id, reason, texts }) => ({ id, reason, text: texts[part] ?? "" }));
}

/**
 * The steps that added a changed passage's new sentences. For a passage that only lost sentences, the steps that
 * removed them.
 */
export function stepsBehind(
  { base, theirs }: Versions,
  lineage: readonly LineageStep[],
  tokenizer: WordTokenizer,
): LineageStep[] {
  const onlyIn = (text: string, other: string): string[] =>
    sentencesOf(text, tokenizer).flatMap((sentence) => (other.includes(sentence.text) ? [] : [sentence.text]));
  const added = onlyIn(theirs, base);
  const made = (added.length > 0 ? added : onlyIn(base, theirs)).map(
    (sentence) => lineage.findLastIndex(({ text }) => text.includes(sentence) !== added.length > 0) + 1,
  );
  const steps = lineage.filter((_, at) => at > 0 && made.includes(at));
  return steps.length > 0 ? steps : lineage.slice(-1);
}
