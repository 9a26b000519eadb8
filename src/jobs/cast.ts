import type { Model, ModelFacts } from "../models/model";
import { factsOf, openModel } from "../models/model";
import { recordedModels } from "../models/replay";
import { resolveModels } from "../models/resolve";
import type { Role } from "../runs/events";
import type { Suite } from "../suite/load";
import type { Job, Models, Surroundings } from "./job";

/** The models that a job needs on a suite, one for each role. */
export interface Cast {
  facts: Models<ModelFacts>;
  names: Partial<Record<Role, string>>;
  /** What about them decides a run's course. Addresses and keys do not: mending one must not block a resume. */
  traits: unknown;
  /** Finds keys and files, and may ask the user for them. */
  open(notify: (message: string) => void): Promise<Models<Model>>;
}

export async function castFor(
  job: Job,
  suite: Suite,
  replay: string | undefined,
  surroundings: Surroundings,
): Promise<Cast> {
  const judges = suite.checks.some(({ kind }) => kind.judgeCalls);
  const forEachRole = async <M>(make: (role: Role) => M | Promise<M>): Promise<Models<M>> => ({
    task: await make("task"),
    ...(job.reflects(suite) && { reflector: await make("reflector") }),
    ...(judges && { judge: await make("judge") }),
  });

  if (replay !== undefined) {
    const recorded = await recordedModels(replay);
    const [facts, names] = [await forEachRole(recorded), await forEachRole((role) => recorded(role).name)];
    return { facts, names, traits: names, open: async () => facts };
  }
  const specs = resolveModels(suite.models, surroundings.defaults);
  const { budget } = suite.settings;
  const factsFor = (role: Role): Promise<ModelFacts> =>
    factsOf(specs[role], typeof budget === "string" ? undefined : budget.usd);
  return {
    facts: await forEachRole(factsFor),
    names: await forEachRole((role) => specs[role].name),
    traits: await forEachRole((role) => [specs[role].name, specs[role].temperature, specs[role].maxTokens]),
    open: (notify) => forEachRole(async (role) => openModel(specs[role], await factsFor(role), surroundings, notify)),
  };
}
