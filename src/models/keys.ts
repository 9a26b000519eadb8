import { Problem } from "../base/problem";
import type { ModelSpec, Source } from "./resolve";
import { normalUrl, OPENAI_URL } from "./setting";

export interface KeySources {
  env: Record<string, string | undefined>;
  /** The key that the user stored for exactly this endpoint. With `needed`, the shell may ask for one. */
  storedKey?(baseUrl: string, needed: boolean): Promise<string | undefined>;
}

/** `OPENAI_API_KEY` was given for `OPENAI_BASE_URL`, or else for OpenAI, and goes nowhere else. */
export function environmentKey(baseUrl: string, env: KeySources["env"]): string | undefined {
  const meantFor = env.OPENAI_BASE_URL || OPENAI_URL;
  return URL.canParse(meantFor) && normalUrl(meantFor) === baseUrl ? env.OPENAI_API_KEY : undefined;
}

export async function keyFor(
  { baseUrl, apiKeyEnv }: Extract<Source, { provider: "openai" }>,
  { location }: ModelSpec,
  { env, storedKey }: KeySources,
): Promise<string | undefined> {
  const inEnvironment = (apiKeyEnv === undefined ? environmentKey(baseUrl, env) : env[apiKeyEnv])?.trim() || undefined;
  if (apiKeyEnv !== undefined && inEnvironment) return inEnvironment;
  const needed = !inEnvironment && (apiKeyEnv !== undefined || baseUrl === OPENAI_URL);
  const key = (await storedKey?.(baseUrl, needed)) ?? inEnvironment;
  if (needed && !key) {
    throw new Problem(
      `There is no key for ${baseUrl}. Set ${apiKeyEnv ?? "OPENAI_API_KEY"}, or in the editor run Burnish: Set API Key.`,
      location,
    );
  }
  return key;
}
