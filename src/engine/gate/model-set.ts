import type { Role } from "../../runs/events";
import { ALL_ROLES } from "../../runs/events";

/** The models that one run or task uses. */
export interface ModelSet<M> {
  roles: Partial<Record<Role, M>>;
  /** In a comparison, the task models after the first. */
  extraTaskModels?: readonly M[];
  /** The models that a pipeline's steps name, in order. */
  steps?: readonly M[];
}

/** Names one model of a set. `taskModel` and `step` count from 0, and task model 0 is the role `task`. */
export type ModelName = Role | { taskModel: number } | { step: number };

export function modelsIn<M>({ roles, extraTaskModels = [], steps = [] }: ModelSet<M>): M[] {
  return [...Object.values(roles), ...extraTaskModels, ...steps];
}

/**
 * The model with a name, and the role that it is billed to. `slot` is 0 for a role's own model, and counts the other
 * task models from 1. Journals store request digests made with the slot, so the order must not change.
 */
export function findModel<M>(set: ModelSet<M>, name: ModelName): { model: M | undefined; role: Role; slot: number } {
  const { roles, extraTaskModels = [], steps = [] } = set;
  if (typeof name === "string") return { model: roles[name], role: name, slot: 0 };
  const role = "task";
  if ("step" in name) return { model: steps[name.step], role, slot: 1 + extraTaskModels.length + name.step };
  return { model: name.taskModel === 0 ? roles.task : extraTaskModels[name.taskModel - 1], role, slot: name.taskModel };
}

/** Converts one model at a time, since opening a model may ask the user for its key. */
export async function mapModels<M, N>(
  { roles, extraTaskModels = [], steps = [] }: ModelSet<M>,
  convert: (model: M, name: ModelName) => N | Promise<N>,
): Promise<Required<ModelSet<N>>> {
  const set: { roles: ModelSet<N>["roles"]; extraTaskModels: N[]; steps: N[] } = {
    roles: {},
    extraTaskModels: [],
    steps: [],
  };
  for (const role of ALL_ROLES) if (roles[role] !== undefined) set.roles[role] = await convert(roles[role], role);
  for (const [at, model] of extraTaskModels.entries())
    set.extraTaskModels.push(await convert(model, { taskModel: at + 1 }));
  for (const [step, model] of steps.entries()) set.steps.push(await convert(model, { step }));
  return set;
}
