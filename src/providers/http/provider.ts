import { count } from "../../base/text/wording";
import { CallError } from "../call-error";
import { estimatedReply, inputTokensOf, type Provider, type ProviderRequest, type Reply } from "../provider";
import { packedBody } from "../shared/packed-body";
import { replayedBody } from "../shared/recorded";
import { redacted } from "../shared/secrets";
import { type EndpointConnection, secretsOf } from "./connection";
import { callErrorOf, gaveUpWaiting } from "./errors";
import { mergedWith } from "./native-settings";
import { describeRefusal, Negotiation } from "./negotiation";
import type { BodyOptions, BodySender, BodyWriter, ReceivedReply, WireBody } from "./protocol";
import { allowanceIn } from "./rate-headers";
import { withOwnToolNames, withSendableToolNames } from "./tool-names";

/** Node and gateways give up on a connection that stays silent, so a model that has taken this long is streamed. */
const SLOW_MS = 30_000;
/**
 * A server that reads less than `share` of a prompt's estimated tokens has truncated the prompt. No server's context is
 * smaller than `fromTokens`, and above that size the estimate is not off by half.
 */
const TRUNCATION = { fromTokens: 1000, share: 0.55 };

/** The last word of a text, if no space has followed it yet. */
const UNFINISHED = /(?<![!-~])[!-~]+$/;

interface Options {
  write: BodyWriter;
  send: BodySender;
  notify(message: string): void;
  stream: boolean | undefined;
}

/** A model behind any HTTP protocol. A parameter that the model refuses is dropped, and the request is sent again. */
export function httpProvider(model: string, endpoint: EndpointConnection, options: Options): Provider {
  const { write, send, notify, stream } = options;
  const refused = new Set<string>();
  let slow = false;
  let warned = false;

  function warnIfTruncated(request: ProviderRequest, { inputTokens }: Reply): void {
    const sent = inputTokensOf(request);
    if (warned || sent < TRUNCATION.fromTokens || inputTokens === 0 || inputTokens > sent * TRUNCATION.share) return;
    warned = true;
    notify(
      `${model} read ${count(inputTokens, "token")} of a prompt of about ${count(sent, "token")}, so the server may be cutting prompts short. Raise its context size: for Ollama, OLLAMA_CONTEXT_LENGTH.`,
    );
  }

  const complete: Provider["complete"] = async (request, signal, onRateLimits) => {
    const negotiation = new Negotiation(refused);
    const wanted = stream ?? (slow || request.onText !== undefined);
    const { body, streams } = await bodyFor(write, request, { model, endpoint, negotiation, streams: wanted });
    // The word that is still being written could be the start of a secret.
    const onText = (soFar: string): void => {
      const secrets = secretsOf(endpoint);
      request.onText?.(redacted(secrets.length > 0 ? soFar.replace(UNFINISHED, "") : soFar, secrets, 16));
    };
    const startedAt = performance.now();
    let wire: string | undefined;
    try {
      const received = await send(body, {
        streams,
        signal,
        onText,
        onHeaders: (headers) => onRateLimits?.(allowanceIn(headers)),
        onBody:
          request.relayed &&
          ((text) => {
            wire = packedBody(redacted(text, secretsOf(endpoint), 16));
          }),
      });
      const reply = replyOf(received, request, secretsOf(endpoint));
      warnIfTruncated(request, reply);
      return wire === undefined ? reply : { ...reply, body: wire };
    } catch (error) {
      slow ||= gaveUpWaiting(error);
      const parameter = negotiation.refusedBy(error);
      if (parameter === undefined) throw callErrorOf(error, endpoint, model);
      const notice = refused.has(parameter.name) ? undefined : describeRefusal(model, parameter);
      if (notice) notify(notice);
      refused.add(parameter.name);
    } finally {
      slow ||= performance.now() - startedAt > SLOW_MS;
    }
    return complete(request, signal, onRateLimits);
  };
  return { complete };
}

/** The body of one try, and whether its reply is to be streamed. A `stream` in the model's `extra` decides that. */
export async function bodyFor(
  write: BodyWriter,
  request: ProviderRequest,
  options: BodyOptions,
): Promise<{ body: WireBody; streams: boolean }> {
  const { extra = {} } = request.settings ?? {};
  const { negotiation, model } = options;
  if (request.recorded) {
    const body = mergedWith(replayedBody(request.recorded, model, request), extra);
    return { body, streams: body.stream === true };
  }
  const streams = "stream" in extra ? extra.stream === true : options.streams && !negotiation.hasRefused("stream");
  const body = await write(withSendableToolNames(request), { ...options, streams });
  if (streams && !("stream" in extra)) negotiation.offer("stream", true);
  return { body, streams };
}

function replyOf({ text, calls, end, usage }: ReceivedReply, request: ProviderRequest, secrets: string[]): Reply {
  if (end === "filtered" && text === "")
    throw new CallError("request", "The provider's content filter withheld the reply.", { lost: true });
  const estimate = estimatedReply(request, redacted(text, secrets, 16), end === "limit");
  const inputTokens = usage.inputTokens ?? estimate.inputTokens;
  const cachedTokens = Math.min(inputTokens, usage.cachedTokens ?? 0);
  return {
    ...estimate,
    ...(calls.length > 0 && { calls: withOwnToolNames(calls, request) }),
    inputTokens,
    outputTokens: usage.outputTokens ?? estimate.outputTokens,
    cachedTokens: cachedTokens || undefined,
    cacheWriteTokens: Math.min(inputTokens - cachedTokens, usage.cacheWriteTokens ?? 0) || undefined,
    reasoningTokens: usage.reasoningTokens || undefined,
    usd: usage.usd ?? undefined,
  };
}
