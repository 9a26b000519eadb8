import type { Case, SplitName } from "../cases/case";
import type { Ruling } from "../cases/rulings";
import type { Check } from "../checks/check";
import type { Program } from "../programs/program";
import type { ResourceScope } from "../programs/resource-scope";
import type { Part } from "../prompts/part";
import type { Api } from "../providers/settings/options";
import type { ModelConfig } from "../providers/settings/resolve";
import type { ModelSetting } from "../providers/settings/schema";
import type { SuiteFile } from "./schema/parse";

/** What a suite's files hold. */
export interface SuiteContents {
  /** Each with the role that it is sent in. */
  parts: Part[];
  program: Program;
  cases: Case[];
  /** Set while `cases` is empty because they are the user's tests, which only a run of them can name. */
  findCases?(resources: ResourceScope, signal: AbortSignal): Promise<Case[]>;
  /** Each case's side, when the suite makes the split itself. */
  splits: SplitName[] | undefined;
  checks: Check[];
  /** Where what is sent differs from what the user's files say. */
  notices: string[];
  /** The suite's own, with its rules and its feedback. */
  background?: string;
  /** The settings of the application's own call. */
  model?: ModelSetting;
  replays?: Api;
  rulings?: Ruling[];
  /** Why the suite can only be evaluated, as a sentence. */
  evalOnly?: string;
}

/** A suite with all that it names read in. */
export interface Suite extends SuiteFile, SuiteContents {
  models: ModelConfig;
  /** What an earlier commit sent, in a run that checks against one. */
  base?: Suite;
  /** A change since that commit which the suite hides, in words. */
  untested?: string;
  /** For a run that began without groups, or replays one: it must keep its split. */
  findsNoGroups?: boolean;
}
