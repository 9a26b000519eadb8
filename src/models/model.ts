import { digest } from "../base/digest";
import type { AdapterContext } from "./adapter";
import { factsOf, type ModelFacts } from "./facts";
import { CallError, type Provider } from "./provider";
import { adapterOf, capabilitiesOf } from "./registry";
import { settingsDigest } from "./request-settings";
import type { ModelSpec } from "./resolve";

export type { ModelSurroundings } from "./surroundings";

/** A model that is ready for the gate. */
export interface Model extends ModelFacts {
  /** Names everything besides the messages that shapes a reply. The cache is keyed by it, and keeps nothing of a model with none. */
  identity: string | undefined;
  /** Roles with the same address fail together. */
  address: string;
  /** Models with the same queue share one set of limits. */
  queue: string;
  provider: Provider;
  fallback?: Model;
}

/** What the models of one run have in common. */
export interface Opening extends AdapterContext {
  capUsd: number | undefined;
  /** By address, so that what one role learns of a model holds for the others. */
  providers: Map<string, Provider>;
  /** For a model that workers call. They have its key, and keep its time. */
  remote?(spec: ModelSpec): Provider | undefined;
}

/** Finds the key, or the file, and fails here if there is none. It makes no model call. */
export async function openModel(spec: ModelSpec, opening: Opening): Promise<Model> {
  const { name, source, temperature, maxTokens = null } = spec;
  const adapter = adapterOf(source);
  const { limitsPerModel = false, uncacheable } = capabilitiesOf(source);
  const facts = await factsOf(spec, opening.capUsd);
  const address = digest([source, name, spec.stream, spec.embeds, spec.headers]);
  const settings = settingsDigest(spec);
  const remote = opening.remote?.(spec);
  const provider =
    remote ?? opening.providers.get(address) ?? refusingUnsupported(await adapter.open(spec, opening), spec);
  opening.providers.set(address, provider);
  const where = (await adapter.cacheIdentity?.(source)) ?? adapter.id;
  return {
    ...facts,
    ...(remote && { timeoutMs: Number.POSITIVE_INFINITY }),
    provider,
    address,
    queue: digest([source.provider, where, limitsPerModel && name]),
    identity: uncacheable
      ? undefined
      : digest([source.provider, where, name, temperature, maxTokens, ...(settings ? [settings] : [])]),
    fallback: spec.fallback && (await openModel(spec.fallback, opening)),
  };
}

export async function closeModels(models: readonly Model[]): Promise<void> {
  const providers = new Set(models.flatMap(({ provider, fallback }) => [provider, fallback?.provider]));
  await Promise.all([...providers].map((provider) => provider?.close?.()));
}

/** Refuses files and tools where the provider takes none, since the model would answer without them. */
function refusingUnsupported(provider: Provider, { name, source }: ModelSpec): Provider {
  const { files: takesFiles, tools: takesTools } = capabilitiesOf(source);
  if (takesFiles && takesTools) return provider;
  return {
    ...provider,
    async complete(request, ...rest) {
      if (!takesFiles && request.messages.some(({ files }) => files))
        throw new CallError(
          "fatal",
          `${name} takes no images or PDFs. Name an endpoint's model, or for PDFs set "vision: false".`,
        );
      if (!takesTools && request.tools?.length)
        throw new CallError(
          "fatal",
          `${name} takes no tools. Name an endpoint's model, or use a "signature" with the style react.`,
        );
      return provider.complete(request, ...rest);
    },
  };
}
