import { revert } from "../../cases/editing";
import { draftInto, draftingStatusOf, labelInto } from "../../features/drafting/drafts";
import { changeGrid, readGrid } from "../../features/drafting/grid";
import { saveCriteria } from "../../features/drafting/grid/criteria";
import { setTeacher, teacherOfferFor } from "../../features/drafting/labelling/teacher-offer";
import { pickCases } from "../../features/drafting/pick";
import type { CallContext } from "../call-context";

export const calls = ({ shell, defaults }: CallContext) => ({
  /** These two give `undefined` if the user declined the model. */
  draft: (suite: string, wanted: { count: number; intent?: string }) => draftInto(suite, wanted, shell),
  label: (suite: string, count: number) => labelInto(suite, count, shell),
  teacherOffer: (suite: string, count: number) => teacherOfferFor(suite, count, shell),
  setTeacher,
  caseStatus: draftingStatusOf,
  readGrid: (subject: string) => readGrid(subject, defaults.trusted),
  changeGrid,
  revert,
  saveCriteria,
  pickCases,
});
