import type { Shell } from "../../engine/execution/shell";
import { forecast } from "../../jobs/forecast";
import { splitOf } from "../../jobs/split";
import { modelsBesideTask } from "../../jobs/stronger-model";
import { factsOf } from "../../providers/models/facts";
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
  if (suite.settings.reflector !== undefined || shell.platform.defaults.roles?.reflector !== undefined)
    return undefined;
  const { task, stronger } = await modelsBesideTask(suite.models, shell);
  const offer = { current: task.name, calls: DIAGNOSES };
  if (!stronger) return offer;
  const { setting, spec } = stronger;
  const roles = { task: await factsOf(task, undefined), reflector: await factsOf(spec, undefined) };
  const { train, validation } = splitOf(suite);
  const { usdToRead } = forecast(
    { suite, models: { roles, extraTaskModels: [], steps: [] }, variations: undefined },
    0,
  );
  const usd = roles.reflector.price && DIAGNOSES * usdToRead(train.length + validation.length);
  return { ...offer, stronger: { setting, usd } };
}
