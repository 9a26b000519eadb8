import path from "node:path";
import { withExecution } from "../engine/execution/execution";
import type { Shell } from "../engine/execution/shell";
import { jobNamed } from "../features/jobs";
import type { JobDefinition, RunOptions } from "../jobs/job";
import type { Overrides, Started } from "../runs/events";
import { Journal } from "../runs/journal";
import { rootOf } from "../runs/store";
import type { RunView } from "../runs/view";
import type { CodeAccess } from "../suite/open";
import { permissionsOf } from "../suite/permissions";
import { loadWithBase } from "../suite/revision/load";
import { permissionsOfSections } from "../suite/schema/sections";
import type { Suite } from "../suite/suite";
import { executeRun, type OpenRun } from "./execute";
import { withCasesFound } from "./find-cases";
import { fingerprintOf, refuseIfChanged } from "./fingerprint";
import { type ResolvedModels, resolveModels } from "./models";
import { createJournal } from "./new-run";
import { playBack } from "./playback";
import { loadFor, prepareRun } from "./prepare";

export interface Finished {
  folder: string;
  view: RunView;
  /** Whether every event reached the disk. If not, only `view` says how the run ended. */
  saved: boolean;
}

/** Plans a job on a suite, shows the plan, and runs it. `undefined` if the user declined. */
export async function startRun(
  name: Started["job"],
  suiteFile: string,
  options: RunOptions,
  shell: Shell,
): Promise<Finished | undefined> {
  const { platform, interaction } = shell;
  if (options.playback !== undefined) return playBack(options.playback, path.resolve(suiteFile), interaction);
  const loaded = await withCasesFound(await loadFor(name, suiteFile, options, platform, codeAccessIn(shell)), shell);
  if (!loaded) return undefined;
  const { job, suite, models, details, overrides, preview } = await prepareRun(name, loaded, options, platform);
  const { notices, request: _, hosts: __, provable: ___, isUnbalanced: ____, checks, ...planned } = preview;
  const rules = suite.checks.flatMap((check, at) => ("isRule" in check ? at : []));

  return withOpenRun(job, suite, models, shell, async (open) => {
    if ((await interaction.confirm?.(preview)) === false) return undefined;
    const journal = createJournal(
      suite.file,
      {
        ...planned,
        ...details,
        providers: models.providers,
        apis: models.apis,
        rules: rules.length > 0 ? rules : undefined,
        checks,
        fingerprint: fingerprintOf(suite, models),
        overrides,
        grouped: !suite.findsNoGroups,
        balanced: suite.settings.balanced || undefined,
        stepByStep: options.stepByStep,
        unbounded: suite.settings.evaluator?.unbounded || undefined,
        // A recording's replies must never pass for a live model's in a later run.
        cache: options.cache && options.replay === undefined,
      },
      interaction,
    );
    try {
      for (const message of notices) journal.emit({ type: "notice", message });
      await executeRun(open, journal);
      return journal;
    } finally {
      journal.close();
    }
  });
}

/** Goes on with a run by replaying its journal, so no answered call is paid for again. `undefined` if the user declined. */
export async function resumeRun(
  folder: string,
  shell: Shell,
  budget?: Overrides["budget"],
): Promise<Finished | undefined> {
  const { platform, interaction } = shell;
  const journal = await Journal.reopen(folder, (event) => interaction.onEvent?.(event, folder));
  try {
    const { started, ended } = journal.view;
    if (ended?.status === "finished") return journal;
    const job = jobNamed(started.job);
    const load = (budget: Overrides["budget"]): Promise<Suite> =>
      loadWithBase(path.resolve(rootOf(folder), started.suite), {
        trusted: platform.defaults.trusted,
        overrides: { ...started.overrides, ...(budget && { budget }) },
        resumes: started,
        code: codeAccessIn(shell),
      });
    const current = await load(budget);
    // A preset leaves the run its first cap, and one in dollars holds only if the models are opened under it.
    const keepsDollars = typeof current.settings.budget === "string" && started.plan.cap.usd !== undefined;
    const loaded = await withCasesFound(keepsDollars ? await load(started.plan.cap) : current, shell);
    if (!loaded) return undefined;
    const suite = { ...loaded, findsNoGroups: !started.grouped };
    const models = await resolveModels(
      job,
      suite,
      started.replay && path.resolve(rootOf(folder), started.replay),
      platform,
    );
    refuseIfChanged(started, suite, models);

    return await withOpenRun(job, suite, models, shell, async (open) => {
      const { budget } = suite.settings;
      journal.emit({
        type: "resumed",
        at: new Date().toISOString(),
        cap: typeof budget === "string" ? started.plan.cap : budget,
      });
      await executeRun(open, journal);
      return journal;
    });
  } finally {
    journal.close();
  }
}

function codeAccessIn({ platform: { env, signal }, interaction }: Shell): CodeAccess {
  return { env, signal, allow: interaction.allow?.bind(interaction) };
}

/** Asks for the suite's permissions, and opens its models for the length of `work`. `undefined` if the user refuses. */
function withOpenRun<T>(
  job: JobDefinition,
  suite: Suite,
  models: ResolvedModels,
  shell: Shell,
  work: (open: OpenRun) => Promise<T>,
): Promise<T | undefined> {
  return withExecution(shell, path.dirname(suite.file), async (execution) => {
    const permissions = [
      ...models.permissions,
      ...permissionsOf(suite),
      ...(suite.base ? permissionsOf(suite.base) : []),
      ...permissionsOfSections(suite.settings),
    ];
    if (!(await execution.isAllowed(permissions))) return undefined;
    return work({ job, suite, facts: models.facts, execution, ...(await models.open(execution)) });
  });
}
