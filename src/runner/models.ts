import { groupBy } from "../base/lists";
import { callsOf } from "../checks/uses";
import type { Execution } from "../engine/execution/execution";
import type { Platform } from "../engine/execution/shell";
import { type ModelSet, mapModels, modelsIn } from "../engine/gate/model-set";
import { scoredOver } from "../features/robustness/suite-variations";
import { shownAddress } from "../integrations/redis/address";
import type { Dispatcher } from "../integrations/redis/dispatcher";
import { queueOf, remoteProvider, slotOf } from "../integrations/redis/remote";
import type { JobDefinition, JobModels, VariationCounts } from "../jobs/job";
import { factsOf } from "../providers/models/facts";
import type { Model } from "../providers/models/model";
import { recordedModels } from "../providers/models/replay";
import type { Permission } from "../providers/permission";
import type { Provider } from "../providers/provider";
import { adapterOf, capabilitiesOf, providerName } from "../providers/registry";
import { settingsDigest } from "../providers/settings/request-settings";
import { type ModelSpec, permissionsOfModels, resolveAsTask, resolveModel } from "../providers/settings/resolve";
import type { ModelSetting } from "../providers/settings/schema";
import { unsentNotices } from "../providers/settings/unsent";
import type { Started } from "../runs/events";
import { ALL_ROLES, type Role } from "../runs/events";
import type { Suite } from "../suite/suite";

/** The models that a job needs on a suite. Resolving them reads no key and calls nothing. */
export interface ResolvedModels {
  facts: JobModels;
  names: Started["models"];
  providers?: Started["providers"];
  apis: Started["apis"];
  /** The settings that decide a run's course. Addresses and keys are left out, so that fixing one does not block a resume. */
  traits: unknown;
  hosts?: string[];
  notices: string[];
  /** The endpoints and commands that the suite names for them. */
  permissions: Permission[];
  /** The task models, of which a comparison has several. A replay has none. */
  taskModels: ModelSpec[];
  /** Finds keys and files, and may ask the user for them. */
  open(execution: Execution): Promise<{ models: ModelSet<Model>; queue?: Dispatcher }>;
}

/** Where a task model is asked otherwise than the suite says. */
export function taskNotices({ settings }: Pick<Suite, "settings">, spec: ModelSpec): string[] {
  const replacesSchema =
    settings.schema !== undefined && (spec.responseFormat ?? spec.extra?.response_format) !== undefined;
  return [
    capabilitiesOf(spec.source).wrapperNotice ?? [],
    unsentNotices("task", spec),
    replacesSchema
      ? `${spec.name} has a response format of its own, which is sent in place of the suite's "schema".`
      : [],
  ].flat();
}

/** The variations that a job scores for each case: its own, or those that the suite asks of every score. */
export function variationsFor(job: JobDefinition, suite: Suite): VariationCounts | undefined {
  return job.variations?.(suite) ?? scoredOver(suite);
}

/** `replay` is a journal whose replies stand in for every model. */
export async function resolveModels(
  job: JobDefinition,
  suite: Suite,
  replay: string | undefined,
  platform: Platform,
): Promise<ResolvedModels> {
  const calls = callsOf(suite.checks);
  const needed: Partial<Record<Role, boolean>> = {
    judge: calls.judge > 0,
    synthesizer: Boolean(variationsFor(job, suite)?.paraphrases || suite.program.simulates),
    embedder: calls.embedder > 0 || suite.program.embeds,
  };
  const own = job.roles?.(suite) ?? [];
  const others = ALL_ROLES.filter((role) => needed[role] || own.includes(role));
  return replay === undefined ? liveModels(others, suite, platform) : replayedModels(others, suite, replay);
}

/** A value for the task role and for each of `others`. Fingerprints depend on the order of the keys. */
function byRole<M>(others: readonly Role[], make: (role: Role) => M): { task: M } & Partial<Record<Role, M>> {
  return { task: make("task"), ...Object.fromEntries(others.map((role) => [role, make(role)])) };
}

async function replayedModels(others: readonly Role[], suite: Suite, journal: string): Promise<ResolvedModels> {
  const recorded = await recordedModels(journal);
  const roles = byRole(others, recorded);
  const names = byRole(others, (role) => recorded(role).name);
  const models = { roles, extraTaskModels: [], steps: suite.models.steps?.map(() => roles.task) ?? [] };
  return {
    facts: models,
    names,
    apis: {},
    traits: names,
    taskModels: [],
    notices: [],
    permissions: [],
    open: async () => ({ models }),
  };
}

async function liveModels(others: readonly Role[], suite: Suite, platform: Platform): Promise<ResolvedModels> {
  const asTask = (task: ModelSetting): ModelSpec => resolveAsTask(task, suite.models, platform.defaults, platform);
  const [first, ...compared] = suite.models.compared?.map(asTask) ?? [];
  const extraTaskModels = suite.base
    ? [resolveModel("task", suite.base.models, platform.defaults, platform)]
    : compared;
  const steps = suite.models.steps?.map(asTask) ?? [];
  const specFor = (role: Role): ModelSpec =>
    (role === "task" && first) || resolveModel(role, suite.models, platform.defaults, platform);
  const specs = { roles: byRole(others, specFor), extraTaskModels, steps };
  const { budget } = suite.settings;
  const capUsd = typeof budget === "string" ? undefined : budget.usd;
  const named = queueOf(suite, platform);
  const queued = suite.models.overridden || suite.base ? undefined : named;
  const task = await factsOf(specs.roles.task, capUsd);
  const facts = await mapModels(specs, (spec, name) => (name === "task" ? task : factsOf(spec, capUsd)));
  return {
    facts: { ...facts, roles: { ...facts.roles, task } },
    names: byRole(others, (role) => specFor(role).name),
    providers: byRole(others, (role) => providerName(specFor(role).source)),
    apis: apisOf(modelsIn(specs)),
    taskModels: [specs.roles.task, ...extraTaskModels],
    hosts: [...new Set(modelsIn(specs).flatMap(hostOf))],
    traits: [byRole(others, (role) => traitsOf(specFor(role))), ...[...extraTaskModels, ...steps].map(traitsOf)],
    notices: [
      ...[specs.roles.task, ...extraTaskModels, ...steps].flatMap((spec) => taskNotices(suite, spec)),
      ...others.flatMap((role) => unsentNotices(role, specFor(role))),
      ...(named && !queued ? ["Workers use the suite's own models, so a run on others stays in this process."] : []),
    ],
    permissions: [
      ...permissionsOfModels(modelsIn(specs)),
      ...(queued ? [{ kind: "endpoint", baseUrl: shownAddress(queued.url) } as const] : []),
    ],
    async open(execution) {
      const queue =
        queued && (await (await import("../integrations/redis/dispatcher")).Dispatcher.open(queued.url, queued.suite));
      if (queue) execution.onClose(() => queue.close());
      const models = await mapModels(specs, (spec, name) => {
        const remote = (each: ModelSpec): Provider | undefined =>
          queue && !capabilitiesOf(each.source).editorOnly
            ? remoteProvider(queue, { ...slotOf(name), fallback: each !== spec }, each)
            : undefined;
        return execution.openModel(spec, { capUsd, remote });
      });
      return { models, queue };
    },
  };
}

/** A name that is called in two protocols is left out. A resumed run then chooses for it as a new run would. */
function apisOf(specs: readonly ModelSpec[]): Started["apis"] {
  const byName = groupBy(
    specs.flatMap((spec) => [spec, ...(spec.fallback ? [spec.fallback] : [])]),
    ({ name }) => name,
  );
  return Object.fromEntries(
    [...byName].flatMap(([name, alike]) => {
      const [api, ...others] = new Set(alike.map(({ source }) => adapterOf(source).api));
      return api && others.length === 0 ? [[name, api]] : [];
    }),
  );
}

function hostOf({ source }: ModelSpec): string[] {
  const { baseUrl } = capabilitiesOf(source);
  return baseUrl !== undefined && URL.canParse(baseUrl) ? [new URL(baseUrl).host] : [];
}

function traitsOf(spec: ModelSpec): unknown {
  const settings = settingsDigest(spec);
  return [spec.name, spec.temperature, spec.maxTokens, ...(settings ? [settings] : [])];
}
