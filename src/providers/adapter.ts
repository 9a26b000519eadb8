import type * as z from "zod";
import type { Location } from "../base/problem";
import type { ProviderContext } from "./context";
import type { EndpointAddress, ModelListing } from "./endpoint/endpoint";
import type { BodyWriter } from "./http/protocol";
import type { Limits } from "./limits";
import type { TokenModel } from "./models/token-probabilities";
import type { Permission } from "./permission";
import type { Provider } from "./provider";
import type { Variables } from "./settings/environment";
import type { Api, ModelOptions, SendableKey } from "./settings/options";

/**
 * All that Burnish knows of one provider. Each provider's folder has an `adapter.ts`, which `registry.ts` lists.
 *
 * The suite's schema is built from the adapters, so every shell imports them as it starts. An adapter therefore
 * loads the code that calls a model with `import()`. It never imports the registry, or a module that does.
 *
 * `S` says where one of the provider's models is, `Keys` are its keys in a suite, and `Name` its names there.
 */
export interface ProviderAdapter<
  S extends AnySource = AnySource,
  Keys extends z.ZodRawShape = Record<never, never>,
  Name extends string = S["provider"],
> {
  /** The `provider` of its sources. Cache keys include it, so it must not change. */
  id: S["provider"];
  /** The wire protocol that it speaks. Among adapters that share their names, `settings.apiFor` chooses. */
  api?: Api;
  /** How a suite names the provider. Left out if no model setting can. */
  settings?: ProviderSettings<S, Keys, Name>;
  capabilities(source: S): Capabilities;
  /** What the user must allow before a suite may use this source, if anything. */
  permission(source: S): Permission | undefined;
  /** Completes "This suite names …" when an untrusted workspace is refused the source. */
  describe(source: S): string;
  /** Finds the key or the files, and fails if they are missing. Makes no model call. `notify` shows the user a notice. */
  open(model: AdapterModel<S>, context: ProviderContext, notify: (message: string) => void): Promise<Provider>;

  /**
   * All that changes a model's replies besides its name and request settings. It goes into cache keys and rate limits.
   * The default is a digest of the whole source.
   */
  cacheIdentity?(source: S): Promise<string | number>;
  /** Its name in journals and traces, by OpenTelemetry's GenAI conventions where they have one. The default is `id`. */
  telemetryName?(source: S): string;
  /** Warnings on a model's settings, besides the one for settings that cannot be sent. */
  notices?(model: AdapterModel<S>): string[];
  /** Only where a cap in dollars may not choose any reply limit that it likes. */
  replyLimits?(model: AdapterModel<S>): ReplyLimits;
  /** Only for a provider that speaks a wire protocol: what writes its requests, for previews. */
  bodyWriter?(): Promise<BodyWriter>;
  /** Only for a provider that gives next-token probabilities for any text. */
  openTokenModel?(source: S, context: ProviderContext): Promise<TokenModel>;
  /** Only for a provider that can list an endpoint's chat models. */
  listModels?(endpoint: EndpointAddress, context: ProviderContext): Promise<ModelListing>;
  /** Only for a provider that can turn a WAV recording into text. */
  transcribe?(model: AdapterModel<S>, audio: Uint8Array<ArrayBuffer>, context: ProviderContext): Promise<string>;
}

/** Plain data that says where a model is. A source is hashed as JSON, so the order of its keys must not change. */
export interface AnySource {
  provider: string;
}

/** The keys of a model setting that an adapter can read: those that all models have, and its own. */
export type AdapterSetting<Keys extends z.ZodRawShape = Record<never, never>> = ModelOptions & {
  name?: string;
  provider?: string;
} & { [Key in keyof Keys]?: z.infer<Keys[Key]> };

export interface ProviderSettings<S extends AnySource, Keys extends z.ZodRawShape, Name extends string> {
  /** The values of the `provider` key that choose this adapter. Each also works in `PROVIDER:NAME`. */
  names: readonly Name[];
  /** Its own keys in a model setting, each of them optional. Other providers refuse them. */
  keys: Keys;
  /** Gives the model's name and source, or throws a `Problem` that says what the setting lacks. */
  resolve(setting: AdapterSetting<Keys>, context: SourceContext): { name: string; source: S };

  /** Among adapters that share their names, chooses the protocol. `preferred` is that of the application's own call. */
  apiFor?(setting: AdapterSetting<Keys>, context: SourceContext, preferred: Api | undefined): Api;
  /** Whether a setting with no `provider` key means this provider. */
  isImpliedBy?(setting: AdapterSetting<Keys>): boolean;
  /** Rewrites another provider's setting as one of its own, if this provider should run it instead. */
  takeOver?(setting: AdapterSetting<Keys>): AdapterSetting<Keys> | undefined;
  /** The key that takes the text after the colon in `PROVIDER:NAME`. The default is `name`. */
  shorthandKey?: string;
  /** A setting needs no `name`, and takes none from a profile or from the prompt's source. */
  hasDefaultModel?: boolean;
  /** Whether the setting points at one model, as a file does, so that no other name can be looked for there. */
  isSingleModel?(setting: AdapterSetting<Keys>): boolean;
  /** Whether a suite that named no model would get this source too. Such a source needs no trust or permission. */
  isUserDefault?(source: S, context: SourceContext): boolean;
}

/** What a setting is resolved against. */
export interface SourceContext {
  /** The user's endpoint for models that name none. */
  defaultBaseUrl: string | undefined;
  /** The user's model for suites that name none. */
  defaultModel: string | undefined;
  variables: Variables;
  /** The folder in which commands run. */
  folder: string;
  /** Where the suite has the setting, for errors. */
  location: Location | undefined;
}

/** Under `least` tokens, a reply limit changes how the model thinks. `most` is the highest that it accepts. */
export interface ReplyLimits {
  least: number;
  most: number;
}

export interface Capabilities {
  /** The request settings that reach the model. A run warns of any other that is set. */
  sends: readonly SendableKey[];
  /** A change of setting that lets more be sent, for that warning, such as `Set "stdin: json"`. */
  howToSendMore?: string;
  /** `listed` looks the model's name up in the price table. With `unknown`, a cap in dollars needs a `price`. */
  pricing: "free" | "listed" | "unknown";

  /** It takes images and PDFs. */
  files?: boolean;
  /** It takes tool definitions, and can call them. */
  tools?: boolean;
  /** It may charge less, or answer sooner, for a request that starts as an earlier one did. */
  cachesPrefixes?: boolean;
  /** It can be the embedder. */
  embeddings?: boolean;
  /** An embedding model that is sure to be at this source, for suites that name no embedder. */
  defaultEmbedder?: string;

  /** The limits of a model that sets none. */
  defaultLimits?: Limits;
  /** The number of calls at once, whatever the model sets. */
  fixedConcurrency?: number;
  /** Each model has rate limits of its own. Otherwise one account or one machine is behind them all. */
  limitsPerModel?: boolean;
  /** The reply limit of a model that sets none. */
  defaultMaxTokens?: number;
  /** The most that a program around the model adds to one call: tokens of its own, and requests in all. */
  overhead?: { tokens: number; requests: number };
  /** The provider times its own calls, so the gate does not. */
  ownTimeout?: boolean;
  /** Replies can change while the request stays the same, so none is cached. */
  uncacheable?: boolean;

  /** Only for a model that is called over HTTP. */
  baseUrl?: string;
  /** The model runs on this machine, where it is slow and more calls at once help little. */
  onThisMachine?: boolean;
  /** Only the editor can call the model, so its calls never go to a queue's workers. */
  editorOnly?: boolean;
  /** The warning for a task model, if the provider wraps it in instructions of its own. */
  wrapperNotice?: string;
}

/** A resolved model, as its adapter sees it. */
export interface AdapterModel<S extends AnySource = AnySource> extends ModelOptions {
  name: string;
  source: S;
  /** With `null`, none is sent. */
  temperature: number | null;
  /** The model is asked for embeddings, not for chat. */
  embeds?: boolean;
  /** Where the suite names the model. */
  location: Location | undefined;
}
