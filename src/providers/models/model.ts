import { digest } from "../../base/digest";
import { CallError } from "../call-error";
import type { ProviderContext } from "../context";
import type { Provider } from "../provider";
import { adapterOf, capabilitiesOf, type Source } from "../registry";
import { settingsDigest } from "../settings/request-settings";
import type { ModelSpec } from "../settings/resolve";
import { factsOf, type ModelFacts } from "./facts";
import { relaying } from "./relaying";
import { switchingProtocol } from "./switching";

export type { ProviderContext };

/** A model that is ready for the gate. */
export interface Model extends ModelFacts {
  /** A digest of all that shapes a reply besides the request, for cache keys. A model with no identity is never cached. */
  identity: string | undefined;
  /** A digest of where the model is. Roles with the same address share a provider, and fail together. */
  address: string;
  /** Models with the same queue share one set of rate limits. */
  queue: string;
  provider: Provider;
  /** Its provider may cache what requests share, and the user has not turned that off. */
  cachesPrefixes?: boolean;
  fallback?: Model;
}

/** What the models of one run share as they are opened. */
export interface OpenModelOptions {
  context: ProviderContext;
  notify(message: string): void;
  capUsd: number | undefined;
  /** The open providers by address, so that what one role learns of a model, such as a refused parameter, holds for all. */
  providers: Map<string, Provider>;
  /** The provider for a model that a queue's workers call. The workers hold the key, and time the calls. */
  remote?(spec: ModelSpec): Provider | undefined;
}

/** Finds the model's key or file, and fails if it is missing. Makes no model call. */
export async function openModel(spec: ModelSpec, options: OpenModelOptions): Promise<Model> {
  const { name, source } = spec;
  const openAs = (each: ModelSpec): Promise<Provider> =>
    adapterOf(each.source).open(each, options.context, options.notify);
  const open = (at: Source): Promise<Provider> => openAs({ ...spec, source: at });
  const { limitsPerModel = false } = capabilitiesOf(source);
  const facts = await factsOf(spec, options.capUsd);
  const address = digest([source, name, spec.stream, spec.embeds, spec.headers]);
  const remote = options.remote?.(spec);
  const provider =
    remote ??
    options.providers.get(address) ??
    relaying(
      refusingUnsupported(switchingProtocol(await open(source), spec, open, options.notify), spec),
      spec,
      openAs,
      options.notify,
    );
  options.providers.set(address, provider);
  const where = await whereIs(spec);
  return {
    ...facts,
    ...(remote && { timeoutMs: Number.POSITIVE_INFINITY }),
    provider,
    cachesPrefixes: cachesPrefixes(spec),
    address,
    queue: digest([source.provider, where, limitsPerModel && name]),
    identity: await identityOf(spec),
    fallback: spec.fallback && (await openModel(spec.fallback, options)),
  };
}

export function cachesPrefixes({ source, promptCache = true, embeds }: ModelSpec): boolean {
  return promptCache && !embeds && capabilitiesOf(source).cachesPrefixes === true;
}

async function whereIs({ source }: ModelSpec): Promise<string | number> {
  return (await adapterOf(source).cacheIdentity?.(source)) ?? digest(source);
}

/** A model's `identity`, without opening it. */
export async function identityOf(spec: ModelSpec): Promise<string | undefined> {
  const { name, source, temperature, maxTokens = null } = spec;
  if (capabilitiesOf(source).uncacheable) return undefined;
  const settings = settingsDigest(spec);
  return digest([source.provider, await whereIs(spec), name, temperature, maxTokens, ...(settings ? [settings] : [])]);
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
