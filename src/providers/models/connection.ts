import { Problem } from "../../base/problem";
import { duration, shortened } from "../../base/text/wording";
import { withoutReasoning } from "../answer";
import { CallError } from "../call-error";
import type { ProviderContext } from "../context";
import type { EndpointAddress, ModelListing } from "../endpoint/endpoint";
import { PROBE_REQUEST } from "../provider";
import { adapterOf, capabilitiesOf } from "../registry";
import type { ModelSpec } from "../settings/resolve";
import { adapterFor } from "../settings/source";
import { providerRequest } from "./chat-request";
import { openModel } from "./model";

/** Calls to a provider outside any run: testing a connection, listing models and transcribing speech. */

/** `keyFor` is the endpoint that refused its key, if that is why the test failed. */
export type ConnectionResult = { model: string } & (
  | { ok: true; reply: string; ms: number }
  | { ok: false; failure: string; keyFor?: string }
);

const TEST = { maxTokens: 16, timeoutMs: 120_000 };

/** Makes one tiny call, the way a run would. A model that spends its few tokens on reasoning has still answered. */
export async function testConnection(spec: ModelSpec, context: ProviderContext): Promise<ConnectionResult> {
  const options = { context, capUsd: undefined, notify: () => undefined, providers: new Map() };
  const opened = await openModel({ ...spec, fallback: undefined }, options);
  const { name: model, provider, timeoutMs } = opened;
  const limitMs = Math.min(timeoutMs, TEST.timeoutMs);
  const timeout = AbortSignal.timeout(limitMs);
  const startedAt = performance.now();
  try {
    const request = providerRequest({ ...opened, maxTokens: TEST.maxTokens }, provider.probeRequest ?? PROBE_REQUEST);
    const reply = await provider.complete(request, AbortSignal.any([timeout, context.signal]));
    return {
      model,
      ok: true,
      reply: shortened(withoutReasoning(reply).trim(), 80),
      ms: Math.round(performance.now() - startedAt),
    };
  } catch (error) {
    if (context.signal.aborted) return { model, ok: false, failure: "The test was stopped." };
    if (timeout.aborted) return { model, ok: false, failure: `${model} gave no answer in ${duration(limitMs)}.` };
    if (!(error instanceof CallError)) throw error;
    return error.code === "output-limit"
      ? { model, ok: true, reply: "", ms: Math.round(performance.now() - startedAt) }
      : {
          model,
          ok: false,
          failure: error.message,
          keyFor: error.code === "bad-key" ? capabilitiesOf(spec.source).baseUrl : undefined,
        };
  } finally {
    await provider.close?.();
  }
}

export async function modelsAt(endpoint: EndpointAddress, context: ProviderContext): Promise<ModelListing> {
  const listing = await adapterFor({ provider: endpoint.preset }).listModels?.(endpoint, context);
  return listing ?? { failure: `${endpoint.baseUrl} gave no list of models.`, needsKey: false };
}

export async function transcribeWith(
  spec: ModelSpec,
  audio: Uint8Array<ArrayBuffer>,
  context: ProviderContext,
): Promise<string> {
  const adapter = adapterOf(spec.source);
  if (!adapter.transcribe)
    throw new Problem("Speech needs an OpenAI-compatible audio endpoint. Name a model of one as burnish.transcriber.");
  return adapter.transcribe(spec, audio, context);
}
