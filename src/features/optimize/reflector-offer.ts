import { unlessBroken } from "../../base/problem";
import { providerContextOf, type Shell } from "../../engine/execution/shell";
import { forecast } from "../../jobs/forecast";
import { splitOf } from "../../jobs/split";
import { modelsAt } from "../../providers/models/connection";
import { factsOf } from "../../providers/models/facts";
import { strongestOf } from "../../providers/models/strength";
import { defined } from "../../providers/settings/request-settings";
import { type ModelSpec, permissionsOfModels, resolveModel } from "../../providers/settings/resolve";
import type { ModelSetting } from "../../providers/settings/schema";
import type { Suite } from "../../suite/suite";
import { DIAGNOSES } from "./estimate";

export interface ReflectorOffer {
  /** The task model, which is the reflector unless the user picks another. */
  current: string;
  /** How many calls a search usually makes to the reflector. */
  calls: number;
  /** The strongest model at the task model's endpoint, if it is stronger. `usd` is for all its calls, where known. */
  stronger?: { setting: ModelSetting & { name: string }; usd: number | undefined };
}

/** `undefined` if the suite or the user's settings already name a reflector. Lists models, and calls none. */
export async function reflectorOfferFor(suite: Suite, shell: Shell): Promise<ReflectorOffer | undefined> {
  const { platform, interaction } = shell;
  if (suite.settings.reflector !== undefined || platform.defaults.roles?.reflector !== undefined) return undefined;
  const task = resolveModel("task", suite.models, platform.defaults, platform);
  const offer = { current: task.name, calls: DIAGNOSES };
  const { source } = task;
  if (!("baseUrl" in source) || (await interaction.allow?.(permissionsOfModels([task]))) === false) return offer;
  // The run asks for a missing key, and reports an endpoint that does not answer.
  const storedKey = async (baseUrl: string) => platform.storedKey?.(baseUrl, false);
  const listing = await modelsAt(source, { ...providerContextOf(shell), storedKey }).catch(unlessBroken);
  const name = listing && "names" in listing ? strongestOf(listing.names, task.name) : undefined;
  if (name === undefined) return offer;

  const resolved = (reflector: ModelSetting): ModelSpec =>
    resolveModel(
      "reflector",
      { ...suite.models, roles: { ...suite.models.roles, reflector } },
      platform.defaults,
      platform,
    );
  const { preset: provider, baseUrl, apiKeyEnv, apiVersion } = source;
  const isAtDefaultEndpoint = JSON.stringify(resolved({ name }).source) === JSON.stringify(source);
  const setting = isAtDefaultEndpoint ? { name } : { ...defined({ provider, baseUrl, apiKeyEnv, apiVersion }), name };
  const roles = { task: await factsOf(task, undefined), reflector: await factsOf(resolved(setting), undefined) };
  const { train, validation } = splitOf(suite);
  const { usdToRead } = forecast(
    { suite, models: { roles, extraTaskModels: [], steps: [] }, variations: undefined },
    0,
  );
  const usd = roles.reflector.price && DIAGNOSES * usdToRead(train.length + validation.length);
  return { ...offer, stronger: { setting, usd } };
}
