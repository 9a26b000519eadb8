import type * as z from "zod";
import { asText, isObject, type JsonObject, parseJson } from "../../base/json";
import { codeOf, messageOf, rootCause } from "../../base/problem";
import { shortened } from "../../base/text/wording";
import { CallError } from "../call-error";
import type { Posted } from "../endpoint/post";
import { presetOf } from "../endpoint/presets";
import { redacted } from "../shared/secrets";
import { type EndpointConnection, hiddenInErrors } from "./connection";
import { waitAsked } from "./rate-headers";

const UNREACHABLE = /^(?:ECONNREFUSED|ENOTFOUND|EAI_AGAIN|E(?:HOST|NET)UNREACH|UND_ERR_CONNECT_TIMEOUT)$|CERT|SSL/;
const TOO_LONG =
  /context[ _](?:length|size|window)|maximum context|too (?:long|large|many tokens)|input token count.*exceeds/i;
const FILTERED = /content[ _](?:filter|management)|moderation|flagged/i;
const BAD_KEY = /API[ _]key[ _](?:not valid|invalid|expired)|valid API key/i;
const NO_CREDIT = /insufficient_quota|credit balance/i;
const NO_MODEL = /model_not_found|not a valid model|invalid model|model identifier is invalid/i;
const NEEDS_RESPONSES = /(?:use|only supported in) \/?v1\/responses|chatCompletion operation does not work/i;
const OUTPUT_LIMIT = /output limit was reached/;
const CHECK_THE_KEY = 'Check the key: "apiKeyEnv" in the suite, or Burnish: Set API Key in the editor.';
/** A large model takes minutes to load. */
const LOADING_MS = 600_000;

/** The status that each kind of error has when it comes before a stream, and not in the middle of one. */
const STATUS_OF: Record<string, number> = {
  invalid_request_error: 400,
  invalid_prompt: 400,
  context_length_exceeded: 400,
  insufficient_quota: 402,
  rate_limit_error: 429,
  rate_limit_exceeded: 429,
  overloaded_error: 529,
};

/** An error that an endpoint answered with, in any protocol. */
export class HttpError extends Error {
  constructor(
    readonly status: number,
    readonly detail: JsonObject,
    readonly headers?: Posted["headers"],
  ) {
    super(`${status} ${asText(detail.message === "" ? "status code (no body)" : detail.message || detail)}`);
    this.name = "HttpError";
  }
}

/** A reply with a status of success that is not what the protocol gives. */
export class UnreadableReply extends Error {
  constructor(
    expected: string,
    readonly body: string,
  ) {
    super(`the reply is not ${expected}`);
    this.name = "UnreadableReply";
  }
}

/** A whole reply's body. Throws the error that the body holds, or says that the reply is not what was `expected`. */
export function parsedReply<T>(text: string, schema: z.ZodType<T>, expected: string): T {
  const body = parseJson(text);
  const error = errorInBody(body);
  if (error) throw error;
  const reply = schema.safeParse(body).data;
  if (!reply) throw new UnreadableReply(expected, text);
  return reply;
}

export const STREAM_ENDED = "the stream ended before the reply did";

/** Some gateways put an error inside an HTTP 200, and any provider may put one in the middle of a stream. */
export function errorInBody(body: unknown): HttpError | undefined {
  const outer: unknown = Array.isArray(body) ? body[0] : body;
  if (!isObject(outer)) return undefined;
  const [choice] = Array.isArray(outer.choices) ? outer.choices : [];
  const inner = outer.error ?? (isObject(choice) ? choice.error : undefined);
  if (!inner) return undefined;
  // Anthropic's SDK keeps the whole body, which has the error inside.
  if (isObject(inner) && isObject(inner.error)) return errorInBody(inner);
  const error = isObject(inner) ? inner : { message: inner };
  const code = Number(error.code);
  const named = STATUS_OF[String(error.code)] ?? STATUS_OF[String(error.type)];
  return new HttpError(code >= 400 && code < 600 ? code : (named ?? 502), error);
}

/** Classifies an endpoint's or the network's error by what can be done about it. */
export function callErrorOf(thrown: unknown, endpoint: EndpointConnection, model: string): CallError {
  const { baseUrl } = endpoint;
  const cause = rootCause(thrown);
  if (cause instanceof CallError) return cause;
  const shown = (text: string): string =>
    shortened(redacted(text, hiddenInErrors(endpoint), 3).trim(), 400).replace(/\.?$/, ".");
  // An SDK throws an error of its own for one in a stream, and keeps that in `error`.
  const error = thrown instanceof HttpError ? thrown : errorInBody(thrown);
  if (error) return ofStatus(error, `${baseUrl} answered ${shown(error.message)}`, model, endpoint);
  if (UNREACHABLE.test(codeOf(cause) ?? "") || messageOf(cause) === "bad port") {
    return new CallError(
      "unreachable",
      `Cannot reach ${baseUrl} (${codeOf(cause) ?? messageOf(cause)}). Check the address and that the server is running.`,
    );
  }
  // A secret is taken out before the body is cut short, or its start would stay.
  const start =
    cause instanceof UnreadableReply ? `: ${redacted(cause.body, hiddenInErrors(endpoint)).slice(0, 120)}` : "";
  return new CallError("transient", `The call to ${baseUrl} broke: ${shown(messageOf(cause) + start)}`, { lost: true });
}

function ofStatus(error: HttpError, said: string, model: string, endpoint: EndpointConnection): CallError {
  const { status, detail } = error;
  const words = `${detail.code} ${detail.type} ${error.message}`;
  if (needsResponses(error))
    return new CallError("fatal", `${said} Set "api: responses" on the model.`, { code: "needs-responses" });
  if ((status === 400 || status === 403) && FILTERED.test(words)) return new CallError("request", said);
  if (status === 401 || status === 403 || BAD_KEY.test(words)) return refusedCredentials(said, endpoint);
  if (status === 402 || NO_CREDIT.test(words))
    return new CallError("fatal", `${said} The account is out of credit (insufficient_quota).`, { remedy: "Add some" });
  const lacksRoute = status === 404 || status === 405 || status === 501;
  if (lacksRoute || NO_MODEL.test(words)) {
    const fix = `Check the model's name, "${model}", and the address, which usually ends in /v1.`;
    return new CallError("fatal", `${said} ${fix}`, { code: lacksRoute ? "not-found" : undefined });
  }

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

function refusedCredentials(said: string, { preset, key, renewKey }: EndpointConnection): CallError {
  const { cloud, takesEntra } = presetOf(preset);
  if (renewKey || (cloud && !key))
    return new CallError("fatal", `${said} Check that the account you are signed in to may call this model.`);
  const expires = takesEntra && key?.startsWith("eyJ");
  const fix = expires
    ? 'The token may have expired. With "auth: entra" on the model, tokens are renewed.'
    : CHECK_THE_KEY;
  return new CallError("fatal", `${said} ${fix}`, { code: "bad-key" });
}

/** Whether Chat Completions refuses a model, or tools with it, that Responses takes. */
export function needsResponses({ status, message }: HttpError): boolean {
  return (status === 400 || status === 404) && NEEDS_RESPONSES.test(message);
}

function isGatewayTimeout(error: unknown): boolean {
  return error instanceof HttpError && (error.status === 504 || error.status === 524);
}

/** Whether a gateway, or Node itself, gave up on a connection that stayed silent. */
export function gaveUpWaiting(error: unknown): boolean {
  return isGatewayTimeout(error) || /^UND_ERR_(?:HEADERS|BODY)_TIMEOUT$/.test(codeOf(rootCause(error)) ?? "");
}
