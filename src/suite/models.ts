import path from "node:path";
import { resolvePath } from "../prompts/place";
import { PRESET_NAMES, presetOf } from "../providers/endpoint/presets";
import { SCORER_SECONDS } from "../providers/evaluator/scorer";
import { withoutCredentials } from "../providers/settings/headers";
import type { Api } from "../providers/settings/options";
import { defined, layered, requestSettingsOf, withoutRequestSettings } from "../providers/settings/request-settings";
import type { ModelConfig } from "../providers/settings/resolve";
import { isPlaced, type ModelSetting, modelSchema, withoutPlace } from "../providers/settings/schema";
import { hasDefaultModel, isSingleModel, namesProvider } from "../providers/settings/source";
import { familyOf } from "../providers/shared/generations";
import { ALL_ROLES, type Overrides, type Role } from "../runs/events";
import { existingFile } from "./cases/data";
import type { SuiteFile } from "./schema/parse";

const KEY_OF = {
  task: "model",
  reflector: "reflector",
  judge: "judge",
  synthesizer: "synthesizer",
  embedder: "embedder",
} as const;

const COMMAND_CONCURRENCY = 4;

/**
 * The models that a suite names, with any that the command line names in their place.
 * `beneath` has the settings of the prompt's own source, which hold where the suite's task model does not set them.
 */
export function modelsOf(
  suite: SuiteFile,
  overrides: Overrides,
  beneath: ModelSetting = {},
  replays?: Api,
): ModelConfig {
  const { model, baseUrl, reflector, judge, synthesizer, models } = overrides;
  const { settings } = suite;
  const folder = path.dirname(suite.file);
  const withFullPaths = (setting: ModelSetting, ...at: string[]): ModelSetting => ({
    ...setting,
    ...(setting.path && { path: existingFile(suite, resolvePath(folder, setting.path), [...at, "path"]) }),
    ...(setting.fallback && { fallback: withFullPaths(setting.fallback, ...at, "fallback") }),
  });
  const profiles = settings.profiles ?? {};
  const given: Partial<Record<Role, Override>> = {
    task: { name: model, baseUrl },
    reflector: { name: reflector },
    judge: { name: judge },
    synthesizer: { name: synthesizer },
    embedder: { baseUrl: sharesAddress(settings, profiles) ? baseUrl : undefined },
  };
  const writtenFor = (role: Role): ModelSetting =>
    role === "task" ? withSourcePlace(beneath, settings.model ?? {}, profiles) : (settings[KEY_OF[role]] ?? {});
  const roleOf = (role: Role): ModelSetting =>
    withFullPaths(overridden(writtenFor(role), given[role] ?? {}, profiles), KEY_OF[role]);
  /** A model given by name alone is looked for where the suite's own model is. */
  const likeTaskModel = ({ name, ...rest }: ModelSetting): ModelSetting => {
    const task = roleOf("task");
    const written = writtenFor("task");
    if (Object.keys(rest).length === 0)
      return model !== undefined && name !== undefined && name === written.name
        ? withFullPaths(overridden(written, { baseUrl }, profiles), "model")
        : overridden(task, { name }, profiles);
    const request = requestSettingsOf(task);
    const elsewhere = { ...relocated(request), api: undefined };
    return layered(isSameEndpoint(task, { name, ...rest }) ? request : elsewhere, { name, ...rest });
  };
  const compared = models?.map((written) => likeTaskModel(modelSchema.parse(written)));
  const steps = settings.steps?.flatMap(({ model: written }, at) => {
    if (!written) return [];
    const own = withFullPaths(written, "steps", String(at), "model");
    const place = defined({ ...withoutRequestSettings(own), api: undefined, headers: undefined });
    return layered(likeTaskModel(place), requestSettingsOf(own));
  });
  const { command, url = "", timeoutSeconds = SCORER_SECONDS, concurrency } = settings.evaluator ?? {};
  return {
    compared,
    steps,
    replays,
    isCalledByProgram: settings.program !== undefined,
    beneath: sourceRequestSettings(suite, beneath, !isSameEndpoint(beneath, roleOf("task"))),
    call: beneath,
    overridden:
      [model, baseUrl, reflector, judge, synthesizer].some(Boolean) ||
      models?.some((each) => Object.keys(each).length > 0),
    evaluator: settings.evaluator && {
      scorer: command === undefined ? { url } : { command, folder },
      seconds: timeoutSeconds,
      concurrency: concurrency ?? (command === undefined || settings.queue ? undefined : COMMAND_CONCURRENCY),
    },
    roles: Object.fromEntries(ALL_ROLES.map((role) => [role, roleOf(role)])),
    profiles: Object.fromEntries(
      Object.entries(profiles).map(([name, each]) => [name, withFullPaths(each, "profiles", name)]),
    ),
    folder,
    at: (role) =>
      suite.at(role === "task" && settings.evaluator ? "evaluator" : settings[KEY_OF[role]] ? KEY_OF[role] : "model"),
  };
}

/** The suite's models with its teacher as the synthesizer, if it or the command line names one. */
export function withTeacher(suite: SuiteFile, overrides: Overrides, name: string | undefined): ModelConfig | undefined {
  const { teacher } = suite.settings;
  if (!teacher && name === undefined) return undefined;
  const at: SuiteFile["at"] = (key, ...rest) => suite.at(key === "synthesizer" ? "teacher" : (key ?? ""), ...rest);
  const settings = { ...suite.settings, synthesizer: teacher };
  return modelsOf({ ...suite, settings, at }, { ...overrides, synthesizer: name });
}

type Profiles = ModelConfig["profiles"];
type Override = Pick<ModelSetting, "name" | "baseUrl">;

/** Whether the suite's embedder is at the task model's address, or has none of its own. It then moves with that model. */
function sharesAddress({ embedder, model = {} }: SuiteFile["settings"], profiles: Profiles): boolean {
  if (embedder?.name === undefined) return false;
  const [own, task] = [withProfile(embedder, profiles), withProfile(model, profiles)];
  if (isSingleModel(own) || namesProvider(own.name ?? "")) return false;
  return (own.provider ?? own.baseUrl) === undefined || isSameEndpoint(own, task);
}

/**
 * Applies the command line's name or address. Every setting is kept, except the place if that changes and the price if the
 * model does. A key is for the suite's endpoint, and goes to no other.
 */
function overridden(written: ModelSetting, { name, baseUrl }: Override, profiles: Profiles): ModelSetting {
  if (name === undefined && baseUrl === undefined) return written;
  const own = name === undefined ? withProfile(written, profiles) : written;
  const kept =
    name === undefined || name === own.name
      ? own
      : { ...own, name, price: own.name === undefined ? own.price : undefined };
  const stays =
    baseUrl === undefined && !namesPlace(name, profiles) && !isSingleModel(own) && !isOtherMakers(own, name);
  // Another provider may not speak the protocol. The same model at another address does.
  if (!stays) return defined({ ...relocated(kept), baseUrl, api: baseUrl === undefined ? undefined : kept.api });
  if (isSameEndpoint(own, kept)) return kept;
  const isSameMaker = familyOf(own.name) === familyOf(name);
  return { ...kept, headers: withoutCredentials(kept.headers), api: isSameMaker ? kept.api : undefined };
}

/**
 * Takes the name and place from the prompt's source, where the suite's model has none. The source's other settings are
 * added once profiles are looked up.
 */
function withSourcePlace(beneath: ModelSetting, own: ModelSetting, profiles: Profiles): ModelSetting {
  const { name, price, provider, baseUrl, apiKeyEnv, apiVersion, auth, region, project } = beneath;
  if (namesPlace(own.name, profiles) || isSingleModel(own) || hasDefaultModel(own)) return own;
  const elsewhere = own.provider !== undefined || own.baseUrl !== undefined || isOtherMakers(beneath, own.name);
  const place = elsewhere ? {} : { provider, baseUrl, apiKeyEnv, apiVersion, auth, region, project };
  const model = own.name === undefined || own.name === name ? { name, price } : {};
  return layered({ ...model, ...place }, own);
}

/** The request settings of the prompt's source, less those that the suite replaces in another way. */
function sourceRequestSettings({ settings }: SuiteFile, beneath: ModelSetting, hasMoved: boolean): ModelSetting {
  const request = requestSettingsOf(hasMoved ? relocated(beneath) : beneath);
  if (settings.schema === undefined) return request;
  const { response_format, ...extra } = request.extra ?? {};
  return defined({ ...request, responseFormat: undefined, extra: request.extra && extra });
}

/** A model that is given a place is not looked up among the profiles, so its profile is written out first. */
function withProfile(own: ModelSetting, profiles: Profiles): ModelSetting {
  const { name = "", ...options } = own;
  const profile = !isPlaced(own) && Object.hasOwn(profiles, name) ? profiles[name] : undefined;
  return profile ? layered({ name, ...profile }, options) : own;
}

/** A setting for use at another place: without its own place, or the credentials that were given for it. */
function relocated(setting: ModelSetting): ModelSetting {
  return defined({ ...withoutPlace(setting), headers: withoutCredentials(setting.headers) });
}

/** Whether the setting's provider serves only its own models, and the name is one of another maker's. */
function isOtherMakers({ provider, baseUrl }: ModelSetting, name: string | undefined): boolean {
  const own = presetOf(PRESET_NAMES.find((each) => each === provider)).modelNames;
  return own !== undefined && baseUrl === undefined && familyOf(name) !== undefined && !own.test(name ?? "");
}

function namesPlace(name: string | undefined, profiles: Profiles): boolean {
  if (name === undefined) return false;
  return Object.hasOwn(profiles, name) || namesProvider(name);
}

/** With no place of its own, a model's name decides where it is called, so only the same name is sure to go to the same endpoint. */
function isSameEndpoint(one: ModelSetting, other: ModelSetting): boolean {
  const isNamedAlike = (one.provider ?? one.baseUrl) !== undefined || one.name === other.name;
  return one.provider === other.provider && one.baseUrl === other.baseUrl && isNamedAlike;
}
