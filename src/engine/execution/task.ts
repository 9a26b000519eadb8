import path from "node:path";
import { Stopped } from "../../base/problem";
import { CallError } from "../../providers/call-error";
import type { Permission } from "../../providers/permission";
import { type ModelSpec, permissionsOfModels } from "../../providers/settings/resolve";
import { unsentNotices } from "../../providers/settings/unsent";
import { ALL_ROLES, type Cap, type Usage } from "../../runs/events";
import { RunInterrupted } from "../../runs/interruption";
import { createStore, storeFor } from "../../runs/store";
import type { Gate } from "../gate";
import { type ModelSet, mapModels, modelsIn } from "../gate/model-set";
import { type Execution, withExecution } from "./execution";
import type { Shell } from "./shell";

/** Work with a model that makes no run, such as drafting or a chat. Its calls pass the gate, and leave no journal. */
export interface ModelTask {
  models: ModelSet<ModelSpec>;
  /** The user's code that the task runs. */
  permissions?: readonly Permission[];
  /** The most calls that the task can need. */
  calls: number;
  /** The task's suite, whose caps hold for tasks too. */
  suite: { file: string; settings: { budget: Cap | string; concurrency: number } };
  cache?: boolean;
}

/** `undefined` if the user does not allow what the suite names. Throws `Stopped` if a model or the cap ends the task. */
export function runTask<T>(
  { models: specs, permissions = [], calls, suite, cache }: ModelTask,
  shell: Shell,
  work: (askerFor: Gate["askerFor"], execution: Execution) => Promise<T>,
): Promise<{ value: T; usage: Usage } | undefined> {
  const { budget, concurrency } = suite.settings;
  const own: Cap = typeof budget === "string" ? {} : budget;
  const cap = { ...own, calls: Math.min(calls, own.calls ?? calls) };
  const store = cache ? storeFor(suite.file) : undefined;

  return withExecution(shell, path.dirname(suite.file), async (execution) => {
    if (!(await execution.isAllowed([...permissionsOfModels(modelsIn(specs)), ...permissions]))) return undefined;
    const models = await mapModels(specs, (spec) => execution.openModel(spec, { capUsd: cap.usd }));
    for (const role of ALL_ROLES)
      if (specs.roles[role]) unsentNotices(role, specs.roles[role]).forEach(execution.notify);
    if (store) createStore(store);
    const { gate } = execution.openGate({ models, cap, concurrency, store });
    const value = await work((name) => gate.askerFor(name), execution);
    return { value, usage: execution.usage };
  }).catch((error: unknown) => {
    throw error instanceof RunInterrupted || error instanceof CallError ? new Stopped(causeOf(error)) : error;
  });
}

/** Why a task ended early, in words that do not speak of a run. */
function causeOf(error: RunInterrupted | CallError): string {
  return error.code === "user" ? "You stopped it." : error.retryMessage;
}

/** For a `catch` in a task that keeps what it has so far: why a model, the cap or the user ended a step. */
export function interruptionIn(error: unknown): string {
  if (error instanceof RunInterrupted || error instanceof CallError) return causeOf(error);
  throw error;
}
