import { type Location, Problem } from "../base/problem";
import type { Environment } from "./local/surroundings";
import { addressFor, PRESET_NAMES, PRESETS, type PresetName, presetAt } from "./presets";

export interface Variables {
  env: Environment;
  /** What `.env` files set, the nearest first. The environment itself goes before them all. */
  dotEnvs?: readonly Environment[];
}

export interface KeySources extends Variables {
  /** The key that the user stored for exactly this endpoint. With `needed`, the shell may ask for one. */
  storedKey?(baseUrl: string, needed: boolean): Promise<string | undefined>;
}

export function variable(name: string | undefined, { env, dotEnvs = [] }: Variables): string | undefined {
  return name === undefined ? undefined : [env, ...dotEnvs].map((layer) => layer[name]?.trim()).find(Boolean);
}

/**
 * A service's usual variable was set for that service, or for the address that was set with it, and goes nowhere else.
 * So an address in a project's `.env` cannot draw a key from the user's shell.
 */
export function environmentKey(baseUrl: string, { env, dotEnvs = [] }: Variables): string | undefined {
  const layers = [env, ...dotEnvs];
  const keyIn = (layer: Environment, at: number, name: PresetName): string | undefined => {
    const { addressVariable, keyVariables, baseUrl: usual } = PRESETS[name];
    const address = variable(addressVariable, { env, dotEnvs: dotEnvs.slice(0, at) }) ?? usual;
    if (address === undefined || !URL.canParse(address)) return undefined;
    const meantFor = addressFor(name === "openai" ? presetAt(address) : name, address);
    // An Azure key is for a resource, whose deployments each have a route of their own.
    const fits = meantFor === baseUrl.replace(/\/openai\/deployments\/[^/]+$/, "/openai/v1") || meantFor === baseUrl;
    return fits ? keyVariables.map((each) => variable(each, { env: layer })).find(Boolean) : undefined;
  };
  return layers.flatMap((layer, at) => PRESET_NAMES.map((name) => keyIn(layer, at, name))).find(Boolean);
}

/** What an HTTP header can carry. */
export const KEY_SHAPE = /^[!-~]*$/;

export async function keyFor(
  { baseUrl, apiKeyEnv }: { baseUrl: string; apiKeyEnv?: string },
  location: Location | undefined,
  sources: KeySources,
): Promise<string | undefined> {
  const inEnvironment = apiKeyEnv === undefined ? environmentKey(baseUrl, sources) : variable(apiKeyEnv, sources);
  const service = presetAt(baseUrl);
  const needed = !inEnvironment && (apiKeyEnv !== undefined || service !== undefined);
  const named = apiKeyEnv === undefined ? undefined : inEnvironment;
  const key = named ?? (await sources.storedKey?.(baseUrl, needed)) ?? inEnvironment;
  if (needed && !key) {
    const usual =
      service === "azure"
        ? "AZURE_OPENAI_API_KEY with AZURE_OPENAI_ENDPOINT"
        : service && PRESETS[service].keyVariables[0];
    throw new Problem(
      `There is no key for ${baseUrl}. Set ${apiKeyEnv ?? usual}, or in the editor run Burnish: Set API Key.`,
      location,
    );
  }
  if (key !== undefined && !KEY_SHAPE.test(key))
    throw new Problem(`The key for ${baseUrl} holds a space, a line break or an accent. Set it again.`, location);
  return key;
}

/** A placeholder such as "none" is no secret, and may well stand in a reply. */
const SHORTEST_SECRET = 8;

/** Endpoints and programs may quote a key back. */
export function redacted(text: string, secrets: readonly (string | undefined)[], shortest = SHORTEST_SECRET): string {
  return secrets.reduce<string>(
    (clean, secret) => (secret && secret.length >= shortest ? clean.replaceAll(secret, "[key]") : clean),
    text,
  );
}

export function secretsIn(env: Environment): (string | undefined)[] {
  return Object.entries(env).flatMap(([name, value]) => (/KEY|TOKEN|SECRET|PASSWORD/i.test(name) ? [value] : []));
}
