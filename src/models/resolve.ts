import path from "node:path";
import { type Location, Problem } from "../base/problem";
import type { Role } from "../runs/events";
import { DEFAULT_LOCAL_MODEL, type LocalSource } from "./local";
import { baseUrlSchema, LOCAL, type ModelSetting, normalUrl, OPENAI_URL } from "./setting";

export type Source =
  { provider: "openai"; baseUrl: string; apiKeyEnv?: string } | { provider: "local"; from: LocalSource };

/** A model with nothing left to decide. */
export interface ModelSpec extends Pick<ModelSetting, "maxTokens" | "timeoutSeconds" | "price"> {
  name: string;
  source: Source;
  temperature: number;
  /** Where the suite names it. */
  location: Location;
}

export type Written = ModelSetting & { location: Location };

/** What the user has set up outside the suite. */
export interface Defaults {
  model: string | undefined;
  baseUrl: string | undefined;
  /** An untrusted suite may use only these defaults and the embedded model. */
  trusted: boolean;
}

/** Scoring should be repeatable, and proposals varied. */
const TEMPERATURE: Record<Role, number> = { task: 0, judge: 0, reflector: 0.7 };

export function resolveModels(written: Record<Role, Written>, defaults: Defaults): Record<Role, ModelSpec> {
  const task = resolve(
    "task",
    named(written.task) ? written.task : { ...written.task, ...usualModel(defaults) },
    defaults,
  );
  const other = (role: Role): ModelSpec => {
    const own = written[role];
    if (named(own)) return resolve(role, own, defaults);
    // The task's `maxTokens` and `temperature` suit its short answers, and would cut a reflection off.
    const {
      temperature = TEMPERATURE[role],
      maxTokens,
      timeoutSeconds = task.timeoutSeconds,
      price = task.price,
    } = own;
    return { ...task, temperature, maxTokens, timeoutSeconds, price, location: own.location };
  };
  return { task, reflector: other("reflector"), judge: other("judge") };
}

/** The user's own choice: a name, or with no endpoint set, perhaps a GGUF file. */
function usualModel({ model = LOCAL, baseUrl }: Defaults): ModelSetting {
  return baseUrl === undefined && model.endsWith(".gguf") ? { path: path.resolve(model) } : { name: model };
}

function named({ name, path, provider, baseUrl, apiKeyEnv }: ModelSetting): boolean {
  return [name, path, provider, baseUrl, apiKeyEnv].some((value) => value !== undefined);
}

function resolve(role: Role, setting: Written, defaults: Defaults): ModelSpec {
  const { temperature = TEMPERATURE[role], maxTokens, timeoutSeconds, price, location } = setting;
  const local = setting.provider
    ? setting.provider === "local"
    : setting.path !== undefined || (setting.name === LOCAL && !setting.baseUrl);
  const { name, source } = local ? localModel(setting, defaults) : servedModel(setting, defaults);
  return { name, source, temperature, maxTokens, timeoutSeconds, price, location };
}

function localModel(setting: Written, defaults: Defaults): Pick<ModelSpec, "name" | "source"> {
  if (setting.baseUrl !== undefined || setting.apiKeyEnv !== undefined) {
    throw new Problem(
      'A local model runs in process. Remove "baseUrl" and "apiKeyEnv", or "provider" and "path".',
      setting.location,
    );
  }
  const hub = setting.name === undefined || setting.name === LOCAL ? DEFAULT_LOCAL_MODEL : setting.name;
  const usual = setting.path === undefined ? hub === DEFAULT_LOCAL_MODEL : setting.path === usualModel(defaults).path;
  if (!defaults.trusted && !usual) throw untrusted("a model file", setting);
  const from = setting.path === undefined ? { hub } : { path: setting.path };
  return { name: path.basename(setting.path ?? hub, ".gguf"), source: { provider: "local", from } };
}

function servedModel(setting: Written, defaults: Defaults): Pick<ModelSpec, "name" | "source"> {
  if (setting.name === undefined)
    throw new Problem('Add the model\'s "name", as its endpoint knows it.', setting.location);
  const usual = usualUrl(defaults);
  const baseUrl = normalUrl(setting.baseUrl ?? usual);
  if (!defaults.trusted && baseUrl !== usual) throw untrusted(`the endpoint ${baseUrl}`, setting);
  if (!defaults.trusted && setting.apiKeyEnv !== undefined) throw untrusted("an environment variable", setting);
  return { name: setting.name, source: { provider: "openai", baseUrl, apiKeyEnv: setting.apiKeyEnv } };
}

function usualUrl({ baseUrl = OPENAI_URL }: Defaults): string {
  const issue = baseUrlSchema.safeParse(baseUrl).error?.issues[0];
  if (issue) throw new Problem(`Check OPENAI_BASE_URL, or the setting burnish.baseUrl. ${issue.message}`);
  return normalUrl(baseUrl);
}

function untrusted(what: string, { location }: Written): Problem {
  return new Problem(
    `This suite names ${what}, and the workspace is not trusted. Trust the workspace, or use the model in your user settings.`,
    location,
  );
}
