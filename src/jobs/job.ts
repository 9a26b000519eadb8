import type { Evaluator } from "../evaluation/evaluator";
import type { Budget } from "../models/budget";
import type { Gate } from "../models/gate";
import type { ModelFacts, ModelSurroundings } from "../models/model";
import type { Defaults } from "../models/resolve";
import type { Ended, Overrides, Plan, Role, RunEvent, Started } from "../runs/events";
import type { Journal } from "../runs/journal";
import type { Suite } from "../suite/load";

/** What a job needs from the editor or the terminal that it runs in. */
export interface Surroundings extends ModelSurroundings {
  defaults: Defaults;
  /** Shows what a run is about to do, before any call is made. Says whether to go on. */
  confirm(preview: Preview): Promise<boolean>;
  /** Hears every event of the run in `folder`. */
  onEvent(event: RunEvent, folder: string): void;
}

export interface Preview extends Pick<Started, "job" | "parts" | "models" | "plan" | "replay"> {
  notices: string[];
}

export interface RunOptions {
  cache: boolean;
  /** A journal whose replies stand in for the models. */
  replay?: string;
  overrides?: Overrides;
}

export type Models<M> = { task: M } & Partial<Record<Role, M>>;

/** What a plan is made from. */
export interface Prospect {
  suite: Suite;
  models: Models<ModelFacts>;
  /** How long a call took in the last run on this model, if there was one. */
  msPerCall: number | undefined;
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
}

/** One thing that a user can start. */
export interface Job {
  name: Started["job"];
  reflects: boolean;
  /** Throws a `Problem` if the job cannot be done as the suite stands. */
  plan(prospect: Prospect): { plan: Plan; notices: string[] };
  perform(run: Run): Promise<Partial<Ended>>;
}
