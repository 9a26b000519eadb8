import type { VNode } from "preact";
import type { JobName } from "../../src/features/summaries";
import { CompareView } from "./compare";
import { EvaluateView } from "./evaluate";
import type { JobViewProps } from "./job-view";
import { OptimizeView } from "./optimize";
import { RobustnessView } from "./robustness";

/** Every job's part of the run panel. The compiler asks for a line here for each name in `features/summaries.ts`. */
export const JOB_VIEWS: Record<JobName, (props: JobViewProps) => VNode> = {
  optimize: OptimizeView,
  eval: EvaluateView,
  compare: CompareView,
  vary: RobustnessView,
};
