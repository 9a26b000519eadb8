import { Stopped } from "../base/problem";
import { Budget } from "../models/budget";
import { Cache } from "../models/cache";
import { Gate } from "../models/gate";
import { Halt } from "../models/halt";
import { closeModels, type Model, openModel } from "../models/model";
import { CallError } from "../models/provider";
import { type ModelSpec, reachesOfModels } from "../models/resolve";
import type { Reach } from "../models/source";
import { unsentNotices } from "../models/unsent";
import { ALL_ROLES, type Cap, type Role, type RunEvent, type Usage } from "../runs/events";
import { NOTHING, withCall } from "../runs/spend";
import { createStore } from "../runs/store";
import type { SuiteSettings } from "../suite/schema";
import { providerContextOf, type Shell } from "./shell";

/** A few calls that make no run. They pass the gate as any other, and leave no journal. */
export interface Errand {
  models: Partial<Record<Role, ModelSpec>>;
  /** Those of a pipeline's steps, which are the task role's from 1 on. */
  steps?: readonly ModelSpec[];
  /** The user's code that it runs. */
  reaches?: readonly Reach[];
  /** The most calls that it can need. */
  calls: number;
  /** A suite's caps hold for its errands too. */
  settings: Pick<SuiteSettings, "budget" | "concurrency">;
  /** The store whose cache it uses, if it uses one. */
  store?: string;
}

/** `undefined` if the user does not allow what the suite names. Throws `Stopped` if a model or the cap ends it. */
export async function runErrand<T>(
  { models: specs, steps = [], reaches = [], calls, settings: { budget, concurrency }, store }: Errand,
  shell: Shell,
  work: (askerFor: Gate["askerFor"]) => Promise<T>,
): Promise<{ value: T; usage: Usage } | undefined> {
  if (
    (await shell.interaction.allow?.([...reachesOfModels([...Object.values(specs), ...steps]), ...reaches])) === false
  )
    return undefined;
  const own: Cap = typeof budget === "string" ? {} : budget;
  const cap = { ...own, calls: Math.min(calls, own.calls ?? calls) };
  const tell = (message: string): void => shell.interaction.report?.({ kind: "step", message });
  let usage = NOTHING;
  const emit = (event: RunEvent): void => {
    if (event.type === "call") usage = withCall(usage, event);
    if ((event.type === "notice" || event.type === "pause") && event.message) tell(event.message);
  };

  const models: Partial<Record<Role, Model>> = {};
  const rivals: Model[] = [];
  try {
    const opening = { surroundings: providerContextOf(shell), capUsd: cap.usd, notify: tell, providers: new Map() };
    for (const role of ALL_ROLES) if (specs[role]) models[role] = await openModel(specs[role], opening);
    for (const spec of steps) rivals.push(await openModel(spec, opening));
    for (const role of ALL_ROLES) if (specs[role]) unsentNotices(role, specs[role]).forEach(tell);
    if (store) createStore(store);
    const begun = performance.now();
    const elapsedMs = (): number => Math.round(performance.now() - begun);
    const gate = new Gate({
      ...{ models, rivals, concurrency, emit, earlier: [], signal: shell.platform.signal },
      cache: store === undefined ? undefined : new Cache(store, shell.platform.defaults.cacheMegabytes),
      budget: new Budget({ cap, paid: { calls: 0, usd: 0 }, lostUsd: 0, elapsedMs, onUnconfirmed: () => undefined }),
    });
    const value = await work((role, rival) => gate.askerFor(role, rival));
    return { value, usage };
  } catch (error) {
    throw error instanceof Halt || error instanceof CallError ? new Stopped(causeOf(error)) : error;
  } finally {
    await closeModels([...Object.values(models), ...rivals]);
  }
}

/** Why a task ended early, in words that do not speak of a run. */
export function causeOf(error: Halt | CallError): string {
  return error.code === "user" ? "You stopped it." : error.retryMessage;
}
