import path from "node:path";
import type { Written } from "../models/resolve";
import { LOCAL, type ModelSetting, modelSchema, splitName } from "../models/setting";
import { resolvePath } from "../prompts/place";
import { ALL_ROLES, type Overrides, type Role } from "../runs/events";
import { existingFile } from "./data";
import type { SuiteFile } from "./settings";

const KEY_OF = {
  task: "model",
  reflector: "reflector",
  judge: "judge",
  synthesizer: "synthesizer",
  embedder: "embedder",
} as const;

const COMMANDS_AT_ONCE = 4;

/** The models that a suite names, with the command line's in their place. */
export function modelsOf(suite: SuiteFile, overrides: Overrides): Written {
  const { model, baseUrl, reflector, judge, synthesizer, models } = overrides;
  const { settings } = suite;
  const folder = path.dirname(suite.file);
  const found = (setting: ModelSetting, ...at: string[]): ModelSetting => ({
    ...setting,
    ...(setting.path && { path: existingFile(suite, resolvePath(folder, setting.path), [...at, "path"]) }),
    ...(setting.fallback && { fallback: found(setting.fallback, ...at, "fallback") }),
  });
  const profiles = settings.profiles ?? {};
  const given: Partial<Record<Role, Given>> = {
    task: { name: model, baseUrl },
    reflector: { name: reflector },
    judge: { name: judge },
    synthesizer: { name: synthesizer },
  };
  const roleOf = (role: Role): ModelSetting =>
    found(overridden(settings[KEY_OF[role]] ?? {}, given[role] ?? {}, profiles), KEY_OF[role]);
  const { temperature, maxTokens } = roleOf("task");
  /** A name alone is looked for where the suite's own model is. */
  const besideOwn = ({ name, ...place }: ModelSetting): ModelSetting =>
    Object.keys(place).length === 0
      ? overridden(roleOf("task"), { name }, profiles)
      : { temperature, maxTokens, name, ...place };
  const compared = models?.map((written) => besideOwn(modelSchema.parse(written)));
  const steps = settings.steps?.flatMap(({ model: own }, at) => {
    if (!own) return [];
    const { name, temperature, maxTokens, ...place } = found(own, "steps", String(at), "model");
    const beside = besideOwn({ name, ...place });
    return { ...beside, temperature: temperature ?? beside.temperature, maxTokens: maxTokens ?? beside.maxTokens };
  });
  const { command, url = "", timeoutSeconds = 0, concurrency } = settings.evaluator ?? {};
  return {
    compared,
    steps,
    overridden:
      [model, baseUrl, reflector, judge, synthesizer].some(Boolean) ||
      models?.some((each) => Object.keys(each).length > 0),
    evaluator: settings.evaluator && {
      scorer: command === undefined ? { url } : { command, folder },
      seconds: timeoutSeconds,
      concurrency: concurrency ?? (command === undefined || settings.queue ? undefined : COMMANDS_AT_ONCE),
    },
    roles: Object.fromEntries(ALL_ROLES.map((role) => [role, roleOf(role)])),
    profiles: Object.fromEntries(Object.entries(profiles).map(([name, each]) => [name, found(each, "profiles", name)])),
    folder,
    at: (role) =>
      suite.at(role === "task" && settings.evaluator ? "evaluator" : settings[KEY_OF[role]] ? KEY_OF[role] : "model"),
  };
}

/** The suite's models with its teacher as the synthesizer, if it or the command line names one. */
export function withTeacher(suite: SuiteFile, overrides: Overrides, name: string | undefined): Written | undefined {
  const { teacher } = suite.settings;
  if (!teacher && name === undefined) return undefined;
  const at: SuiteFile["at"] = (key, ...rest) => suite.at(key === "synthesizer" ? "teacher" : (key ?? ""), ...rest);
  const settings = { ...suite.settings, synthesizer: teacher };
  return modelsOf({ ...suite, settings, at }, { ...overrides, synthesizer: name });
}

type Given = Pick<ModelSetting, "name" | "baseUrl">;

/** A key is for the suite's endpoint and goes to no other. A price is for the suite's model. */
function overridden(own: ModelSetting, { name, baseUrl }: Given, profiles: Written["profiles"]): ModelSetting {
  if (name === undefined && baseUrl === undefined) return own;
  const { temperature, maxTokens, fallback, price, ...place } = own;
  const kept = { name: name ?? own.name, temperature, maxTokens, fallback };
  const saysWhere =
    name === LOCAL || Object.hasOwn(profiles, name ?? "") || splitName(name ?? "").provider !== undefined;
  const isServed = own.path === undefined && own.command === undefined && own.provider !== LOCAL;
  return baseUrl !== undefined || saysWhere || !isServed ? { ...kept, baseUrl } : { ...place, ...kept };
}
