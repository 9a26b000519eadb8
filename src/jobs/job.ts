import type { Evaluator } from "../evaluation/evaluator";
import type { Budget } from "../models/budget";
import type { ModelFacts } from "../models/facts";
import type { Gate } from "../models/gate";
import type { Model, ModelSurroundings } from "../models/model";
import type { Defaults } from "../models/resolve";
import type { Reach } from "../models/source";
import type { Texts } from "../prompts/part";
import type { Dispatcher } from "../queue/dispatcher";
import type { Ended, Overrides, Plan, Proposed, Role, RunEvent, Started } from "../runs/events";
import type { Journal } from "../runs/journal";
import type { Suite } from "../suite/load";
import type { User } from "./user";

/** What a job needs from the editor or the terminal that it runs in. */
export interface Surroundings extends ModelSurroundings {
  defaults: Defaults;
  /** Says whether the run may use what the suite names. Without it the suite is trusted, as a script would be. */
  allow?(reaches: Reach[]): Promise<boolean>;
  /** Shows what a run is about to do, before any call is made. Says whether to go on. */
  confirm(preview: Preview): Promise<boolean>;
  /** Says that going on may not be worth its cost. Without it, or with `true`, the run goes on. */
  goOn?(caution: string): Promise<boolean>;
  /** In a run that goes step by step: the texts as the user approves them, or `null` if they reject the change. */
  approve?(proposal: Proposed): Promise<Texts | null>;
  /** Hears how work that is no run is going. */
  report?(news: News): void;
  /** Hears every event of the run in `folder`. */
  onEvent(event: RunEvent, folder: string): void;
}

export type News =
  | { kind: "step"; message: string }
  /** Something beside the run went wrong. */
  | { kind: "warning"; message: string }
  /** The reply so far, on one side of the playground. */
  | { kind: "text"; side: number; text: string }
  /** A twin's KL divergence after each step so far. */
  | { kind: "curve"; curve: number[]; text: string };

export interface Preview
  extends Pick<Started, "job" | "parts" | "models" | "strategy" | "plan" | "replay" | "compare"> {
  notices: string[];
  /** The names of the checks that score a reply. */
  checks: string[];
  /** Set where Burnish makes the requests, and so can show one. Its notices are those on what is sent. */
  request?: { notices: string[] };
}

export interface RunOptions {
  cache: boolean;
  /** A journal whose replies stand in for the models. */
  replay?: string;
  overrides?: Overrides;
  stepByStep?: boolean;
  /** The folder of the run whose pool the search starts with. */
  from?: string;
  /** The ids of the cases that an evaluation is limited to. */
  only?: number[];
}

export type Models<M> = { task: M } & Partial<Record<Role, M>>;

export interface Troupe {
  models: Models<Model>;
  /** The task models of a comparison, after the first. */
  rivals: Model[];
  /** Those that a pipeline's steps name. */
  steps: Model[];
  queue?: Dispatcher;
}

/** What a plan is made from. */
export interface Prospect {
  suite: Suite;
  models: Models<ModelFacts>;
  /** How long a call took in the last run on this model, if there was one. */
  msPerCall: number | undefined;
  from?: Started["from"];
  only?: number[];
  /** In a comparison: its prompts, and its task models after the first. */
  prompts?: readonly object[];
  rivals?: readonly ModelFacts[];
}

/** A run under way. */
export interface Run {
  suite: Suite;
  models: Models<ModelFacts>;
  plan: Plan;
  journal: Journal;
  budget: Budget;
  gate: Gate;
  evaluator: Evaluator;
  /** One for a task model of a comparison, counted from 0. */
  evaluatorOn(model: number): Evaluator;
  user: User;
}

/** One thing that a user can start. */
export interface Job {
  name: Started["job"];
  reflects(suite: Suite): boolean;
  /** Throws a `Problem` if the job cannot be done as the suite stands. */
  plan(prospect: Prospect): { plan: Plan; notices: string[] };
  perform(run: Run): Promise<Partial<Ended>>;
}
