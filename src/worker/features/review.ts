import type { Change } from "../../prompts/write-back/edits";
import { withLaterRun } from "../../runs/later-runs";
import type { OpenFile } from "../inspect/open-file";
import { locatorFor } from "../inspect/parsed-file";
import { planApply } from "../inspect/plan-apply";
import { layOutReview, planReviewed, startReview, takeEdits } from "../inspect/review";

export const calls = () => ({
  planApply,
  startReview,
  layOutReview,
  takeEdits,
  planReviewed,

  withLaterRun(folder: string, changes: readonly Change[], files: readonly OpenFile[]) {
    const locate = locatorFor(files);
    return withLaterRun(folder, changes, async (place) => (await locate(place)).slot);
  },
});
