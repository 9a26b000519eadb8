import type { Evaluator } from "../evaluation/evaluator";
import type { Budget } from "../models/budget";
import type { ModelFacts } from "../models/facts";
import type { Gate } from "../models/gate";
import type { Model } from "../models/model";
import type { Dispatcher } from "../queue/dispatcher";
import type { Ended, Overrides, Plan, Role, Started } from "../runs/events";
import type { Journal } from "../runs/journal";
import type { Suite } from "../suite/load";
import type { User } from "./user";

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
