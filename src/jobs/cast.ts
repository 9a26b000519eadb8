import { callsOf } from "../checks/uses";
import { factsOf, type ModelFacts } from "../models/facts";
import { type Model, openModel } from "../models/model";
import type { Provider } from "../models/provider";
import { recordedModels } from "../models/replay";
import { settingsDigest } from "../models/request-settings";
import { type ModelSpec, reachesOfModels, resolveAsTask, resolveModel } from "../models/resolve";
import type { ModelSetting } from "../models/setting";
import { providerName, type Reach } from "../models/source";
import { unsentNotices } from "../models/unsent";
import { shownAddress } from "../queue/address";
import type { Post } from "../queue/protocol";
import { ALL_ROLES, type Role } from "../runs/events";
import type { Suite } from "../suite/load";
import { reachesOf } from "../suite/reaches";
import { reachesOfTracking } from "../tracking/settings";
import type { Job, Models, Troupe } from "./job";
import { providerOn, queueOf } from "./queued";
import { type Platform, providerContextOf, type Shell } from "./shell";
import { scoredOver, variationsOf } from "./variations";

/** The models that a job needs on a suite, one for each role. */
export interface Cast {
  facts: Models<ModelFacts>;
  names: Partial<Record<Role, string>>;
  providers?: Partial<Record<Role, string>>;
  rivals: ModelFacts[];
  /** What about them decides a run's course. Addresses and keys do not: mending one must not block a resume. */
  traits: unknown;
  notices: string[];
  /** Finds keys and files, and may ask the user for them. `undefined` if the user does not allow what the suite names. */
  open(shell: Shell, notify: (message: string) => void): Promise<Troupe | undefined>;
}

/** They wrap the model in instructions of their own. */
const WRAPPERS: Partial<Record<ModelSpec["source"]["provider"], string>> = {
  vscode:
    "VS Code's models get a system prompt of their vendor's, and take none of ours, so scores may differ in production. Calls go slowly, since bulk use can get an account suspended.",
  claude: "Claude Code adds a system prompt of its own and takes no temperature, so scores may differ in production.",
};

/** Where a task model is asked otherwise than the suite says. */
export function taskNotices({ settings }: Pick<Suite, "settings">, spec: ModelSpec): string[] {
  const replacesSchema =
    settings.schema !== undefined && (spec.responseFormat ?? spec.extra?.response_format) !== undefined;
  return [
    WRAPPERS[spec.source.provider] ?? [],
    unsentNotices("task", spec),
    replacesSchema
      ? `${spec.name} has a response format of its own, which is sent in place of the suite's "schema".`
      : [],
  ].flat();
}

export async function castFor(job: Job, suite: Suite, replay: string | undefined, platform: Platform): Promise<Cast> {
  const calls = callsOf(suite.checks);
  const variations = job.name === "vary" ? variationsOf(suite) : scoredOver(suite);
  const forEachRole = async <M>(make: (role: Role) => M | Promise<M>): Promise<Models<M>> => ({
    task: await make("task"),
    ...(job.reflects(suite) && { reflector: await make("reflector") }),
    ...(calls.judge > 0 && { judge: await make("judge") }),
    ...((variations?.paraphrases || suite.program.simulates) && { synthesizer: await make("synthesizer") }),
    ...(calls.embedder > 0 && { embedder: await make("embedder") }),
  });

  const allowed = async ({ interaction }: Shell, reaches: Reach[]): Promise<boolean> =>
    (await interaction.allow?.([...reaches, ...reachesOf(suite), ...reachesOfTracking(suite.settings.tracking)])) !==
    false;

  if (replay !== undefined) {
    const recorded = await recordedModels(replay);
    const [facts, names] = [await forEachRole(recorded), await forEachRole((role) => recorded(role).name)];
    const open = async (shell: Shell): Promise<Troupe | undefined> =>
      (await allowed(shell, []))
        ? { models: facts, rivals: [], steps: suite.models.steps?.map(() => facts.task) ?? [] }
        : undefined;
    return { facts, names, rivals: [], traits: names, notices: [], open };
  }
  const asTask = (task: ModelSetting): ModelSpec => resolveAsTask(task, suite.models, platform.defaults, platform);
  const [first, ...rivals] = suite.models.compared?.map(asTask) ?? [];
  const steps = suite.models.steps?.map(asTask) ?? [];
  const specFor = (role: Role): ModelSpec =>
    (role === "task" && first) || resolveModel(role, suite.models, platform.defaults, platform);
  const specs = await forEachRole(specFor);
  const { budget } = suite.settings;
  const capUsd = typeof budget === "string" ? undefined : budget.usd;
  const reaches = reachesOfModels([...Object.values(specs), ...rivals, ...steps]);
  const named = queueOf(suite, platform);
  const queued = suite.models.overridden ? undefined : named;
  const traitsOf = (spec: ModelSpec): unknown => {
    const settings = settingsDigest(spec);
    return [spec.name, spec.temperature, spec.maxTokens, ...(settings ? [settings] : [])];
  };
  return {
    facts: await forEachRole((role) => factsOf(specFor(role), capUsd)),
    rivals: await Promise.all(rivals.map((spec) => factsOf(spec, capUsd))),
    names: await forEachRole((role) => specFor(role).name),
    providers: await forEachRole((role) => providerName(specFor(role).source)),
    traits: [await forEachRole((role) => traitsOf(specFor(role))), ...[...rivals, ...steps].map(traitsOf)],
    notices: [
      ...[specs.task, ...rivals, ...steps].flatMap((spec) => taskNotices(suite, spec)),
      ...ALL_ROLES.flatMap((role) => (role !== "task" && role in specs ? unsentNotices(role, specFor(role)) : [])),
      ...(named && !queued ? ["Workers use the suite's own models, so a run on others stays in this process."] : []),
    ],
    async open(shell, notify) {
      const toQueue: Reach[] = queued ? [{ kind: "endpoint", baseUrl: shownAddress(queued.url) }] : [];
      if (!(await allowed(shell, [...reaches, ...toQueue]))) return undefined;
      const queue = queued && (await (await import("../queue/dispatcher")).Dispatcher.open(queued.url, queued.suite));
      const providers = new Map();
      const openAt = (spec: ModelSpec, post: Post): Promise<Model> => {
        // Only the editor can reach its own models.
        const remote = (each: ModelSpec): Provider | undefined =>
          queue && each.source.provider !== "vscode"
            ? providerOn(queue, { ...post, fallback: each !== spec }, each)
            : undefined;
        return openModel(spec, { surroundings: providerContextOf(shell), capUsd, notify, providers, remote });
      };
      try {
        const troupe: Troupe = {
          models: await forEachRole((role) => openAt(specFor(role), { role })),
          rivals: [],
          steps: [],
          queue,
        };
        for (const spec of rivals) troupe.rivals.push(await openAt(spec, { role: "task" }));
        for (const [step, spec] of steps.entries()) troupe.steps.push(await openAt(spec, { role: "task", step }));
        return troupe;
      } catch (error) {
        queue?.close();
        throw error;
      }
    },
  };
}
