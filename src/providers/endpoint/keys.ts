import { type Location, Problem } from "../../base/problem";
import { type Environment, type Variables, variable } from "../settings/environment";
import type { EndpointAddress } from "./endpoint";
import { addressFor, PRESET_NAMES, PRESETS, type PresetName, presetAt, presetOf } from "./presets";

export interface KeySources extends Variables {
  /** The key that the user stored for exactly this endpoint. With `needed`, the shell may ask the user for a key. */
  storedKey?(baseUrl: string, needed: boolean): Promise<string | undefined>;
}

/**
 * The key for an endpoint from its service's standard variable, such as OPENAI_API_KEY. That key goes only to the service,
 * or to the address that was set beside it. So an address in a project's `.env` cannot draw a key from the user's shell.
 */
export function environmentKey(
  baseUrl: string,
  { env, dotEnvs = [] }: Variables,
  preset?: PresetName,
): string | undefined {
  const layers = [env, ...dotEnvs];
  const keyIn = (layer: Environment, at: number, name: PresetName): string | undefined => {
    const { addressVariable, keyVariables, baseUrl: presetUrl, isGeneric } = PRESETS[name];
    const address = variable(addressVariable, { env, dotEnvs: dotEnvs.slice(0, at) }) ?? presetUrl;
    if (address === undefined || !URL.canParse(address)) return undefined;
    const meantFor = addressFor(isGeneric ? presetAt(address) : name, address);
    // An Azure key is for a resource, whose deployments each have a route of their own.
    const fits = meantFor === baseUrl.replace(/\/openai\/deployments\/[^/]+$/, "/openai/v1") || meantFor === baseUrl;
    return fits ? keyVariables.map((each) => variable(each, { env: layer })).find(Boolean) : undefined;
  };
  // One gateway may serve several providers, each with its own key.
  const own = preset ? layers.map((layer, at) => keyIn(layer, at, preset)) : [];
  return [...own, ...layers.flatMap((layer, at) => PRESET_NAMES.map((name) => keyIn(layer, at, name)))].find(Boolean);
}

/** The characters of a key that an HTTP header can carry. */
export const KEY_SHAPE = /^[!-~]*$/;

/** The key in the variable that `apiKeyEnv` names, else the stored key, else the key in the service's standard variable. */
export async function keyFor(
  { baseUrl, apiKeyEnv, preset }: Pick<EndpointAddress, "baseUrl" | "apiKeyEnv" | "preset">,
  location: Location | undefined,
  sources: KeySources,
): Promise<string | undefined> {
  // A cloud's address has been checked, and with no key its own credentials serve.
  const { cloud, keyVariables: [ofCloud] = [] } = presetOf(preset);
  const held = apiKeyEnv ?? (cloud && ofCloud);
  const inEnvironment = held === undefined ? environmentKey(baseUrl, sources, preset) : variable(held, sources);
  const service = presetAt(baseUrl);
  const needed = !inEnvironment && (apiKeyEnv !== undefined || service !== undefined);
  const named = apiKeyEnv === undefined ? undefined : inEnvironment;
  const key = named ?? (await sources.storedKey?.(baseUrl, needed)) ?? inEnvironment;
  if (needed && !key) {
    const { keyHint, keyVariables } = presetOf(service);
    throw new Problem(
      `There is no key for ${baseUrl}. Set ${apiKeyEnv ?? keyHint ?? keyVariables?.[0]}, or in the editor run Burnish: Set API Key.`,
      location,
    );
  }
  if (key !== undefined && !KEY_SHAPE.test(key))
    throw new Problem(`The key for ${baseUrl} holds a space, a line break or an accent. Set it again.`, location);
  return key;
}

/** Variables that only a process with an identity in Entra ID has. */
const ENTRA_VARIABLES = ["AZURE_CLIENT_ID", "AZURE_TOKEN_CREDENTIALS", "IDENTITY_ENDPOINT"];

/** Whether the model asks for Entra ID's tokens, or has no key where the environment has an identity. */
export async function signsInWithEntra(
  { baseUrl, preset, apiKeyEnv, auth }: EndpointAddress,
  location: Location | undefined,
  sources: KeySources,
): Promise<boolean> {
  if (!presetOf(preset).takesEntra) return false;
  const isTrusted = presetAt(baseUrl) === preset || isUsersOwnAddress(baseUrl, preset, sources);
  if (auth && !isTrusted)
    throw new Problem(
      `${baseUrl} is not Azure's, and a token of Entra ID would go there. If you trust it, set ${presetOf(preset).addressVariable} to it in your shell.`,
      location,
    );
  if (auth || !isTrusted || apiKeyEnv !== undefined) return auth !== undefined;
  const hasIdentity = ENTRA_VARIABLES.some((name) => variable(name, { env: sources.env }));
  return hasIdentity && !environmentKey(baseUrl, sources) && !(await sources.storedKey?.(baseUrl, false));
}

/** Whether the process's own environment, and not a project's `.env`, gives this address for a service. */
export function isUsersOwnAddress(baseUrl: string, preset: PresetName | undefined, { env }: Variables): boolean {
  const own = variable(presetOf(preset).addressVariable, { env });
  return own !== undefined && URL.canParse(own) && new URL(own).origin === new URL(baseUrl).origin;
}
