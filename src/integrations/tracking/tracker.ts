import { shortened } from "../../base/text/wording";
import type { Variables } from "../../providers/settings/environment";
import { variable } from "../../providers/settings/environment";
import { redacted, secretsIn } from "../../providers/shared/secrets";

export interface TrackerContext extends Variables {
  fetch: typeof fetch;
  signal: AbortSignal;
}

/**
 * The variables that go with an address: the environment, and each `.env` from the one that sets the address. Empty if
 * the variable holds another address.
 */
export function variablesAt(name: string, url: string, { env, dotEnvs = [] }: Variables): Variables {
  const bare = (address: string | undefined): string | undefined => address?.replace(/\/+$/, "");
  if (bare(variable(name, { env, dotEnvs })) !== bare(url)) return { env: {} };
  // An address in a project's `.env` must not draw a secret from the user's shell.
  return env[name]?.trim()
    ? { env, dotEnvs }
    : { env: {}, dotEnvs: dotEnvs.slice(dotEnvs.findIndex((layer) => layer[name]?.trim())) };
}

export class TrackerRefused extends Error {
  constructor(
    readonly status: number,
    said: string,
  ) {
    super(`it answered ${status}: ${shortened(said.trim(), 300)}`);
  }
}

/** Sends one HTTP request. Redirects are not followed, since a header may hold a secret. */
export async function request(
  url: string,
  init: { method: string; headers: Record<string, string>; body?: string | Uint8Array<ArrayBuffer> },
  { fetch, signal, env }: TrackerContext,
): Promise<string> {
  const response = await fetch(url, { ...init, signal, redirect: "manual" });
  const text = await response.text();
  if (response.ok) return text;
  throw new TrackerRefused(
    response.status,
    redacted(text, [...Object.values(init.headers).map((value) => value.split(" ").at(-1)), ...secretsIn(env)]),
  );
}
