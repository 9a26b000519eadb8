import path from "node:path";
import { digest } from "../../base/digest";
import { Problem } from "../../base/problem";
import type { Attachment } from "../../cases/case";
import type { Scoring } from "../../engine/evaluation/score-case";
import type { Budget } from "../../engine/gate/budget";
import type { ModelName } from "../../engine/gate/model-set";
import { relativePath } from "../../prompts/place";
import type { Ask } from "../../providers/answer";
import { CallError } from "../../providers/call-error";
import type { Provider } from "../../providers/provider";
import type { Variables } from "../../providers/settings/environment";
import { variable } from "../../providers/settings/environment";
import { settingsDigest } from "../../providers/settings/request-settings";
import type { ModelSpec } from "../../providers/settings/resolve";
import { interruptionFor, RunInterrupted } from "../../runs/interruption";
import { storeFor } from "../../runs/store";
import { PROGRAM_KEYS } from "../../suite/programs";
import { furtherSettings } from "../../suite/schema/further-settings";
import type { SuiteFile } from "../../suite/schema/parse";
import type { Suite } from "../../suite/suite";
import { queueSchema } from "./address";
import type { Dispatcher, GateHandler } from "./dispatcher";
import { LinkClosed } from "./link";
import { calledSchema, type ModelSlot, scoredSchema, type WorkOf } from "./protocol";
import { fromWire, toWire } from "./requests";

/**
 * How a run hands its calls and cases to workers. The run's own gate still admits each call, so every limit holds
 * across all workers.
 */

/** When this many workers have died on one case, the case may be what kills them. */
const MOST_LOSSES = 4;

/**
 * The suite's queue. BURNISH_QUEUE replaces the address, so a password or a machine's own address can stay out of the
 * suite.
 */
export function queueOf(
  { settings, file }: SuiteFile,
  variables: Variables,
): { url: string; suite: string } | undefined {
  if (settings.queue === undefined) return undefined;
  const url = variable("BURNISH_QUEUE", variables) ?? settings.queue;
  const issue = queueSchema.safeParse(url).error?.issues[0];
  if (issue) throw new Problem(`Check BURNISH_QUEUE. ${issue.message}`);
  return { url, suite: relativePath(path.dirname(storeFor(file)), file) };
}

/**
 * A digest of what a worker's copy of the suite must share with the run's to give the same scores. The prompt's text is
 * sent, and may differ.
 */
export function scoringDigest({ parts, cases, settings }: Suite): string {
  return digest([
    parts.map(({ name }) => name),
    cases.map(({ values, expected, grading }) => [values, expected, grading]),
    [...PROGRAM_KEYS, "checks", "rules", "flavours", "repeats", "values"].map((key) => Reflect.get(settings, key)),
    ...furtherSettings(settings),
  ]);
}

export function attachmentsOf({ cases }: Suite): Map<string, Attachment> {
  return new Map(cases.flatMap(({ files = [] }) => files.map((file) => [file.digest, file])));
}

export function remoteProvider(queue: Dispatcher, slot: ModelSlot, spec: ModelSpec): Provider {
  const [name, otherSettings] = [spec.name, settingsDigest(spec)];
  return {
    probeRequest: { messages: [] },
    async complete(request, signal, onRateLimits) {
      const { temperature, topP, maxTokens } = request;
      const work = {
        kind: "call",
        post: slot,
        name,
        question: toWire(request),
        settings: { temperature, topP, maxTokens },
        otherSettings,
      } as const;
      const { reply, allowance } = await queue.send(work, calledSchema, signal).catch((error: unknown) => {
        if (error instanceof LinkClosed)
          throw new CallError("transient", "The worker that had this call was lost.", { lost: true });
        throw error instanceof RunInterrupted && !signal.aborted ? new CallError("fatal", error.message) : error;
      });
      if (allowance) onRateLimits?.(allowance);
      return reply;
    },
  };
}

/**
 * A case whose worker is lost goes to another. The gate remembers the case's answered calls, so they are not paid for
 * again.
 */
export function remoteScoring(
  queue: Dispatcher,
  suite: Suite,
  budget: Budget,
  stop: AbortSignal,
): NonNullable<Scoring["scoreRemotely"]> {
  const [same, files] = [scoringDigest(suite), attachmentsOf(suite)];
  return async ({ texts, parameters }, { id, values, input, expected, varied }, scoring, sample) => {
    const { original } = scoring;
    const work: WorkOf<"case"> = {
      ...{ kind: "case", suite: same, original, sample },
      entry: { texts: { ...original, ...texts }, parameters },
      on: { id, values, input, expected, varied },
    };
    const gateHandler: GateHandler = ({ post: slot, question: request }, perform) =>
      askerAt(slot, scoring)({ ...fromWire(request, files), perform });
    for (let losses = 0; losses < MOST_LOSSES; losses++) {
      try {
        return await budget.inTime(stop, (signal) => queue.send(work, scoredSchema, signal, gateHandler));
      } catch (error) {
        if (stop.aborted) throw interruptionFor(stop);
        if (!(error instanceof LinkClosed)) throw error;
      }
    }
    throw new RunInterrupted(
      "provider",
      `${MOST_LOSSES} workers were lost while they ran case ${id + 1}. See what ends them, then resume.`,
    );
  };
}

/**
 * A model's name as the queue's protocol spells it. Workers serve only the suite's own models, so there is one task
 * model.
 */
export function slotOf(name: ModelName): ModelSlot {
  return typeof name === "string" ? { role: name } : { role: "task", ...("step" in name && name) };
}

function askerAt({ role, step }: ModelSlot, { task, judge, embedder, programContext }: Scoring): Ask {
  if (step !== undefined) return programContext.askStep(step);
  return role === "judge"
    ? judge
    : role === "embedder"
      ? embedder
      : role === "synthesizer"
        ? programContext.askUser
        : task;
}
