import { type Location, Problem } from "../../base/problem";
import type { Launch } from "../../base/processes/run-program";
import type { Row } from "../../cases/case";
import type { Program } from "../../programs/program";
import type { Texts } from "../../prompts/part";
import type { Permission } from "../../providers/permission";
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
  call?: ImportedCall;
  /** Why the file can only be evaluated, as a sentence. */
  evalOnly?: string;
  /** Set if code makes the cases or the prompt, and the import was not allowed to run it. The rows are then incomplete. */
  awaits?: Permission;
}

/** How the other tool sends the prompt and reads the reply. */
export interface ImportedCall {
  /** The prompt's text is not one that Burnish fills: code makes the messages, or they are spelled inside it. */
  isOpaque: boolean;
  /** Whether it runs the user's code, or a template's logic. */
  needsTrust: boolean;
  /** `plain` is Burnish's own single call of the prompt. */
  programOf(plain: Program, original: Texts): Program;
}

export interface ImportOptions {
  /** Set if the caller overrides the model, so the file's own model need not be one that Burnish can call. */
  modelIsGiven?: boolean;
  /** The model that the caller names together with an address. */
  movedTo?: string;
  /** Lets the import run the code that makes the cases or the prompt. */
  code?: Pick<Launch, "env" | "signal">;
}

export type Importer = (file: string, options: ImportOptions) => Promise<ImportedSuite>;

interface Import extends Pick<ImportedSuite, "call" | "evalOnly" | "awaits"> {
  file: string;
  draft: SuiteDraft;
  /** Where each setting comes from in the imported file. */
  places: { [Key in keyof SuiteDraft]?: Location };
  rows: Row[];
  sparse?: boolean;
  notices: ImportNotices;
}

export function importedSuite({ file, draft, places, rows, sparse = false, notices, ...rest }: Import): ImportedSuite {
  const at = (key?: PropertyKey): Location => Object.entries(places).find(([name]) => name === key)?.[1] ?? { file };
  const unscored = rows.filter(
    ({ grading }) => !grading?.unscored && !grading?.checks.some(({ weight }) => weight !== 0),
  );
  if (unscored.length === rows.length && !rest.awaits) {
    const lack = rows.length === 0 ? "There is no case to run" : "No case has a check that Burnish can run";
    const reason = `${lack}, so nothing could be scored. Add one.`;
    throw new Problem([reason, ...notices.lines()].join("\n"), at(rows.length === 0 ? "data" : "checks"));
  }
  for (const { location } of unscored) {
    notices.add(location, "This case has no check that Burnish can run, so it gets no score.");
  }
  return { file, settings: suiteSchema.parse(draft), at, rows, sparse, notices: notices.lines(), ...rest };
}
