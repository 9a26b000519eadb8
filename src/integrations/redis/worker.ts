import { hostname } from "node:os";
import path from "node:path";
import { messageOf, Problem } from "../../base/problem";
import { withinSeconds } from "../../base/signals";
import { Rulings } from "../../engine/evaluation/rulings";
import { type Scoring, scoreOnce } from "../../engine/evaluation/score-case";
import { Execution } from "../../engine/execution/execution";
import { scoringContextOf } from "../../engine/execution/scoring";
import type { Platform, ProgressUpdate, Shell } from "../../engine/execution/shell";
import { noAnswerFrom } from "../../engine/gate/sender";
import { providerRequest } from "../../providers/models/chat-request";
import type { Model } from "../../providers/models/model";
import { PROBE_REQUEST, type RateLimitStatus } from "../../providers/provider";
import { settingsDigest } from "../../providers/settings/request-settings";
import { type ModelSpec, resolveAsTask, resolveModel } from "../../providers/settings/resolve";
import { RunInterrupted } from "../../runs/interruption";
import { loadSuite } from "../../suite/load";
import type { Suite } from "../../suite/suite";
import type { ModelSlot, Work, WorkOf } from "./protocol";
import { attachmentsOf, queueOf, scoringDigest, slotOf } from "./remote";
import { fromWire } from "./requests";
import { type QueueServer, serve, type WorkerSession } from "./serve";

/**
 * A queue worker takes one suite's calls and cases from Redis, and runs them with its own keys and its own checkout.
 */

export interface WorkerOptions {
  concurrency: number;
  /** Is told when a run begins or ends on this worker, or why a run cannot be served. */
  tell(message: string): void;
}

const REMEDY = "Bring its checkout and its environment in line with the run's, then resume.";

export async function work(
  file: string,
  working: WorkerOptions,
  shell: Shell,
): Promise<QueueServer & { url: string; suite: string }> {
  const first = await loadSuite(file);
  const queue = queueOf(first, shell.platform);
  if (!queue) throw new Problem('This suite has no queue. Add one, such as "queue: redis://127.0.0.1:6379".', { file });
  const taken: Record<Work["kind"], number> = { call: 0, case: 0 };
  const served = await serve({
    ...queue,
    concurrency: working.concurrency,
    onTaken: (kind) => taken[kind]++,
    async begin(ended, notify) {
      working.tell(`A run of ${queue.suite} has begun.`);
      ended.addEventListener("abort", () =>
        working.tell(`A run of ${queue.suite} has ended. Taken so far: ${taken.call} calls and ${taken.case} cases.`),
      );
      const refusal = (why: string): RunInterrupted => {
        working.tell(why);
        return new RunInterrupted("provider", `The worker on ${hostname()} cannot serve this run. ${why}`);
      };
      // Each run reads the suite again, so that an updated checkout needs no restart.
      const suite = await loadSuite(file).catch((error: unknown) => Promise.reject(refusal(messageOf(error))));
      // The run's journal is on another machine, so notices are sent there.
      const report = (progress: ProgressUpdate): unknown => progress.kind === "step" && notify(progress.message);
      const execution = new Execution(
        { platform: { ...shell.platform, signal: ended }, interaction: { ...shell.interaction, report } },
        path.dirname(suite.file),
      );
      ended.addEventListener("abort", () => execution.close().catch(() => undefined));
      return openSession(suite, execution, refusal);
    },
  });
  return { ...queue, ...served };
}

function openSession(suite: Suite, execution: Execution, refusal: (why: string) => RunInterrupted): WorkerSession {
  const [same, files] = [scoringDigest(suite), attachmentsOf(suite)];
  const models = new Map<string, Promise<Model>>();

  async function open({ post: slot, name, otherSettings }: WorkOf<"call">): Promise<Model> {
    const spec = specAt(slot, suite, execution.shell.platform);
    if (spec?.name !== name)
      throw new Problem(
        `The run's ${slot.role} model is "${name}", and the worker's is "${spec?.name ?? "none"}". ${REMEDY}`,
      );
    if (settingsDigest(spec) !== otherSettings)
      throw new Problem(`The run's ${slot.role} model has other settings or headers than the worker's. ${REMEDY}`);
    return execution.openModel({ ...spec, fallback: undefined });
  }

  return {
    async call(call, signal) {
      const key = JSON.stringify([call.post, call.name, call.otherSettings]);
      const opened = models.get(key) ?? open(call).catch((error: unknown) => Promise.reject(refusal(messageOf(error))));
      models.set(key, opened);
      const model = await opened;
      const question =
        call.question.messages.length > 0
          ? fromWire(call.question, files)
          : (model.provider.probeRequest ?? PROBE_REQUEST);
      let allowance: RateLimitStatus | undefined;
      const hear = (left: RateLimitStatus): void => {
        allowance = left;
      };
      const begun = performance.now();
      const { temperature, topP, maxTokens } = call.settings;
      const request = { ...providerRequest(model, question), temperature, topP, maxTokens };
      const reply = await withinSeconds(
        model.timeoutMs / 1000,
        signal,
        (within) => model.provider.complete(request, within, hear),
        () => noAnswerFrom(model),
      );
      return { reply: { ...reply, ms: Math.round(performance.now() - begun) }, allowance };
    },

    async score({ suite: theirs, original, entry, on, sample }, ask) {
      // The case's checks and files come from the worker's checkout. Only the values come from the run, which may have
      // varied them.
      const own = suite.cases[on.id];
      if (theirs !== same || !own) throw refusal(`Its cases, checks or program differ from the run's. ${REMEDY}`);
      const scoring: Scoring = {
        ...{ program: suite.program, checks: suite.checks, repeats: suite.settings.repeats, original },
        rulings: suite.rulings && new Rulings(suite.rulings),
        ...scoringContextOf(execution, (name) => (request) => ask(slotOf(name), request)),
      };
      return scoreOnce(entry, { ...own, ...on }, scoring, sample);
    },
  };
}

function specAt({ role, step, fallback }: ModelSlot, { models }: Suite, platform: Platform): ModelSpec | undefined {
  const { defaults } = platform;
  if (step !== undefined) return models.steps?.[step] && resolveAsTask(models.steps[step], models, defaults, platform);
  const spec = resolveModel(role, models, defaults, platform);
  return fallback ? spec.fallback : spec;
}
