import { Problem } from "../base/problem";
import { duration, shortened } from "../base/wording";
import { withoutReasoning } from "./answer";
import { chatRequest } from "./chat-request";
import { keyFor } from "./keys";
import { type ModelSurroundings, openModel } from "./model";
import type { Listing } from "./openai/list";
import { CallError, GREETING } from "./provider";
import type { ModelSpec } from "./resolve";
import type { Served } from "./source";

/** What is asked of a model outside any run. */

export type Tested = { model: string } & (
  | { ok: true; reply: string; ms: number }
  | { ok: false; failure: string; keyFor?: string }
);

const TEST = { maxTokens: 16, timeoutMs: 120_000 };

/** Makes one tiny call, the way a run would. A model that spends its few tokens on reasoning has still answered. */
export async function testConnection(spec: ModelSpec, surroundings: ModelSurroundings): Promise<Tested> {
  const opening = { surroundings, capUsd: undefined, notify: () => undefined, providers: new Map() };
  const opened = await openModel({ ...spec, fallback: undefined }, opening);
  const { name: model, provider, timeoutMs } = opened;
  const limitMs = Math.min(timeoutMs, TEST.timeoutMs);
  const timeout = AbortSignal.timeout(limitMs);
  const begun = performance.now();
  try {
    const request = chatRequest({ ...opened, maxTokens: TEST.maxTokens }, provider.greeting ?? GREETING);
    const reply = await provider.complete(request, AbortSignal.any([timeout, surroundings.signal]));
    return {
      model,
      ok: true,
      reply: shortened(withoutReasoning(reply).trim(), 80),
      ms: Math.round(performance.now() - begun),
    };
  } catch (error) {
    if (surroundings.signal.aborted) return { model, ok: false, failure: "The test was stopped." };
    if (timeout.aborted) return { model, ok: false, failure: `${model} gave no answer in ${duration(limitMs)}.` };
    if (!(error instanceof CallError)) throw error;
    return /output limit was reached/.test(error.message)
      ? { model, ok: true, reply: "", ms: Math.round(performance.now() - begun) }
      : {
          model,
          ok: false,
          failure: error.message,
          keyFor: error.code === "bad-key" && spec.source.provider === "openai" ? spec.source.baseUrl : undefined,
        };
  } finally {
    await provider.close?.();
  }
}

export async function modelsAt(source: Served, surroundings: ModelSurroundings): Promise<Listing> {
  const key = await keyFor(source, undefined, surroundings);
  return (await import("./openai/list")).listModels({ ...source, key, fetch: surroundings.fetch });
}

const TRANSCRIPT_MS = 120_000;

export async function transcribeWith(
  { name, source, headers }: ModelSpec,
  audio: Uint8Array<ArrayBuffer>,
  surroundings: ModelSurroundings,
): Promise<string> {
  if (source.provider !== "openai")
    throw new Problem("Speech needs an OpenAI-compatible audio endpoint. Name a model of one as burnish.transcriber.");
  const endpoint = {
    ...source,
    headers,
    key: await keyFor(source, undefined, surroundings),
    fetch: surroundings.fetch,
  };
  const signal = AbortSignal.any([surroundings.signal, AbortSignal.timeout(TRANSCRIPT_MS)]);
  return (await import("./openai/transcribe")).transcribe(audio, name, endpoint, signal);
}
