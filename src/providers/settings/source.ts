import { Problem } from "../../base/problem";
import type { AdapterSetting, ProviderAdapter, SourceContext } from "../adapter";
import { ADAPTERS, DEFAULT_ADAPTER, inProtocol, PROVIDER_KEYS, PROVIDERS, type Source } from "../registry";
import type { Api } from "./options";
import type { ModelSetting } from "./schema";

/** Has the setting's adapter say where the model is, what it is called, and which protocol it is called in. */
export function sourceOf(
  given: ModelSetting,
  context: SourceContext,
  preferredApi?: (name: string) => Api | undefined,
): { name: string; source: Source } {
  const setting = ADAPTERS.map(({ settings }) => settings?.takeOver?.(given)).find(Boolean) ?? given;
  const { id, settings } = adapterFor(setting);
  if (!settings) throw new Error(`No setting can name the provider "${id}".`);
  const values = new Map(Object.entries(setting));
  const stray = Object.keys(PROVIDER_KEYS).find((key) => values.get(key) !== undefined && !(key in settings.keys));
  if (stray) {
    throw new Problem(
      `The provider "${setting.provider ?? id}" takes no "${stray}". Remove it, or name another "provider".`,
      context.location,
    );
  }
  // `Source` is the union of what the registered adapters resolve to.
  const { name, source } = settings.resolve(setting, context) as { name: string; source: Source };
  const api = settings.apiFor?.(setting, context, preferredApi?.(name));
  return { name, source: api ? inProtocol(source, api) : source };
}

/** The adapter that a setting names or implies. Of several with one name, the first reads settings for all. */
export function adapterFor(setting: AdapterSetting): ProviderAdapter {
  const provider = setting.provider ?? (impliedBy(setting) ?? DEFAULT_ADAPTER).settings?.names[0];
  return ADAPTERS.find(({ settings }) => settings?.names.some((name) => name === provider)) ?? DEFAULT_ADAPTER;
}

function impliedBy(setting: AdapterSetting): ProviderAdapter | undefined {
  return ADAPTERS.find(({ settings }) => settings?.isImpliedBy?.(setting));
}

/** Reads `PROVIDER:NAME`. A name may hold colons of its own, as Ollama's do. */
export function splitName(spelled: string): ModelSetting {
  const [head, ...rest] = spelled.split(":");
  const provider = PROVIDERS.find((each) => each === head);
  if (!provider || rest.length === 0) return { name: spelled };
  return { provider, [adapterFor({ provider }).settings?.shorthandKey ?? "name"]: rest.join(":") || undefined };
}

/** Whether a model's name alone says which provider runs it. */
export function namesProvider(name: string): boolean {
  return impliedBy({ name }) !== undefined || splitName(name).provider !== undefined;
}

/** Whether the setting names a provider that needs no model's name. */
export function hasDefaultModel({ provider }: ModelSetting): boolean {
  return adapterFor({ provider }).settings?.hasDefaultModel === true;
}

/** Whether the setting points at one model, as a file or a command does, and not at a service with many. */
export function isSingleModel(setting: ModelSetting): boolean {
  return ADAPTERS.some(({ settings }) => settings?.isSingleModel?.(setting));
}
