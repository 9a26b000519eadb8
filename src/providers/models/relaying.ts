import { asText } from "../../base/json";
import { CallError } from "../call-error";
import { presetOf } from "../endpoint/presets";
import type { Provider, ProviderRequest, Reply } from "../provider";
import { adapterOf, inProtocol } from "../registry";
import { API_LABELS, type Api } from "../settings/options";
import type { ModelSpec } from "../settings/resolve";
import { factsOf } from "./facts";

type Relayed = NonNullable<ProviderRequest["relayed"]>;

/**
 * Passes the requests of a user's program on in the program's own protocol, wherever the model's endpoint takes them.
 * Where it does not, a request is sent as any other is, if that loses nothing that the program needs.
 */
export function relaying(
  own: Provider,
  spec: ModelSpec,
  open: (spec: ModelSpec) => Promise<Provider>,
  notify: (message: string) => void,
): Provider {
  const { name, source } = spec;
  const providers = new Map<Relayed["api"], Promise<Provider>>();
  const refused = new Set<Api>();
  const speaks = (api: Api): boolean =>
    "baseUrl" in source &&
    adapterOf(source).api !== undefined &&
    (presetOf(source.preset).cloud
      ? adapterOf(source).api === api
      : (presetOf(source.preset).apis?.includes(api) ?? true));
  const providerFor = (api: Relayed["api"]): Promise<Provider> => {
    const embeds = api === "embeddings";
    const provider = providers.get(api) ?? open({ ...spec, embeds, source: inProtocol(source, embeds ? "chat" : api) });
    providers.set(api, provider);
    return provider;
  };

  async function embedded(request: ProviderRequest, { body }: Relayed, signal: AbortSignal): Promise<Reply> {
    const advice = `The program asks for embeddings, which ${name}'s endpoint does not serve. Name their endpoint as the suite's "embedder".`;
    if (!speaks("chat")) throw new CallError("request", advice);
    const reply = await (await providerFor("embeddings")).complete(request, signal).catch((error: unknown) => {
      throw error instanceof CallError && error.code === "not-found" ? new CallError("request", advice) : error;
    });
    // With no known price, they are counted at the model's own, which is higher.
    const { price } = await factsOf({ ...spec, name: asText(body.model ?? name), price: undefined }, undefined);
    return { ...reply, usd: price?.(reply.inputTokens, 0) };
  }

  return {
    ...own,
    async complete({ relayed, ...request }, signal, ...rest) {
      if (!relayed) return own.complete(request, signal, ...rest);
      const { api, body, untranslatable } = relayed;
      if (api === "embeddings") return embedded({ ...request, relayed }, relayed, signal);
      const { reasoningEffort, stop, responseFormat } = request.settings ?? {};
      // Only a translated request can carry these of the suite's own settings.
      const needsTranslation =
        (reasoningEffort ?? stop ?? responseFormat) !== undefined && untranslatable === undefined;
      if (speaks(api) && (spec.api ?? api) === api && !refused.has(api) && !needsTranslation) {
        const { temperature, topP } = request;
        const sampling =
          api === "gemini"
            ? {}
            : { ...(temperature !== undefined && { temperature }), ...(topP !== undefined && { top_p: topP }) };
        try {
          const recorded = { api, body: { ...body, ...sampling } };
          return await (await providerFor(api)).complete({ ...request, relayed, recorded }, signal, ...rest);
        } catch (error) {
          const lacksRoute =
            error instanceof CallError && (error.code === "not-found" || error.code === "needs-responses");
          const isRefusal = error instanceof CallError && error.fault === "request" && !error.lost;
          if (untranslatable !== undefined || !(lacksRoute || isRefusal)) throw error;
          const reply = await own.complete(request, signal, ...rest);
          if (!refused.has(api))
            notify(
              `${name} does not take the program's requests in ${API_LABELS[api]} as they are, so they are translated. Fields that Burnish does not know are left out.`,
            );
          refused.add(api);
          return reply;
        }
      }
      if (untranslatable === undefined) return own.complete(request, signal, ...rest);
      throw new CallError(
        "request",
        `${name} is not called in ${API_LABELS[api]}, as the program calls it, and ${untranslatable}. Name a model that is.`,
      );
    },
  };
}
