import path from "node:path";
import * as vscode from "vscode";
import { impliesLocal, LOCAL } from "../../providers/local/names";
import type { ModelSetting } from "../../providers/settings/schema";
import { type ChatRole, ROLES } from "../../runs/events";
import { defaults, profiles, saveModel } from "../settings";
import { plain } from "../workbench/show";
import type { ModelAccess } from "./access";
import { type ModelChoice, pickModel } from "./pick";

const ROLE_LABELS: Record<ChatRole, [label: string, job: string]> = {
  task: ["Task model", "Runs your prompt, as in production"],
  reflector: ["Reflector", "Proposes changes. A strong model pays off here"],
  judge: ["Judge", "Grades rubrics"],
  synthesizer: ["Synthesizer", "Drafts cases"],
};
const SAME_AS_TASK: ModelSetting = {};

/** Picks a role's model, tests it, and keeps it as a profile in the user's settings. */
export async function chooseModel(access: ModelAccess): Promise<void> {
  const role = await askRole();
  if (!role) return;
  const [label] = ROLE_LABELS[role];
  const saved = Object.keys(profiles()).map((name) => ({
    label: name,
    description: "your profile",
    choose: async () => ({ name }),
  }));
  const same: ModelChoice[] =
    role === "task" ? [] : [{ label: "The same as the task model", choose: async () => SAME_AS_TASK }];
  const setting = await pickModel({ access, title: `Burnish: ${label}` }, role, [...saved, ...same]);
  if (!setting) return;
  if (setting === SAME_AS_TASK) return saveModel(role, undefined);

  const outcome = await checkConnection(access, setting);
  if (outcome === undefined) return;
  const isProfile = Object.keys(setting).length > 1 || setting.command !== undefined;
  const name = isProfile ? profileNameFor(setting) : (setting.name ?? LOCAL);
  await saveModel(role, name, isProfile ? { ...profiles()[name], ...setting } : undefined);
  vscode.window.showInformationMessage(
    plain(`${outcome}${name} is now the ${label.toLowerCase()} for suites that name none.`),
  );
}

async function askRole(): Promise<ChatRole | undefined> {
  const { model = "the embedded model", roles } = defaults();
  const items = ROLES.map((role) => {
    const [label, detail] = ROLE_LABELS[role];
    return {
      role,
      label,
      detail,
      description: role === "task" ? model : (roles?.[role] ?? "the same as the task model"),
    };
  });
  return (await vscode.window.showQuickPick(items, { title: "Burnish: Choose Model", placeHolder: "For which role?" }))
    ?.role;
}

/** Tests the connection. Resolves with a sentence on the result, or `undefined` if the user gives up on the model. */
async function checkConnection(access: ModelAccess, setting: ModelSetting): Promise<string | undefined> {
  const { tasks, keys } = access;
  // A test of an embedded model could start a download. The user is asked about that when a run needs it.
  if (impliesLocal({ name: setting.name, path: setting.path })) return "";
  const folder = vscode.workspace.isTrusted ? vscode.workspace.workspaceFolders?.[0]?.uri.fsPath : undefined;
  const options = {
    location: vscode.ProgressLocation.Notification,
    title: "Testing the connection",
    cancellable: true,
  };
  const result = await vscode.window.withProgress(options, (_, token) =>
    tasks.run(async ({ api, stop }) => {
      token.onCancellationRequested(() => stop());
      const outcome = await api.models.test(setting, folder);
      return token.isCancellationRequested ? undefined : outcome;
    }),
  );
  if (!result) return undefined;
  if (result.ok) return `It answered in ${(result.ms / 1000).toFixed(1)} s. `;
  const actions = [...(result.keyFor ? ["Enter a Key"] : []), "Try Again", "Keep It Anyway"];
  const action = await vscode.window.showWarningMessage(
    `${result.model} did not answer.`,
    { modal: true, detail: result.failure },
    ...actions,
  );
  if (action === "Enter a Key" && result.keyFor && !(await keys.ask(result.keyFor))) return undefined;
  if (action === "Keep It Anyway") return "";
  return action && checkConnection(access, setting);
}

/** The model's own name, unless that is taken by a profile for another endpoint, command or file. */
function profileNameFor(setting: ModelSetting): string {
  const name = setting.name ?? path.basename(setting.path ?? setting.command?.split(" ")[0] ?? "", ".gguf");
  const isFree = (each: string): boolean => {
    const taken = profiles()[each];
    return !taken || (["provider", "baseUrl", "command", "path"] as const).every((key) => taken[key] === setting[key]);
  };
  let free = name;
  for (let number = 2; !isFree(free); number++) free = `${name} ${number}`;
  return free;
}
