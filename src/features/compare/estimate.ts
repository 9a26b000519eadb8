import { sum } from "../../base/lists";
import { forecast } from "../../jobs/forecast";
import type { PlanInput } from "../../jobs/job";
import type { Plan } from "../../runs/events";

/** What it takes to score `runs` cases on each task model. */
export function estimateOnEachModel(input: PlanInput, runs: number): Plan["estimate"] {
  const { models } = input;
  const forecasts = [models.roles.task, ...models.extraTaskModels].map((task) =>
    forecast({ ...input, models: { ...models, roles: { ...models.roles, task } } }, 0),
  );
  const priced = forecasts.flatMap(({ usdPerCase }) => usdPerCase ?? []);
  return {
    calls: runs * sum(forecasts.map(({ callsPerCase }) => callsPerCase)),
    usd: priced.length === forecasts.length ? runs * sum(priced) : null,
    minutes: sum(forecasts.map(({ callsPerCase, msPerCall }) => runs * callsPerCase * msPerCall)) / 60_000,
  };
}
