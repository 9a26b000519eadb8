import path from "node:path";
import { Problem } from "../base/problem";
import type { Change } from "../prompts/write-back/edits";
import { rootOf } from "./store";
import { type CandidateView, leaderOf, type RunView } from "./view";

/** The candidate with an id, or else the run's best. */
export function candidateIn(view: RunView, id: number | undefined): CandidateView {
  const candidate = id === undefined ? leaderOf(view) : view.candidates.get(id);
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
