import type { ModelOptions } from "./options";

const CREDENTIAL = /auth|key|token|secret|password|cookie|signature/i;

type Headers = ModelOptions["headers"];

export function lowerCased(headers: Headers = {}): Record<string, string> {
  return Object.fromEntries(Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]));
}

/** The headers that may go to another endpoint. A credential, like a key, was given for one endpoint only. */
export function withoutCredentials(headers: Headers): Headers {
  return headers && Object.fromEntries(Object.entries(headers).filter(([name]) => !CREDENTIAL.test(name)));
}

/** The secrets among the headers' values, without a scheme such as `Bearer`. */
export function credentialsIn(headers: Headers = {}): string[] {
  return Object.entries(headers).flatMap(([name, value]) => (CREDENTIAL.test(name) ? value.replace(/^\w+ /, "") : []));
}
