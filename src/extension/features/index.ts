import { alignFeature } from "./align";
import { auditFeature } from "./audit";
import { cacheFeature } from "./cache";
import { compareFeature } from "./compare";
import { draftingFeature } from "./drafting";
import { evaluateFeature } from "./evaluate";
import { evaluatorFeature } from "./evaluator";
import { exampleFeature } from "./example";
import { modelsFeature } from "./models";
import { nextStepsFeature } from "./next-steps";
import { optimizeFeature } from "./optimize";
import { playgroundFeature } from "./playground";
import { previewFeature } from "./preview";
import { promptsFeature } from "./prompts";
import { recordFeature } from "./record";
import { reviewFeature } from "./review";
import { robustnessFeature } from "./robustness";
import { runsFeature } from "./runs";
import { setUpProgramFeature } from "./set-up-program";
import { shareFeature } from "./share";
import { suiteLanguageFeature } from "./suite-language";
import { twinFeature } from "./twin";

/**
 * Each feature is a function from the dependencies that it declares to an `EditorFeature`. host.ts supplies the
 * dependencies by name. The "More…" menu lists each group's commands in this order.
 */
export const EDITOR_FEATURES = [
  optimizeFeature,
  evaluateFeature,
  compareFeature,
  recordFeature,
  draftingFeature,
  playgroundFeature,
  previewFeature,
  auditFeature,
  robustnessFeature,
  alignFeature,
  evaluatorFeature,
  setUpProgramFeature,
  twinFeature,
  runsFeature,
  nextStepsFeature,
  reviewFeature,
  shareFeature,
  cacheFeature,
  modelsFeature,
  exampleFeature,
  promptsFeature,
  suiteLanguageFeature,
];
