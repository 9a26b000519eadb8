import type { AnySource, Capabilities, ProviderAdapter } from "./adapter";
import { claudeAdapter } from "./claude/adapter";
import { commandAdapter } from "./command/adapter";
import { evaluatorAdapter } from "./evaluator/adapter";
import { geminiAdapter } from "./gemini/adapter";
import { localAdapter } from "./local/adapter";
import { messagesAdapter } from "./messages/adapter";
import { openAiAdapter } from "./openai/adapter";
import { responsesAdapter } from "./responses/adapter";
import type { Api } from "./settings/options";
import { vscodeAdapter } from "./vscode/adapter";

/** Every provider. If a setting with no `provider` key implies two of them, the earlier wins. */
const REGISTERED = [
  openAiAdapter, // The first takes the settings that imply no provider.
  responsesAdapter,
  messagesAdapter,
  geminiAdapter,
  vscodeAdapter,
  claudeAdapter,
  commandAdapter,
  localAdapter,
  evaluatorAdapter,
] as const;

type Registered = (typeof REGISTERED)[number];
type Settings = NonNullable<Registered["settings"]>;
type Intersection<U> = (U extends unknown ? (each: U) => void : never) extends (all: infer I) => void ? I : never;

/** Where a model is. */
export type Source = Parameters<Registered["capabilities"]>[0];
export type ProviderName = Settings["names"][number];

export const ADAPTERS: readonly ProviderAdapter[] = REGISTERED;
export const DEFAULT_ADAPTER: ProviderAdapter = REGISTERED[0];

/** The values of a model's `provider` key. */
export const PROVIDERS: readonly ProviderName[] = [
  ...new Set(REGISTERED.flatMap(({ settings }): readonly ProviderName[] => settings?.names ?? [])),
];

/** The schemas of all the providers' own keys. */
export const PROVIDER_KEYS: Intersection<Settings["keys"]> = Object.assign(
  {},
  ...ADAPTERS.map(({ settings }) => settings?.keys),
);

export function adapterOf({ provider }: AnySource): ProviderAdapter {
  const adapter = ADAPTERS.find(({ id }) => id === provider);
  if (!adapter) throw new Error(`The registry has no adapter for the provider "${provider}".`);
  return adapter;
}

export function capabilitiesOf(source: Source): Capabilities {
  return adapterOf(source).capabilities(source);
}

/** The same endpoint, spoken to in another protocol. */
export function inProtocol(source: Source, api: Api): Source {
  const adapter = ADAPTERS.find((each) => each.api === api);
  // The adapters of all protocols share one kind of source.
  return adapter && adapterOf(source).api ? ({ ...source, provider: adapter.id } as Source) : source;
}

/** The provider's name in journals and traces. */
export function providerName(source: Source): string {
  return adapterOf(source).telemetryName?.(source) ?? source.provider;
}
