import { factsOf, type ModelFacts } from "../models/facts";
import { type Model, openModel } from "../models/model";
import { recordedModels } from "../models/replay";
import { type ModelSpec, resolveModel } from "../models/resolve";
import { reachOf } from "../models/source";
import type { Role } from "../runs/events";
import type { Suite } from "../suite/load";
import type { Job, Models, Surroundings } from "./job";

/** The models that a job needs on a suite, one for each role. */
export interface Cast {
  facts: Models<ModelFacts>;
  names: Partial<Record<Role, string>>;
  /** What about them decides a run's course. Addresses and keys do not: mending one must not block a resume. */
  traits: unknown;
  notices: string[];
  /** Finds keys and files, and may ask the user for them. `undefined` if the user does not allow what the suite names. */
  open(notify: (message: string) => void): Promise<Models<Model> | undefined>;
}

/** They wrap the model in instructions of their own. */
const WRAPPERS: Partial<Record<ModelSpec["source"]["provider"], string>> = {
  vscode:
    "VS Code's models get a system prompt of their vendor's, and take none of ours, so scores may differ in production. Calls go slowly, since bulk use can get an account suspended.",
  claude: "Claude Code adds a system prompt of its own and takes no temperature, so scores may differ in production.",
};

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
    return { facts, names, traits: names, notices: [], open: async () => facts };
  }
  const specFor = (role: Role): ModelSpec => resolveModel(role, suite.models, surroundings.defaults, surroundings);
  const specs = await forEachRole(specFor);
  const { budget } = suite.settings;
  const capUsd = typeof budget === "string" ? undefined : budget.usd;
  const reaches = Object.values(specs)
    .flatMap((spec) => (spec.fallback ? [spec, spec.fallback] : [spec]))
    .flatMap(({ source, bySuite }) => (bySuite && reachOf(source)) || []);
  return {
    facts: await forEachRole((role) => factsOf(specFor(role), capUsd)),
    names: await forEachRole((role) => specFor(role).name),
    traits: await forEachRole((role) => {
      const { name, temperature, maxTokens } = specFor(role);
      return [name, temperature, maxTokens];
    }),
    notices: [WRAPPERS[specs.task.source.provider] ?? []].flat(),
    async open(notify) {
      if ((await surroundings.allow?.(reaches)) === false) return undefined;
      const opening = { surroundings, capUsd, notify, providers: new Map() };
      return forEachRole((role) => openModel(specFor(role), opening));
    },
  };
}
