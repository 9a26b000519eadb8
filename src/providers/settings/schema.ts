import * as z from "zod";
import { keys } from "../../base/schema";
import { PROVIDER_KEYS, PROVIDERS } from "../registry";
import { OPTION_KEYS } from "./options";

const text = z.string().min(1);

/** The keys that say where a model is. */
const placeKeys = {
  provider: z
    .enum(PROVIDERS)
    .optional()
    .describe("Who runs the model. The default is your own endpoint, or else the model's maker."),
  ...PROVIDER_KEYS,
};
export const PLACE_KEYS = Object.keys(placeKeys) as (keyof typeof placeKeys)[];

const plainKeys = {
  name: text.optional().describe('The model\'s name, PROVIDER:NAME, a profile, or "local" for the embedded model.'),
  ...placeKeys,
  ...OPTION_KEYS,
};

const byName = text.transform((name): { name?: string } => ({ name }));
const plain = keys(plainKeys);
const withFallback = keys({
  ...plainKeys,
  fallback: z
    .union([byName, plain])
    .optional()
    .describe("The model that takes over if this one stops answering. The task model cannot have one."),
});

/** A model as the user writes it. `resolveModel` fills in what is left out. */
export type ModelSetting = z.infer<typeof plain> & { fallback?: z.infer<typeof plain> };

export const modelSchema = z.union([text.transform((name): ModelSetting => ({ name })), withFallback]);
export const profilesSchema = z.record(z.string(), modelSchema);

/** Whether the setting says where its model is. */
export function isPlaced(setting: ModelSetting): boolean {
  return PLACE_KEYS.some((key) => setting[key] !== undefined);
}

/** The setting without the keys that say where its model is. */
export function withoutPlace(setting: ModelSetting): ModelSetting {
  const rest = { ...setting };
  for (const key of PLACE_KEYS) delete rest[key];
  return rest;
}
