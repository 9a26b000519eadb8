import type { ChatRequest, ProviderRequest } from "../provider";
import type { RequestSettings } from "../settings/options";
import { withLimit } from "../settings/reply-limit";
import type { ModelFacts } from "./facts";

/** Adds the model's settings to a request. Runs, workers and previews all make their requests here. */
export function providerRequest(model: ModelFacts, request: ChatRequest): ProviderRequest {
  const { temperature = model.temperature, topP = model.topP } = request.parameters ?? {};
  const { limit } = request;
  const maxTokens = limit === undefined ? model.maxTokens : Math.min(limit, model.maxTokens ?? limit);
  return {
    ...request,
    temperature: model.takesNoTemperature ? undefined : (temperature ?? undefined),
    topP,
    maxTokens,
    settings: request.probe ? forProbe(model.settings, maxTokens) : model.settings,
  };
}

/** OpenAI refuses JSON mode for a message that does not mention JSON, and a probe's message does not. */
function forProbe(settings: RequestSettings = {}, limit: number | undefined): RequestSettings {
  const { response_format, ...extra } = settings.extra ?? {};
  return { ...settings, responseFormat: undefined, extra: limit === undefined ? extra : withLimit(extra, limit) };
}
