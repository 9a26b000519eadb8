import type { Case } from "../cases/case";
import type { Evaluator } from "../engine/evaluation/evaluator";
import type { Execution } from "../engine/execution/execution";
import type { Gate } from "../engine/gate";
import type { Budget } from "../engine/gate/budget";
import type { ModelSet } from "../engine/gate/model-set";
import type { Texts } from "../prompts/part";
import type { ModelFacts } from "../providers/models/facts";
import type { Ended, Overrides, Plan, Role, Started } from "../runs/events";
import type { Journal } from "../runs/journal";
import type { Suite } from "../suite/suite";
import type { Measured } from "./measured";

/** One kind of run that a user can start. `features/jobs.ts` lists them. */
export interface JobDefinition {
  /** Set if the job also runs a suite that is `evalOnly`. */
  takesAnySuite?: boolean;
  /** The roles that the job itself asks. Those that scoring a case needs are opened for every job. */
  roles?(suite: Suite): Role[];
  /** What the job always puts in place of the suite's settings. The user's own overrides go on top. */
  overrides?: Overrides;
  /** How many variations of each case the job scores, where the suite does not decide that. */
  variations?(suite: Suite): VariationCounts;
  /** Works out what the journal's first line must keep for `run`, so that a resumed run does the same. */
  prepare?(suite: Suite, models: JobModels, options: RunOptions): Promise<JobDetails>;
  /** Estimates the cost and sets the cap, with no call. Throws a `Problem` if the suite cannot do this job. */
  plan(input: PlanInput): { plan: Plan; notices: string[]; provable?: string; isUnbalanced?: boolean };
  /** The prompts and cases that every task model will be asked, if that is known. The estimate then counts the cache. */
  fixedWork?(suite: Suite, details: JobDetails): { prompts: Texts[]; cases: readonly Case[] } | undefined;
  /** Does the work, and returns what the journal's last line says of it. A resumed run starts here again. */
  run(run: RunContext): Promise<Partial<Ended>>;
}

export interface RunOptions {
  cache: boolean;
  /** A journal whose replies stand in for the models. */
  replay?: string;
  /** A finished run's journal to show as a new run. Nothing is searched or scored. */
  playback?: string;
  overrides?: Overrides;
  stepByStep?: boolean;
  /** The folder of an earlier run, whose best candidates the search starts with. */
  from?: string;
  /** The folder of the run whose winner is tested again, and on how many cases in all. */
  retest?: { folder: string; cases?: number };
  /** The ids of the cases that an evaluation is limited to. */
  only?: number[];
}

/** The keys of a journal's first line that a job fills in. */
export type JobDetails = Pick<Started, "strategy" | "search" | "from" | "only" | "compare" | "baseline" | "retest">;

/** What is known of a run's models without calling them. Every job has a task model. */
export interface JobModels extends Required<ModelSet<ModelFacts>> {
  roles: { task: ModelFacts } & ModelSet<ModelFacts>["roles"];
}

export interface VariationCounts {
  perCase: number;
  /** The most calls to the synthesizer that one case takes. */
  paraphrases: number;
}

/** What a plan is made from. */
export interface PlanInput extends JobDetails {
  suite: Suite;
  models: JobModels;
  /** Set where each case is also scored on variations of it. */
  variations: VariationCounts | undefined;
  /** How long a call took in the last run on this model, if there was one. */
  msPerCall?: number;
  /** What cases have really taken, once some have run. */
  measured?: Measured;
}

/** A run under way. */
export interface RunContext extends Pick<PlanInput, "suite" | "models" | "variations"> {
  journal: Journal;
  execution: Execution;
  budget: Budget;
  gate: Gate;
  /** Scores candidates on the task model. */
  evaluator: Evaluator;
  /** A new evaluator for one task model of a comparison, counted from 0, and perhaps for another version of the suite. */
  evaluatorOn(taskModel: number, version?: Suite): Evaluator;
  /** Announces the candidates and cases that the result rests on, so that a suite's features can add their figures. */
  finalScores(candidates: readonly number[], cases: readonly Case[]): void;
}
