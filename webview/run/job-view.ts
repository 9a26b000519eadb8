import type { CandidateView, RunView } from "../../src/runs/view";

/** What the panel gives a job's view, which draws everything under the run's status and notices. */
export interface JobViewProps {
  view: RunView;
  /** The id of the candidate that the user picked, if they have picked one. */
  picked: number | undefined;
  /** The picked candidate, or else the best. */
  selected: CandidateView | undefined;
  onSelect(id: number): void;
}
