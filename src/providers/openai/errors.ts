import { APIError } from "openai";
import { isObject } from "../../base/json";
import { codeOf, messageOf, rootCause } from "../../base/problem";
import { shortened } from "../../base/text/wording";
import { CallError } from "../call-error";
import { redacted } from "../shared/secrets";
import { type EndpointConnection, hiddenInErrors } from "./client";
import { waitAsked } from "./rate-headers";

const UNREACHABLE = /^(?:ECONNREFUSED|ENOTFOUND|EAI_AGAIN|E(?:HOST|NET)UNREACH|UND_ERR_CONNECT_TIMEOUT)$|CERT|SSL/;
const TOO_LONG = /context[ _](?:length|size|window)|maximum context|too (?:long|large|many tokens)/i;
const FILTERED = /content[ _](?:filter|management)|moderation|flagged/i;
const BAD_KEY = /API[ _]key[ _](?:not valid|invalid|expired)|valid API key/i;
const NO_CREDIT = /insufficient_quota|credit balance/i;
const NO_MODEL = /model_not_found|not a valid model|invalid model/i;
const OUTPUT_LIMIT = /output limit was reached/;
const CHECK_THE_KEY = 'Check the key: "apiKeyEnv" in the suite, or Burnish: Set API Key in the editor.';
/** A large model takes minutes to load. */
const LOADING_MS = 600_000;

/** Some gateways put an error inside an HTTP 200, or in the middle of a stream. */
export function errorInBody(body: unknown): Error | undefined {
  const outer: unknown = Array.isArray(body) ? body[0] : body;
  if (!isObject(outer)) return undefined;
  const [choice] = Array.isArray(outer.choices) ? outer.choices : [];
  const inner = outer.error ?? (isObject(choice) ? choice.error : undefined);
  if (!inner) return undefined;
  const error = isObject(inner) ? inner : { message: inner };
  const code = Number(error.code);
  return new APIError(code >= 400 && code < 600 ? code : 502, error, undefined, undefined);
}

/** Classifies an endpoint's or the network's error by what can be done about it. */
export function callErrorOf(thrown: unknown, endpoint: EndpointConnection, model: string): CallError {
  const { baseUrl } = endpoint;
  const cause = rootCause(thrown);
  if (cause instanceof CallError) return cause;
  const shown = (text: string): string =>
    shortened(redacted(text, hiddenInErrors(endpoint), 3).trim(), 400).replace(/\.?$/, ".");
  const error = thrown instanceof APIError && thrown.status === undefined ? errorInBody(thrown) : thrown;
  if (error instanceof APIError && error.status !== undefined)
    return ofStatus(error, error.status, `${baseUrl} answered ${shown(error.message)}`, model);
  if (UNREACHABLE.test(codeOf(cause) ?? "") || messageOf(cause) === "bad port") {
    return new CallError(
      "unreachable",
      `Cannot reach ${baseUrl} (${codeOf(cause) ?? messageOf(cause)}). Check the address and that the server is running.`,
    );
  }
  return new CallError("transient", `The call to ${baseUrl} broke: ${shown(messageOf(cause))}`, { lost: true });
}

function ofStatus(error: APIError, status: number, said: string, model: string): CallError {
  const words = `${error.code} ${error.type} ${error.message}`;
  const fatal = (fix: string): CallError => new CallError("fatal", `${said} ${fix}`);
  if ((status === 400 || status === 403) && FILTERED.test(words)) return new CallError("request", said);
  if (status === 401 || status === 403 || BAD_KEY.test(words))
    return new CallError("fatal", `${said} ${CHECK_THE_KEY}`, { code: "bad-key" });
  if (status === 402 || NO_CREDIT.test(words))
    return new CallError("fatal", `${said} The account is out of credit (insufficient_quota).`, { remedy: "Add some" });
  if (status === 404 || status === 405 || NO_MODEL.test(words))
    return fatal(`Check the model's name, "${model}", and the address, which usually ends in /v1.`);

  const waitMs = waitAsked(error.headers, error.message);
  // One request can be larger than a minute's whole allowance, and no wait helps that.
  if (status === 429 && !/request too large/i.test(words)) return new CallError("limited", said, { waitMs });
  if (status === 503 && /loading/i.test(words)) return new CallError("unreachable", said, { waitMs: LOADING_MS });
  if (status === 503 || status === 529) return new CallError("transient", said, { waitMs, busy: true });
  if (status === 413 || TOO_LONG.test(words)) return new CallError("too-long", said);
  // A gateway may pass this error on under a status of its own.
  const code = OUTPUT_LIMIT.test(words) ? "output-limit" : undefined;
  if (status === 408 || status === 409 || status >= 500)
    return new CallError("transient", said, { code, waitMs, lost: isGatewayTimeout(error) });
  return new CallError("request", said, { code });
}

function isGatewayTimeout(error: unknown): boolean {
  return error instanceof APIError && (error.status === 504 || error.status === 524);
}

/** Whether a gateway, or Node itself, gave up on a connection that stayed silent. */
export function gaveUpWaiting(error: unknown): boolean {
  return isGatewayTimeout(error) || /^UND_ERR_(?:HEADERS|BODY)_TIMEOUT$/.test(codeOf(rootCause(error)) ?? "");
}
