import { hostname } from "node:os";
import path from "node:path";
import { messageOf, Problem } from "../base/problem";
import { withinSeconds } from "../base/signals";
import { Outside } from "../checks/own/outside";
import { type Scoring, scoreOnce } from "../evaluation/score-case";
import type { Ask } from "../models/answer";
import { chatRequest } from "../models/chat-request";
import { Halt } from "../models/halt";
import { closeModels, type Model, openModel } from "../models/model";
import { type Allowance, GREETING } from "../models/provider";
import { settingsDigest } from "../models/request-settings";
import { type ModelSpec, resolveAsTask, resolveModel } from "../models/resolve";
import { noAnswerFrom } from "../models/sender";
import { Workshop } from "../programs/workshop";
import type { Post, Work, WorkOf } from "../queue/protocol";
import { receivedAs } from "../queue/questions";
import { type Served, type Shift, serve } from "../queue/serve";
import { loadSuite, type Suite } from "../suite/load";
import { attachmentsOf, queueOf, scoringDigest } from "./queued";
import { providerContextOf, type Shell } from "./shell";

/** A worker: it takes calls and cases of one suite from its queue, and does them with its own keys and its own checkout. */

export interface Working {
  concurrency: number;
  /** Hears that a run has begun or ended here, or why it cannot be served. */
  tell(message: string): void;
}

const MEND = "Bring its checkout and its environment in line with the run's, then resume.";

export async function work(
  file: string,
  working: Working,
  shell: Shell,
): Promise<Served & { url: string; suite: string }> {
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
      const refusal = (why: string): Halt => {
        working.tell(why);
        return new Halt("provider", `The worker on ${hostname()} cannot serve this run. ${why}`);
      };
      // Each run reads the suite anew, so that an updated checkout needs no restart.
      const suite = await loadSuite(file).catch((error: unknown) => Promise.reject(refusal(messageOf(error))));
      return shiftOn(suite, { ...shell, platform: { ...shell.platform, signal: ended } }, notify, refusal);
    },
  });
  return { ...queue, ...served };
}

function shiftOn(suite: Suite, shell: Shell, notify: (message: string) => void, refusal: (why: string) => Halt): Shift {
  const [same, files] = [scoringDigest(suite), attachmentsOf(suite)];
  const outside = new Outside(path.dirname(suite.file), shell.platform);
  const workshop = new Workshop(shell.platform, notify);
  const opening = { surroundings: providerContextOf(shell), capUsd: undefined, notify, providers: new Map() };
  const models = new Map<string, Promise<Model>>();
  shell.platform.signal.addEventListener("abort", async () => {
    outside.close();
    await workshop.close();
    for (const model of models.values()) await model.then((each) => closeModels([each])).catch(() => undefined);
  });

  async function open({ post, name, otherSettings }: WorkOf<"call">): Promise<Model> {
    const spec = specAt(post, suite, shell);
    if (spec?.name !== name)
      throw new Problem(
        `The run's ${post.role} model is "${name}", and the worker's is "${spec?.name ?? "none"}". ${MEND}`,
      );
    if (settingsDigest(spec) !== otherSettings)
      throw new Problem(`The run's ${post.role} model has other settings or headers than the worker's. ${MEND}`);
    return openModel({ ...spec, fallback: undefined }, opening);
  }

  return {
    async call(call, signal) {
      const key = JSON.stringify([call.post, call.name, call.otherSettings]);
      const opened = models.get(key) ?? open(call).catch((error: unknown) => Promise.reject(refusal(messageOf(error))));
      models.set(key, opened);
      const model = await opened;
      const question =
        call.question.messages.length > 0 ? receivedAs(call.question, files) : (model.provider.greeting ?? GREETING);
      let allowance: Allowance | undefined;
      const hear = (left: Allowance): void => {
        allowance = left;
      };
      const begun = performance.now();
      const { temperature, topP, maxTokens } = call.settings;
      const request = { ...chatRequest(model, question), temperature, topP, maxTokens };
      const reply = await withinSeconds(
        model.timeoutMs / 1000,
        signal,
        (within) => model.provider.complete(request, within, hear),
        () => noAnswerFrom(model),
      );
      return { reply: { ...reply, ms: Math.round(performance.now() - begun) }, allowance };
    },

    async score({ suite: theirs, original, entry, on, sample }, ask) {
      // Its checks and files are the worker's own: only values come from the run, which may have varied them.
      const own = suite.cases[on.id];
      if (theirs !== same || !own) throw refusal(`Its cases, checks or program differ from the run's. ${MEND}`);
      const asker =
        (post: Post): Ask =>
        (question) =>
          ask(post, question);
      const scoring: Scoring = {
        ...{ program: suite.program, checks: suite.checks, repeats: suite.settings.repeats, original, outside, notify },
        task: asker({ role: "task" }),
        judge: asker({ role: "judge" }),
        embedder: asker({ role: "embedder" }),
        means: { workshop, askUser: asker({ role: "synthesizer" }), askStep: (step) => asker({ role: "task", step }) },
      };
      return scoreOnce(entry, { ...own, ...on }, scoring, sample);
    },
  };
}

function specAt({ role, step, fallback }: Post, { models }: Suite, shell: Shell): ModelSpec | undefined {
  const { defaults } = shell.platform;
  if (step !== undefined)
    return models.steps?.[step] && resolveAsTask(models.steps[step], models, defaults, shell.platform);
  const spec = resolveModel(role, models, defaults, shell.platform);
  return fallback ? spec.fallback : spec;
}
