import * as vscode from "vscode";
import type { UserDefaults } from "../providers/settings/resolve";
import { type ModelSetting, modelSchema } from "../providers/settings/schema";
import type { ChatRole } from "../runs/events";

function settings(): vscode.WorkspaceConfiguration {
  return vscode.workspace.getConfiguration("burnish");
}

const SETTING_OF: Record<ChatRole, string> = {
  task: "model",
  reflector: "reflector",
  judge: "judge",
  synthesizer: "synthesizer",
};

/** In an untrusted workspace VS Code gives only the user's own values, since package.json restricts these settings. */
export function defaults(): UserDefaults {
  const text = (key: string, variable = `BURNISH_${key.toUpperCase()}`): string | undefined =>
    settings().get<string>(key) || process.env[variable] || undefined;
  const megabytes = settings().get<number>("cacheMegabytes") ?? 0;
  return {
    model: text("model"),
    baseUrl: text("baseUrl", "OPENAI_BASE_URL"),
    roles: { reflector: text("reflector"), judge: text("judge"), synthesizer: text("synthesizer") },
    profiles: writtenProfiles(),
    cacheMegabytes: megabytes > 0 ? megabytes : undefined,
    trusted: vscode.workspace.isTrusted,
  };
}

/** VS Code hands out the setting as a proxy, which cannot be sent to a worker. */
function writtenProfiles(): unknown {
  return JSON.parse(JSON.stringify(settings().get("profiles") ?? {}));
}

/** The valid profiles. A run reports what is wrong with the others. */
export function profiles(): Record<string, ModelSetting | undefined> {
  const entries = Object.entries(writtenProfiles() ?? {}).map(([name, value]) => [
    name,
    modelSchema.safeParse(value).data,
  ]);
  return Object.fromEntries(entries.filter(([, setting]) => setting !== undefined));
}

/** Saves a role's model in the user's settings, or in the workspace's if a value there would override it. */
export async function saveModel(role: ChatRole, name: string | undefined, profile?: ModelSetting): Promise<void> {
  const { Global, Workspace } = vscode.ConfigurationTarget;
  if (name !== undefined && profile)
    await settings().update(
      "profiles",
      { ...settings().inspect<object>("profiles")?.globalValue, [name]: profile },
      Global,
    );
  const hidden = vscode.workspace.isTrusted && settings().inspect(SETTING_OF[role])?.workspaceValue !== undefined;
  await settings().update(SETTING_OF[role], name, hidden ? Workspace : Global);
}

export function showsLenses(document: vscode.TextDocument): boolean {
  return vscode.workspace.getConfiguration("burnish", document).get<boolean>("codeLens") !== false;
}

export function auditsWhileTyping(document: vscode.TextDocument): boolean {
  return vscode.workspace.getConfiguration("burnish", document).get<boolean>("audit") !== false;
}

/** A workspace can set neither: package.json gives them the machine's scope. */
export function speechSettings(): Record<"recorder" | "transcriber", string | undefined> {
  const text = (key: string): string | undefined => settings().get<string>(key)?.trim() || undefined;
  return { recorder: text("recorder"), transcriber: text("transcriber") };
}

export function confirmsBeforeRun(): boolean {
  return settings().get<boolean>("confirmBeforeRun") !== false;
}
