import { homedir } from "node:os";
import { type Location, Problem } from "../../base/problem";
import type { Role, Started } from "../../runs/events";
import type { AdapterModel } from "../adapter";
import { EVALUATOR } from "../evaluator/name";
import type { Scorer } from "../evaluator/scorer";
import { DEFAULT_LOCAL_EMBEDDER, impliesLocal, LOCAL, modelFileNamed } from "../local/names";
import type { Permission } from "../permission";
import { adapterOf, capabilitiesOf, inProtocol, type Source } from "../registry";
import type { Variables } from "./environment";
import { API_LABELS, APIS, type Api, DEFAULT_API } from "./options";
import { apiOfCall, keysOfOtherMakers } from "./other-makers";
import { defined, layered, withoutRequestSettings } from "./request-settings";
import { isPlaced, type ModelSetting, profilesSchema, withoutPlace } from "./schema";
import { hasDefaultModel, sourceOf, splitName } from "./source";
import { shunsTemperature, USUAL_TEMPERATURE } from "./temperature";

/** A model with nothing left to decide. */
export interface ModelSpec extends AdapterModel<Source> {
  /** The user said to send no temperature. That holds even where Burnish would choose one, as for a judge's votes. */
  takesNoTemperature?: boolean;
  /** The keys of `extra` that were left out, since they are for another maker's models. */
  foreignKeys?: string[];
  fallback?: ModelSpec;
  /** The suite, and not the user's own settings, chose where the model is. */
  bySuite: boolean;
}

/** The models that a suite names. */
export interface ModelConfig {
  roles: Partial<Record<Role, ModelSetting>>;
  profiles: Record<string, ModelSetting>;
  /** The task models of a comparison. */
  compared?: ModelSetting[];
  /** The models of the pipeline's steps that name their own. */
  steps?: ModelSetting[];
  /** Request settings from the prompt's own source. Every task model has them as its defaults. */
  beneath?: ModelSetting;
  /** The model that the prompt's own source calls, with its protocol. */
  call?: ModelSetting;
  /** The user's own program writes the task model's requests, in Chat Completions and with its own temperature. */
  isCalledByProgram?: boolean;
  /** The protocol of the recorded calls that the task model is sent. */
  replays?: Api;
  /** How a run that is being resumed began. Its models keep the protocols that they had. */
  resumes?: Pick<Started, "apis">;
  /** The user's own scorer, which takes the task model's place. */
  evaluator?: { scorer: Scorer; seconds: number; concurrency: number | undefined };
  /** The user has named other models for this run. */
  overridden?: boolean;
  /** The folder in which the suite's commands run. */
  folder: string;
  /** Where the suite names a role's model. */
  at(role: Role): Location | undefined;
}

/** What the user has set up outside the suite. */
export interface UserDefaults {
  model: string | undefined;
  baseUrl: string | undefined;
  /** The models of the roles other than the task. */
  roles?: Partial<Record<Role, string>>;
  /** The profiles as the user's settings have them, not yet validated. */
  profiles?: unknown;
  cacheMegabytes?: number;
  /** An untrusted suite may use only these defaults and the embedded model. */
  trusted: boolean;
}

interface ResolveContext {
  config: ModelConfig;
  defaults: UserDefaults;
  variables: Variables;
}

/** A setting, with whether the suite, and not the user, said where the model is and named its fallback. `sourceApi` is the protocol of the prompt's own call. */
type AttributedSetting = ModelSetting & { bySuite: boolean; fallbackBySuite: boolean; sourceApi?: Api };

/** A role's model is the suite's, else the user's own for that role, else the task model. */
export function resolveModel(role: Role, config: ModelConfig, defaults: UserDefaults, variables: Variables): ModelSpec {
  const context = { config, defaults, variables };
  if (!defaults.trusted) refuseHeaders(config);
  if (role === "embedder") return resolveEmbedder(context);
  if (role === "task" && config.evaluator) {
    const { concurrency, ...rest } = config.evaluator;
    const source = { provider: EVALUATOR, ...rest } as const;
    return checkTrust(
      { name: EVALUATOR, source, temperature: 0, concurrency, bySuite: true, location: config.at(role) },
      defaults,
    );
  }
  if (role === "task" && config.roles.task?.fallback) {
    throw new Problem(
      'The task model can have no "fallback": scores from two models do not compare. Remove it, or give it to the reflector or the judge.',
      config.at(role),
    );
  }
  const { fallback, fallbackBySuite, ...chosen } = settingFor(role, context);
  const spec = specOf(role, chosen, context);
  if (role === "task" || !fallback) return spec;
  const { fallback: _, fallbackBySuite: __, ...second } = expanded(fallback, fallbackBySuite, context);
  return { ...spec, fallback: specOf(role, second, context) };
}

/** The suite's embedder, else one that the task model's service is sure to have, else the embedded one. */
function resolveEmbedder(context: ResolveContext): ModelSpec {
  const { config, defaults, variables } = context;
  const own = defined(config.roles.embedder ?? {});
  const unnamed = own.name === undefined && !isPlaced(own);
  const task = resolveModel("task", config, defaults, variables);
  const { defaultEmbedder } = capabilitiesOf(task.source);
  if (unnamed && defaultEmbedder !== undefined)
    return {
      name: defaultEmbedder,
      source: inProtocol(task.source, DEFAULT_API),
      headers: layered({ headers: task.headers }, own).headers,
      temperature: 0,
      embeds: true,
      bySuite: task.bySuite,
      location: task.location,
    };

  const usesEmbedded = unnamed || (own.path === undefined && impliesLocal(own));
  const { fallback, fallbackBySuite, ...chosen } = expanded(
    usesEmbedded ? { ...own, provider: LOCAL, name: DEFAULT_LOCAL_EMBEDDER } : own,
    !usesEmbedded,
    context,
  );
  const spec = specOf("embedder", chosen, context);
  if (capabilitiesOf(spec.source).embeddings) return { ...spec, embeds: true };
  throw new Problem('An "embedder" is an OpenAI-compatible endpoint or a GGUF file. Name one of those.', spec.location);
}

/** A role's setting. The task model's also gets the request settings of the prompt's source. */
function settingFor(role: Role, context: ResolveContext): AttributedSetting {
  const chosen = namedSettingFor(role, context);
  if (role !== "task") return chosen;
  const { beneath = {}, call = {} } = context.config;
  return { ...chosen, ...layered({ ...beneath, api: undefined }, chosen), sourceApi: apiOfCall(call, chosen) };
}

function namedSettingFor(role: Role, context: ResolveContext): AttributedSetting {
  const { config, defaults } = context;
  const own = defined(config.roles[role] ?? {});
  if (own.name !== undefined || isPlaced(own)) return expanded(own, true, context);
  const userDefault = role === "task" ? (defaults.model ?? LOCAL) : defaults.roles?.[role];
  const withOwn = (base: AttributedSetting): AttributedSetting => ({
    ...base,
    ...layered(base, own),
    ...(own.fallback && { fallbackBySuite: true }),
  });
  if (userDefault !== undefined) return withOwn(expanded({ name: userDefault }, false, context));
  // The task's settings suit its own answers: its `maxTokens`, `stop` or JSON mode would ruin a reflection.
  return withOwn(withoutRequestSettings(settingFor("task", context)));
}

/** Looks a name up among the profiles, and reads `PROVIDER:NAME`. The user's own choice never means a suite's profile. */
function expanded(given: ModelSetting, bySuite: boolean, { config, defaults }: ResolveContext): AttributedSetting {
  const { name, ...options } = defined(given);
  const find = (profiles: ModelConfig["profiles"]): ModelSetting | undefined =>
    name !== undefined && !isPlaced(given) && Object.hasOwn(profiles, name) ? profiles[name] : undefined;
  const ofSuite = bySuite ? find(config.profiles) : undefined;
  const profile = ofSuite ?? find(profilesIn(defaults));
  const setting = profile
    ? { ...(!hasDefaultModel(profile) && { name }), ...layered(profile, options) }
    : { name, ...options };
  const fromSuite = bySuite && (!profile || ofSuite !== undefined);
  const origin = { bySuite: fromSuite, fallbackBySuite: options.fallback ? bySuite : fromSuite };
  if (setting.name === undefined || setting.provider !== undefined) return { ...setting, ...origin };
  const file = modelFileNamed(setting.name);
  if (file !== undefined && !fromSuite && !isPlaced(setting) && defaults.baseUrl === undefined)
    return { ...setting, ...origin, path: file };
  return { ...setting, name: undefined, ...splitName(setting.name), ...origin };
}

function profilesIn({ profiles }: UserDefaults): ModelConfig["profiles"] {
  const parsed = profilesSchema.safeParse(profiles ?? {});
  if (parsed.success) return parsed.data;
  const [outer] = parsed.error.issues;
  const inner = outer?.code === "invalid_union" ? outer.errors.at(-1)?.[0] : undefined;
  const place = ["burnish.profiles", ...(outer?.path ?? []), ...(inner?.path ?? [])].join(".");
  throw new Problem(`Check the setting ${place}. ${(inner ?? outer)?.message}`);
}

function specOf(
  role: Role,
  { sourceApi, ...chosen }: Omit<AttributedSetting, "fallback" | "fallbackBySuite">,
  context: ResolveContext,
): ModelSpec {
  const { config, defaults, variables } = context;
  const location = config.at(role);
  // The user's own command must not pick up a script of the workspace's.
  const folder = chosen.bySuite || defaults.trusted ? config.folder : homedir();
  const sourceContext = { defaultBaseUrl: defaults.baseUrl, defaultModel: defaults.model, variables, folder, location };
  const { resumes, isCalledByProgram = false } = config;
  const isFromProgram = isCalledByProgram && role === "task";
  // Runs that record no protocols all spoke Chat Completions, and gave every model the usual temperature.
  const isOldRun = resumes !== undefined && resumes.apis === undefined;
  const preferredApi = (model: string): Api | undefined =>
    APIS.find((api) => api === resumes?.apis?.[model]) ??
    (isOldRun || isFromProgram || role === "embedder" ? DEFAULT_API : sourceApi);
  const replays = role === "task" ? config.replays : undefined;
  if (replays && chosen.api === undefined) chosen.api = replays;
  const plain = sourceOf({ ...chosen, extra: undefined }, sourceContext, preferredApi);
  const isDirect = (adapterOf(plain.source).api ?? DEFAULT_API) !== DEFAULT_API;
  const foreignKeys = isOldRun ? [] : keysOfOtherMakers(plain.name, chosen.extra, isDirect);
  const told = foreignKeys.filter((key) => chosen.extra?.[key] !== null);
  if (foreignKeys.length > 0)
    chosen.extra = Object.fromEntries(Object.entries(chosen.extra ?? {}).filter(([key]) => !foreignKeys.includes(key)));
  const { name, source } = sourceOf(chosen, sourceContext, preferredApi);
  const adapter = adapterOf(source);
  if (replays && adapter.api !== replays)
    throw new Problem(
      `The calls were recorded in ${API_LABELS[replays]}, and are sent again as they are. Name a model at an endpoint that speaks it, in place of ${name}.`,
      location,
    );
  const bySuite = chosen.bySuite && !adapter.settings?.isUserDefault?.(source, sourceContext);
  const sendsNone = !isOldRun && (isFromProgram || shunsTemperature(name, adapter.api, chosen));
  const { temperature = sendsNone ? null : USUAL_TEMPERATURE[role] } = chosen;
  const { fallback, ...options } = withoutPlace(chosen);
  const takesNoTemperature = (role !== "task" && temperature === null) || undefined;
  return checkTrust(
    {
      ...options,
      name,
      source,
      temperature,
      takesNoTemperature,
      bySuite,
      location,
      ...(told.length > 0 && { foreignKeys: told }),
    },
    defaults,
  );
}

/** A header can send a request, and the key with it, to another account or through a gateway to another host. */
function refuseHeaders({ roles, profiles, compared = [], steps = [], beneath = {}, at }: ModelConfig): void {
  const settings = [...Object.values(roles), ...Object.values(profiles), ...compared, ...steps, beneath];
  if (!settings.some(({ headers, fallback }) => headers ?? fallback?.headers)) return;
  throw new Problem(
    'This suite sets "headers", and the workspace is not trusted. Trust the workspace, or set them in a profile in your user settings.',
    at("task"),
  );
}

function checkTrust(spec: ModelSpec, { trusted }: UserDefaults): ModelSpec {
  if (trusted || !spec.bySuite) return spec;
  throw new Problem(
    `This suite names ${adapterOf(spec.source).describe(spec.source)}, and the workspace is not trusted. Trust the workspace, or use the model in your user settings.`,
    spec.location,
  );
}

/** Resolves a model that no suite names, such as one that the user is about to choose. */
export function resolveAlone(
  setting: ModelSetting,
  defaults: UserDefaults,
  variables: Variables,
  folder: string,
): ModelSpec {
  const config = { roles: { task: setting }, profiles: {}, folder, at: () => undefined };
  return resolveModel("task", config, { ...defaults, trusted: true }, variables);
}

/** The permissions that these models and their fallbacks need, where the suite chose them. */
export function permissionsOfModels(specs: readonly ModelSpec[]): Permission[] {
  return specs
    .flatMap((spec) => (spec.fallback ? [spec, spec.fallback] : [spec]))
    .flatMap(({ source, bySuite }) => (bySuite && adapterOf(source).permission(source)) || []);
}

/** Resolves a further task model of the same suite, such as a step's or one under comparison. */
export function resolveAsTask(
  task: ModelSetting,
  config: ModelConfig,
  defaults: UserDefaults,
  variables: Variables,
): ModelSpec {
  return resolveModel("task", { ...config, roles: { ...config.roles, task } }, defaults, variables);
}
