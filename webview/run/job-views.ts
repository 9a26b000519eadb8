import type { VNode } from "preact";
import type { JobName } from "../../src/features/summaries";
import { CompareView } from "./compare";
import { EvaluateActions, EvaluateView } from "./evaluate";
import type { JobViewProps } from "./job-view";
import { OptimizeView } from "./optimize";
import { RetestView } from "./optimize/retest";
import { RobustnessView } from "./robustness";

/** Every job's part of the run panel. The compiler asks for a line here for each name in `features/summaries.ts`. */
export const JOB_VIEWS: Record<JobName, (props: JobViewProps) => VNode> = {
  optimize: OptimizeView,
  retest: RetestView,
  eval: EvaluateView,
  compare: CompareView,
  check: CompareView,
  vary: RobustnessView,
};

/** The buttons that a job adds beside its result. */
export const JOB_ACTIONS: Partial<Record<JobName, () => VNode>> = { eval: EvaluateActions };
