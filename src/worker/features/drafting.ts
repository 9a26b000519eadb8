import { draftInto, draftingStatusOf, readDrafts, saveDrafts } from "../../features/drafting/drafts";
import { pickCases } from "../../features/drafting/pick";
import type { CallContext } from "../call-context";

export const calls = ({ shell }: CallContext) => ({
  /** `undefined` if the user declined the model. */
  draft: (suite: string, wanted: { count: number; intent?: string }) => draftInto(suite, wanted, shell),
  caseStatus: draftingStatusOf,
  readDrafts,
  saveDrafts,
  pickCases,
});
