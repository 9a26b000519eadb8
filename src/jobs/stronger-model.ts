import type { Json } from "../base/json";
import { unlessBroken } from "../base/problem";
import { providerContextOf, type Shell } from "../engine/execution/shell";
import { modelsAt } from "../providers/models/connection";
import { strongestOf } from "../providers/models/strength";
import { defined } from "../providers/settings/request-settings";
import { type ModelConfig, type ModelSpec, permissionsOfModels, resolveModel } from "../providers/settings/resolve";
import type { ModelSetting } from "../providers/settings/schema";

export interface ModelBeside {
  /** As a suite would name it. */
  setting: ModelSetting & { name: string };
  spec: ModelSpec;
}

/** The other models at the task model's endpoint, and the strongest if it is stronger. Lists models, and calls none. */
export async function modelsBesideTask(
  models: ModelConfig,
  shell: Shell,
): Promise<{ task: ModelSpec; stronger?: ModelBeside; others: () => ModelBeside[] }> {
  const { platform, interaction } = shell;
  const task = resolveModel("task", models, platform.defaults, platform);
  const { source } = task;
  if (!("baseUrl" in source) || (await interaction.allow?.(permissionsOfModels([task]))) === false)
    return { task, others: () => [] };
  // The run asks for a missing key, and reports an endpoint that does not answer.
  const storedKey = async (baseUrl: string) => platform.storedKey?.(baseUrl, false);
  const listing = await modelsAt(source, { ...providerContextOf(shell), storedKey }).catch(unlessBroken);
  const names = listing && "names" in listing ? listing.names : [];

  const resolved = (reflector: ModelSetting): ModelSpec =>
    resolveModel("reflector", { ...models, roles: { ...models.roles, reflector } }, platform.defaults, platform);
  const beside = (name: string): ModelBeside => {
    const { preset: provider, baseUrl, apiKeyEnv, apiVersion } = source;
    const isAtDefaultEndpoint = JSON.stringify(resolved({ name }).source) === JSON.stringify(source);
    const setting = isAtDefaultEndpoint ? { name } : { ...defined({ provider, baseUrl, apiKeyEnv, apiVersion }), name };
    return { setting, spec: resolved(setting) };
  };
  const strongest = strongestOf(names, task.name);
  return {
    task,
    stronger: strongest === undefined ? undefined : beside(strongest),
    others: () => names.filter((name) => name !== task.name && name !== strongest).map(beside),
  };
}

/** A model as a suite's key takes it. */
export function writtenModel(setting: ModelSetting): Json | undefined {
  return Object.keys(setting).join() === "name" ? setting.name : JSON.parse(JSON.stringify(setting));
}
