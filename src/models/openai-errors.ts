import { APIError } from "openai";
import { isObject } from "../base/json";
import { codeOf, messageOf, rootCause } from "../base/problem";
import { shortened } from "../base/wording";
import { CallError } from "./provider";

const UNREACHABLE = /^(?:ECONNREFUSED|ENOTFOUND|EAI_AGAIN|E(?:HOST|NET)UNREACH|UND_ERR_CONNECT_TIMEOUT)$|CERT|SSL/;
const TOO_LONG = /context[ _](?:length|size|window)|maximum context|too (?:long|large|many tokens)/i;

/** The parameter that a 400 objects to, if it is one that we sent and can do without. */
export function refusedParameter(error: unknown, sent: readonly string[]): string | undefined {
  if (!(error instanceof APIError) || error.status !== 400) return undefined;
  if (!/unsupported|not support|deprecated|only the default/i.test(`${error.code} ${error.message}`)) return undefined;
  return ["max_tokens", "temperature", "top_p"].find(
    (name) => sent.includes(name) && (error.param === name || error.message.includes(name)),
  );
}

/** Some gateways put an error inside an HTTP 200. */
export function errorInBody(body: unknown): Error {
  if (isObject(body) && isObject(body.error)) {
    return new APIError(typeof body.error.code === "number" ? body.error.code : 502, body.error, undefined, undefined);
  }
  return new Error(`the reply is not a chat completion: ${shortened(JSON.stringify(body) ?? "", 120)}`);
}

/** Sorts what went wrong by what can be done about it. */
export function callErrorOf(error: unknown, baseUrl: string, model: string): CallError {
  if (!(error instanceof APIError) || error.status === undefined) {
    const cause = rootCause(error);
    return UNREACHABLE.test(codeOf(cause) ?? "") || messageOf(cause) === "bad port"
      ? new CallError(
          "unreachable",
          `Cannot reach ${baseUrl} (${codeOf(cause) ?? messageOf(cause)}). Check the address and that the server is running.`,
        )
      : new CallError("transient", `The call to ${baseUrl} broke: ${messageOf(cause)}.`);
  }
  const { status, headers } = error;
  const said = `${baseUrl} answered ${shortened(error.message.trim(), 400).replace(/\.?$/, ".")}`;
  if (status === 401 || status === 403) {
    return new CallError(
      "fatal",
      `${said} Check the key: "apiKeyEnv" in the suite, or Burnish: Set API Key in the editor.`,
    );
  }
  if (status === 402 || error.code === "insufficient_quota" || error.type === "insufficient_quota") {
    return new CallError("fatal", `${said} The account is out of credit (insufficient_quota). Add some, then resume.`);
  }
  if (status === 404 || status === 405) {
    return new CallError(
      "fatal",
      `${said} Check the model's name, "${model}", and the address, which usually ends in /v1.`,
    );
  }
  if (status === 429)
    return new CallError("unreachable", `${said} Lower "concurrency", then resume.`, waitAsked(headers) ?? 0);
  if (status === 408 || status === 409 || status >= 500) return new CallError("transient", said, waitAsked(headers));
  return new CallError(
    status === 413 || TOO_LONG.test(`${error.code} ${error.message}`) ? "too-long" : "request",
    said,
  );
}

function waitAsked(headers: Headers | undefined): number | undefined {
  const after = headers?.get("retry-after") ?? "";
  const waits = [
    Number.parseFloat(headers?.get("retry-after-ms") ?? ""),
    Number.parseFloat(after) * 1000,
    Date.parse(after) - Date.now(),
  ];
  return waits.find((wait) => wait >= 0);
}
