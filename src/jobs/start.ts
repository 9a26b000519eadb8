import path from "node:path";
import { digest } from "../base/digest";
import { Problem } from "../base/problem";
import { closeModels } from "../models/model";
import { requestDigest } from "../models/provider";
import { searchSettingsOf } from "../optimizers/settings";
import { relativePath } from "../prompts/place";
import { JOURNAL_FORMAT, type Overrides, type Started } from "../runs/events";
import { listRuns, newRunId } from "../runs/history";
import { Journal } from "../runs/journal";
import { createStore, rootOf, runFolder, storeFor } from "../runs/store";
import type { RunView } from "../runs/view";
import { loadSuite, type Suite } from "../suite/load";
import { type Cast, castFor } from "./cast";
import { compare, comparisonOf } from "./compare";
import { conduct } from "./conduct";
import { evaluate } from "./evaluate";
import { inheritanceFrom } from "./inherit";
import type { Job, RunOptions, Troupe } from "./job";
import { optimize } from "./optimize";
import type { Platform, Preview, Shell } from "./shell";
import { scoredOver } from "./variations";
import { vary } from "./vary";

const JOBS: Record<Started["job"], Job> = { optimize, eval: evaluate, compare, vary };

export interface Finished {
  folder: string;
  view: RunView;
  /** The disk took every event. If not, only `view` says how the run ended. */
  saved: boolean;
}

interface Prepared {
  suite: Suite;
  cast: Cast;
  from: Started["from"];
  preview: Preview;
}

/** Reads a suite and plans a job on it. It opens no model, and writes nothing. */
export async function prepareRun(
  name: Started["job"],
  suiteFile: string,
  options: RunOptions,
  platform: Platform,
): Promise<Prepared> {
  const job = JOBS[name];
  const suite = await loadSuite(suiteFile, { trusted: platform.defaults.trusted, overrides: options.overrides });
  const store = storeFor(suite.file);
  const root = path.dirname(store);
  const cast = await castFor(job, suite, options.replay, platform);
  const from = options.from === undefined ? undefined : await inheritanceFrom(options.from, suite);
  const comparison = name === "compare" ? await comparisonOf(suite, cast, options.overrides?.prompts) : undefined;
  const { only } = options;
  const { plan, notices: planned } = job.plan({
    suite,
    from,
    only,
    prompts: comparison?.prompts,
    rivals: cast.rivals,
    models: cast.facts,
    msPerCall: options.replay ? 0 : await lastPace(store, cast),
  });
  const onRequest = [...new Set([...suite.notices, ...cast.notices])];
  const notices = [...new Set([...onRequest, ...planned, ...(scoredOver(suite)?.notices ?? [])])];
  const parts = suite.parts.map(({ name, place, text }) => ({
    name,
    place: { ...place, file: relativePath(root, place.file) },
    text,
  }));
  const preview = {
    job: name,
    parts,
    models: cast.names,
    strategy: name === "optimize" ? suite.settings.strategy : undefined,
    plan,
    compare: comparison,
    replay: options.replay && relativePath(root, options.replay),
    notices,
    checks: suite.checks.map(({ name }) => name),
    request: suite.settings.evaluator || suite.settings.program || options.replay ? undefined : { notices: onRequest },
  };
  return { suite, cast, from, preview };
}

/** Plans a job on a suite, shows the plan, and runs it. `undefined` if the user declined. */
export async function startRun(
  name: Started["job"],
  suiteFile: string,
  given: RunOptions,
  shell: Shell,
): Promise<Finished | undefined> {
  const options = name === "vary" ? { ...given, overrides: { robustness: {}, ...given.overrides } } : given;
  const { suite, cast, from, preview } = await prepareRun(name, suiteFile, options, shell.platform);
  const { notices, request: _, checks, ...planned } = preview;
  const store = storeFor(suite.file);
  const rules = suite.checks.flatMap((check, at) => ("isRule" in check ? at : []));

  let journal: Journal | undefined;
  return using(await cast.open(shell, (message) => journal?.emit({ type: "notice", message })), async (troupe) => {
    if ((await shell.interaction.confirm?.(preview)) === false) return undefined;
    createStore(store);
    const now = new Date();
    const run = newRunId(now);
    const folder = runFolder(store, run);
    const started: Started = {
      type: "started",
      format: JOURNAL_FORMAT,
      run,
      at: now.toISOString(),
      suite: relativePath(path.dirname(store), suite.file),
      ...planned,
      providers: cast.providers,
      rules: rules.length > 0 ? rules : undefined,
      checks,
      fingerprint: fingerprintOf(suite, cast),
      overrides: options.overrides,
      stepByStep: options.stepByStep,
      only: options.only,
      unbounded: suite.settings.evaluator?.unbounded || undefined,
      from,
      // A recording's replies must never pass for a live model's in a later run.
      cache: options.cache && options.replay === undefined,
    };
    journal = Journal.create(folder, started, (event) => shell.interaction.onEvent?.(event, folder));
    try {
      for (const message of notices) journal.emit({ type: "notice", message });
      await conduct(JOBS[name], suite, troupe, journal, shell);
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
  const journal = await Journal.reopen(folder, (event) => shell.interaction.onEvent?.(event, folder));
  try {
    const { started, ended } = journal.view;
    if (ended?.status === "finished") return journal;
    const job = JOBS[started.job];
    const suite = await loadSuite(path.resolve(rootOf(folder), started.suite), {
      trusted: shell.platform.defaults.trusted,
      overrides: { ...started.overrides, ...(budget && { budget }) },
    });
    const cast = await castFor(
      job,
      suite,
      started.replay && path.resolve(rootOf(folder), started.replay),
      shell.platform,
    );
    refuseIfChanged(started, suite, cast);

    return await using(
      await cast.open(shell, (message) => journal.emit({ type: "notice", message })),
      async (troupe) => {
        const { budget } = suite.settings;
        journal.emit({
          type: "resumed",
          at: new Date().toISOString(),
          cap: typeof budget === "string" ? started.plan.cap : budget,
        });
        await conduct(job, suite, troupe, journal, shell);
        return journal;
      },
    );
  } finally {
    journal.close();
  }
}

async function using<T>(troupe: Troupe | undefined, work: (troupe: Troupe) => Promise<T>): Promise<T | undefined> {
  if (!troupe) return undefined;
  try {
    return await work(troupe);
  } finally {
    await closeModels([...Object.values(troupe.models), ...troupe.rivals, ...troupe.steps]);
    troupe.queue?.close();
  }
}

function fingerprintOf({ parts, program, cases, sides, checks, settings }: Suite, cast: Cast): Started["fingerprint"] {
  return {
    // A rendered question covers what the texts alone do not: roles, partials and the schema.
    prompt: digest([
      parts.map(({ name, text, keep }) => [name, text, keep]),
      cases.slice(0, 1).map((each) => requestDigest("task", program.question({}, each))),
    ]),
    data: digest([cases.map(({ values, input, expected }) => [values, input, expected]), sides]),
    checks: digest([
      // A time limit may be raised, since that is how a run that it stopped is mended.
      settings.checks?.map(({ timeoutSeconds, ...check }) => check),
      [settings.align?.costs, settings.evaluator?.unbounded, settings.rules, settings.flavours, settings.robustness],
      cases.flatMap(({ id, grading }) => (grading ? [[id, grading]] : [])),
      checks.map((check) => "value" in check && cases[0] && check.options?.aligned?.messagesFor("", cases[0])),
    ]),
    models: digest(cast.traits),
    "search's settings": digest([searchSettingsOf(settings), settings.repeats]),
  };
}

function refuseIfChanged(started: Started, suite: Suite, cast: Cast): void {
  const now = fingerprintOf(suite, cast);
  const changed = Object.keys(started.fingerprint).filter((what) => started.fingerprint[what] !== now[what]);
  if (changed.length === 0) return;
  throw new Problem(
    `The ${changed.join(" and the ")} changed after run ${started.run} began, and going on would mix two runs. Undo the change, or start a new run: the cache keeps the calls that still apply.`,
    { file: suite.file },
  );
}

/** Wall time for each paid call in the newest run on the same model that made enough of them to tell. */
async function lastPace(store: string, { names }: Cast): Promise<number | undefined> {
  const alike = (await listRuns([store])).find(
    ({ started, ended }) => started.models.task === names.task && (ended?.usage.calls ?? 0) >= 20,
  );
  return alike?.ended && alike.ended.elapsedMs / alike.ended.usage.calls;
}
