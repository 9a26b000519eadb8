import { count } from "../../base/text/wording";
import type { Post } from "../endpoint/post";
import { inputTokensOf, type Provider, type ProviderRequest, type Reply } from "../provider";
import { chatBody, type Negotiable, parametersOf } from "./body";
import { type EndpointConnection, routeTo, secretsOf } from "./client";
import { callErrorOf, gaveUpWaiting } from "./errors";
import { describeRefusal, refusedParameter } from "./parameters";
import { allowanceIn } from "./rate-headers";
import { readReply } from "./reply";

/** Node and gateways give up on a connection that stays silent, so a model that has taken this long is streamed. */
const SLOW_MS = 30_000;
/**
 * A server that reads less than `share` of a prompt's estimated tokens has truncated the prompt. No server's context is
 * smaller than `fromTokens`, and above that size the estimate is not off by half.
 */
const TRUNCATION = { fromTokens: 1000, share: 0.55 };

interface Options {
  notify(message: string): void;
  stream: boolean | undefined;
  post?: Post;
}

/** Chat Completions. A parameter that the model refuses is dropped, and the request is sent again. */
export function openAiProvider(
  model: string,
  endpoint: EndpointConnection,
  { notify, stream, post }: Options,
): Provider {
  const chat = routeTo("/chat/completions", endpoint, model, post);
  const refused = new Set<Negotiable>();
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
    const parameters = parametersOf(request, stream ?? (slow || request.onText !== undefined), refused);
    const startedAt = performance.now();
    const body = await chatBody(model, request, parameters);
    try {
      const response = await chat(body, signal);
      onRateLimits?.(allowanceIn(response.headers));
      const reply = await readReply(response, request, secretsOf(endpoint));
      warnIfTruncated(request, reply);
      return reply;
    } catch (error) {
      slow ||= gaveUpWaiting(error);
      const parameter = refusedParameter(error, parameters);
      if (parameter === undefined) throw callErrorOf(error, endpoint, model);
      if (!refused.has(parameter)) notify(describeRefusal(model, parameter));
      refused.add(parameter);
    } finally {
      slow ||= performance.now() - startedAt > SLOW_MS;
    }
    return complete(request, signal, onRateLimits);
  };
  return { complete };
}
