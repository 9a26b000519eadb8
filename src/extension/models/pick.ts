import * as vscode from "vscode";
import { Problem } from "../../base/problem";
import { PRESET_NAMES, PRESETS, presetAt } from "../../providers/endpoint/presets";
import { LOCAL } from "../../providers/local/names";
import type { ModelSetting } from "../../providers/settings/schema";
import type { ChatRole } from "../../runs/events";
import { askText } from "./ask-text";
import { chatModels, nameOfModel } from "./editor-models";
import { askCloudModel, askEndpointModel, type PickerContext } from "./pick-endpoint";

export type ModelChoice = vscode.QuickPickItem & { choose(): Promise<ModelSetting | undefined> };

interface PickOptions extends PickerContext {
  /** The choice goes into a suite that is not allowed to name an endpoint or command. */
  restricted?: boolean;
}

/** Offers every provider, below the choices in `first`. */
export async function pickModel(
  options: PickOptions,
  role: ChatRole,
  first: ModelChoice[],
): Promise<ModelSetting | undefined> {
  const { title, restricted } = options;
  const editor: ModelChoice = {
    label: "VS Code's models…",
    description:
      role === "task"
        ? "no key, but slow, and scores may differ in production"
        : "no key: Copilot's, or another extension's",
    choose: () => askEditorModel(title),
  };
  const embedded: ModelChoice = {
    label: "The embedded model",
    description: "no key and no server, after a one-time download",
    choose: async () => ({ name: LOCAL }),
  };
  const presets = PRESET_NAMES.map((preset) => ({
    label: `${PRESETS[preset].label}…`,
    description: PRESETS[preset].cloud
      ? "with your cloud's own sign-in"
      : PRESETS[preset].keyVariables.length > 0
        ? `needs a key${PRESETS[preset].takesEntra ? ", or Entra ID" : ""}`
        : "your own server",
    choose: () => (PRESETS[preset].cloud ? askCloudModel(options, preset) : askEndpointModel(options, preset)),
  }));
  const others: ModelChoice[] = [
    {
      label: "Another endpoint…",
      description: "any that is OpenAI-compatible",
      choose: () => askEndpointModel(options, undefined),
    },
    { label: "Claude Code…", description: "through your own claude program", choose: () => askClaude(title) },
    { label: "A command…", description: "reads the prompt, and prints the reply", choose: () => askCommand(title) },
    embedded,
    { label: "A GGUF file…", description: "runs in process", choose: () => askFile(title) },
  ];
  const last = options.access.keys.lastEndpoint();
  const again: ModelChoice[] = last
    ? [
        {
          label: `A model at ${last}…`,
          description: "your last endpoint",
          choose: () => askEndpointModel(options, presetAt(last), last),
        },
      ]
    : [];
  const all = [...(role === "task" ? [...again, ...presets, editor] : [editor, ...again, ...presets]), ...others];
  const placeHolder = role === "task" ? "The model that runs this prompt in production" : `Who provides the ${role}?`;
  const choices = [...first, ...(restricted ? [embedded] : all)];
  return (await vscode.window.showQuickPick(choices, { title, placeHolder, ignoreFocusOut: true }))?.choose();
}

async function askEditorModel(title: string): Promise<ModelSetting | undefined> {
  const models = await chatModels();
  if (models.length === 0)
    throw new Problem("VS Code has no models. Sign in to GitHub Copilot, or install an extension that brings some.");
  const items = models.map((model) => ({ label: model.name, description: nameOfModel(model) }));
  const picked = await vscode.window.showQuickPick(items, { title, matchOnDescription: true, ignoreFocusOut: true });
  return picked && { provider: "vscode", name: picked.description };
}

async function askClaude(title: string): Promise<ModelSetting | undefined> {
  const placeHolder = "It runs one call at a time, with no tools, on the account that it is signed in to";
  const name = await vscode.window.showQuickPick(["sonnet", "haiku", "opus"], {
    title,
    placeHolder,
    ignoreFocusOut: true,
  });
  return name === undefined ? undefined : { provider: "claude", name };
}

async function askCommand(title: string): Promise<ModelSetting | undefined> {
  const command = await askText(title, "A command that reads the prompt on standard input, and prints the reply");
  return command === undefined ? undefined : { command };
}

async function askFile(title: string): Promise<ModelSetting | undefined> {
  const [file] = (await vscode.window.showOpenDialog({ title, filters: { "GGUF model": ["gguf"] } })) ?? [];
  return file && { provider: "local", path: file.fsPath };
}
