import type { Environment } from "../settings/environment";

/** A placeholder key such as "none" is no secret, and may well appear in a reply. */
const SHORTEST_SECRET = 8;

/** The text with each secret replaced by "[key]". Endpoints and programs may quote a key back. */
export function redacted(text: string, secrets: readonly (string | undefined)[], shortest = SHORTEST_SECRET): string {
  return secrets.reduce<string>(
    (clean, secret) => (secret && secret.length >= shortest ? clean.replaceAll(secret, "[key]") : clean),
    text,
  );
}

export function secretsIn(env: Environment): (string | undefined)[] {
  return Object.entries(env).flatMap(([name, value]) => (/KEY|TOKEN|SECRET|PASSWORD/i.test(name) ? [value] : []));
}
