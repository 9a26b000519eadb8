import path from "node:path";
import { type Location, Problem } from "../base/problem";
import { type Variables, variable } from "./keys";
import { DEFAULT_LOCAL_MODEL, type LocalSource } from "./local";
import { addressFor, OPENAI_URL, PRESET_NAMES, PRESETS, type PresetName, presetAt } from "./presets";
import type { Scorer } from "./scorer";
import { baseUrlSchema, LOCAL, type ModelSetting, PLACE_KEYS } from "./setting";

export interface Served {
  provider: "openai";
  baseUrl: string;
  preset?: PresetName;
  apiKeyEnv?: string;
  apiVersion?: string;
}

export interface Spawned {
  provider: "command";
  command: string;
  /** Where it runs. */
  folder: string;
  stdin: "text" | "json";
}

/** Where a model is. */
export type Source =
  | Served
  | Spawned
  | { provider: "claude"; model: string | undefined }
  | { provider: "vscode" }
  | { provider: "evaluator"; scorer: Scorer; seconds: number }
  | { provider: "local"; from: LocalSource };

export interface Placing {
  /** The user's endpoint for models that name none. */
  usualUrl: string | undefined;
  variables: Variables;
  /** Where a command runs. */
  folder: string;
  location: Location | undefined;
}

type Kind = Exclude<Source["provider"], "evaluator">;

const KEYS_OF: Record<Kind, readonly string[]> = {
  openai: ["baseUrl", "apiKeyEnv", "apiVersion"],
  command: ["command", "stdin"],
  local: ["path"],
  claude: [],
  vscode: [],
};

/** Only the preset can keep tools off and count the cost, so it also stands in for this command. */
const PLAIN_CLAUDE = /^claude +(?:-p|--print) +--output-format[ =]json$/;

export function sourceOf(setting: ModelSetting, placing: Placing): { name: string; source: Source } {
  const { name, command, stdin = "text", ...rest } = setting;
  if (PLAIN_CLAUDE.test(command?.trim() ?? "")) return sourceOf({ ...rest, name, provider: "claude" }, placing);
  const kind = kindOf(setting);
  const stray = PLACE_KEYS.find(
    (key) => key !== "provider" && setting[key] !== undefined && !KEYS_OF[kind].includes(key),
  );
  if (stray) {
    const provider = setting.provider ?? kind;
    throw new Problem(
      `The provider "${provider}" takes no "${stray}". Remove it, or name another "provider".`,
      placing.location,
    );
  }
  if (kind === "claude") return { name: name ?? "claude", source: { provider: kind, model: name } };
  if (kind === "local") {
    const hub = name === undefined || name === LOCAL ? DEFAULT_LOCAL_MODEL : name;
    const from = setting.path === undefined ? { hub } : { path: setting.path };
    return { name: path.basename(setting.path ?? hub, ".gguf"), source: { provider: kind, from } };
  }
  if (kind === "command") {
    if (command === undefined) throw new Problem('Add the "command" that runs the model.', placing.location);
    // A command line may hold a key, so only its program names the model.
    const program = command.split(/\s+/).find((word) => word !== "" && !word.includes("=")) ?? "command";
    return { name: name ?? path.basename(program), source: { provider: kind, command, stdin, folder: placing.folder } };
  }
  if (name === undefined) throw new Problem('Add the model\'s "name", as its provider knows it.', placing.location);
  return { name, source: kind === "vscode" ? { provider: kind } : endpointOf(setting, placing) };
}

function kindOf({ provider, name, path: file, command, baseUrl }: ModelSetting): Kind {
  if (provider !== undefined) return Object.hasOwn(KEYS_OF, provider) ? (provider as Kind) : "openai";
  if (command !== undefined) return "command";
  return file !== undefined || (name === LOCAL && baseUrl === undefined) ? "local" : "openai";
}

export function endpointOf(setting: ModelSetting, { usualUrl, variables, location }: Omit<Placing, "folder">): Served {
  const { name = "", provider, baseUrl, apiKeyEnv, apiVersion } = setting;
  const placed = provider !== undefined || baseUrl !== undefined || usualUrl !== undefined;
  const named = PRESET_NAMES.find((each) => (placed ? each === provider : PRESETS[each].names?.test(name)));
  const { addressVariable, baseUrl: usual } = PRESETS[named ?? "openai"];
  const general = named === undefined || named === "openai";
  const address = baseUrl ?? (general ? (usualUrl ?? OPENAI_URL) : (variable(addressVariable, variables) ?? usual));
  if (address === undefined) {
    throw new Problem(
      `Add the resource's "baseUrl", such as https://NAME.openai.azure.com, or set ${addressVariable}.`,
      location,
    );
  }
  const issue = baseUrlSchema.safeParse(address).error?.issues[0];
  if (issue)
    throw new Problem(`Check ${addressVariable}${general ? ", or the setting burnish.baseUrl" : ""}. ${issue.message}`);
  const preset = general ? (presetAt(address) ?? (apiVersion === undefined ? undefined : "azure")) : named;
  return { provider: "openai", baseUrl: addressFor(preset, address), preset, apiKeyEnv, apiVersion };
}

/** Something outside Burnish that a suite would have it use: the user agrees to each once. */
export type Reach =
  { kind: "endpoint"; baseUrl: string; apiKeyEnv?: string } | { kind: "command"; command: string; folder?: string };

/** VS Code asks about its own models, and the embedded one reaches nothing. */
export function reachOf(source: Source): Reach | undefined {
  if (source.provider === "evaluator")
    return "url" in source.scorer
      ? { kind: "endpoint", baseUrl: source.scorer.url }
      : { kind: "command", ...source.scorer };
  if (source.provider === "openai") return { kind: "endpoint", baseUrl: source.baseUrl, apiKeyEnv: source.apiKeyEnv };
  if (source.provider === "command") return { kind: "command", command: source.command, folder: source.folder };
  return source.provider === "claude" ? { kind: "command", command: "claude -p" } : undefined;
}

const CONVENTIONAL: Record<string, string> = { azure: "azure.ai.openai", gemini: "gcp.gemini", claude: "anthropic" };

/** As OpenTelemetry's GenAI conventions name it, where they do. */
export function providerName(source: Source): string {
  const own = (source.provider === "openai" && source.preset) || source.provider;
  return CONVENTIONAL[own] ?? own;
}
