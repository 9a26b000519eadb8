import { CallError } from "../call-error";
import { presetOf } from "../endpoint/presets";
import type { Provider } from "../provider";
import { adapterOf, inProtocol, type Source } from "../registry";
import { API_LABELS, type Api } from "../settings/options";
import type { ModelSpec } from "../settings/resolve";

/**
 * Where Burnish chose a model's protocol, the endpoint has the last word. A gateway may lack the route of the model's
 * own protocol, and Chat Completions may refuse a model that Burnish does not know yet. A model that names its `api`
 * gets the error instead.
 */
export function switchingProtocol(
  first: Provider,
  { name, source, api: named }: ModelSpec,
  open: (source: Source) => Promise<Provider>,
  notify: (message: string) => void,
): Provider {
  const { api } = adapterOf(source);
  if (api === undefined || named !== undefined || !("baseUrl" in source)) return first;
  const other: Api = api === "chat" ? "responses" : "chat";
  const { baseUrl: official, apis } = presetOf(source.preset);
  // The service's own address has the route, so there a 404 is about the model.
  if (apis?.includes(other) === false || (other === "chat" && source.baseUrl === official)) return first;
  const sign = other === "chat" ? "not-found" : "needs-responses";
  let second: Promise<Provider> | undefined;
  let settled: Provider | undefined;
  return {
    async complete(...given) {
      if (settled) return settled.complete(...given);
      try {
        const reply = await first.complete(...given);
        // A route that has answered is there. Chat Completions may yet refuse a request with tools.
        if (other === "chat") settled ??= first;
        return reply;
      } catch (error) {
        if (!(error instanceof CallError && error.code === sign)) throw error;
      }
      second ??= open(inProtocol(source, other));
      const provider = await second;
      const reply = await provider.complete(...given);
      if (settled !== provider)
        notify(
          `${source.baseUrl} does not take ${name} in ${API_LABELS[api]}, so it is called in ${API_LABELS[other]}. Set "api: ${other}" on the model to start there.`,
        );
      settled = provider;
      return reply;
    },
  };
}
