import { type Location, Problem } from "../../base/problem";
import type { Row } from "../../cases/case";
import { type SuiteDraft, suiteSchema } from "../schema";
import type { SuiteFile } from "../schema/parse";
import type { ImportNotices } from "./notices";

/** Another tool's file, read as a suite. Its cases bring their own checks. */
export interface ImportedSuite extends SuiteFile {
  rows: Row[];
  /** A case may lack any variable, which is then empty. */
  sparse: boolean;
  /** What Burnish ignores or changes in the file, each with its location. */
  notices: string[];
}

export interface ImportOptions {
  /** Set if the caller overrides the model, so the file's own model need not be one that Burnish can call. */
  modelIsGiven?: boolean;
}

export type Importer = (file: string, options: ImportOptions) => Promise<ImportedSuite>;

interface Import {
  file: string;
  draft: SuiteDraft;
  /** Where each setting comes from in the imported file. */
  places: { [Key in keyof SuiteDraft]?: Location };
  rows: Row[];
  sparse?: boolean;
  notices: ImportNotices;
}

export function importedSuite({ file, draft, places, rows, sparse = false, notices }: Import): ImportedSuite {
  const at = (key?: PropertyKey): Location => Object.entries(places).find(([name]) => name === key)?.[1] ?? { file };
  const unscored = rows.filter(({ grading }) => !grading?.checks.some(({ weight }) => weight !== 0));
  if (unscored.length === rows.length) {
    const lack = rows.length === 0 ? "There is no case to run" : "No case has a check that Burnish can run";
    const reason = `${lack}, so nothing could be scored. Add one.`;
    throw new Problem([reason, ...notices.lines()].join("\n"), at(rows.length === 0 ? "data" : "checks"));
  }
  for (const { location } of unscored) {
    notices.add(location, "This case has no check that Burnish can run, so it gets no score.");
  }
  return { file, settings: suiteSchema.parse(draft), at, rows, sparse, notices: notices.lines() };
}
