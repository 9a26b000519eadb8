import * as vscode from "vscode";
import { Problem } from "../../base/problem";
import { variable } from "../../models/keys";
import { addressFor, PRESET_NAMES, PRESETS, type PresetName, presetAt } from "../../models/presets";
import { baseUrlSchema, LOCAL, type ModelSetting } from "../../models/setting";
import type { ChatRole } from "../../runs/events";
import { resultOf } from "../../worker/client";
import { askForUrl } from "../keys";
import type { Services } from "../services";
import { defaults } from "../settings";
import { plain } from "../show";
import { nameOfModel } from "./editor-models";

export type Choice = vscode.QuickPickItem & { choose(): Promise<ModelSetting | undefined> };

interface Asking {
  services: Services;
  title: string;
  /** The choice goes into a suite that may name no endpoint or command. */
  restricted?: boolean;
}

/** Where a model can come from. `first` goes above them. */
export async function pickModel(asking: Asking, role: ChatRole, first: Choice[]): Promise<ModelSetting | undefined> {
  const { title, restricted } = asking;
  const editor: Choice = {
    label: "VS Code's models…",
    description:
      role === "task"
        ? "no key, but slow, and scores may differ in production"
        : "no key: Copilot's, or another extension's",
    choose: () => askEditorModel(title),
  };
  const embedded: Choice = {
    label: "The embedded model",
    description: "no key and no server, after a one-time download",
    choose: async () => ({ name: LOCAL }),
  };
  const presets = PRESET_NAMES.map((preset) => ({
    label: `${PRESETS[preset].label}…`,
    description: PRESETS[preset].keyVariables.length > 0 ? "needs a key" : "your own server",
    choose: () => askAt(asking, preset),
  }));
  const others: Choice[] = [
    {
      label: "Another endpoint…",
      description: "any that is OpenAI-compatible",
      choose: () => askAt(asking, undefined),
    },
    { label: "Claude Code…", description: "through your own claude program", choose: () => askClaude(title) },
    { label: "A command…", description: "reads the prompt, and prints the reply", choose: () => askCommand(title) },
    embedded,
    { label: "A GGUF file…", description: "runs in process", choose: () => askFile(title) },
  ];
  const all = role === "task" ? [...presets, editor, ...others] : [editor, ...presets, ...others];
  const placeHolder = role === "task" ? "The model that runs this prompt in production" : `Who provides the ${role}?`;
  const choices = [...first, ...(restricted ? [embedded] : all)];
  return (await vscode.window.showQuickPick(choices, { title, placeHolder, ignoreFocusOut: true }))?.choose();
}

async function askAt(asking: Asking, preset: PresetName | undefined): Promise<ModelSetting | undefined> {
  const baseUrl = await askAddress(asking.title, preset);
  if (baseUrl === undefined) return undefined;
  const name = await askName(asking, baseUrl, preset ?? presetAt(baseUrl));
  if (name === undefined) return undefined;
  await asking.services.consent.grant({ kind: "endpoint", baseUrl });
  // `openai` alone would mean whatever endpoint the user's settings name.
  if (preset === undefined || preset === "openai") return { name, baseUrl };
  return baseUrl === PRESETS[preset].baseUrl ? { provider: preset, name } : { provider: preset, name, baseUrl };
}

async function askAddress(title: string, preset: PresetName | undefined): Promise<string | undefined> {
  const { baseUrl, keyVariables = [], addressVariable } = preset ? PRESETS[preset] : {};
  const moved = preset === "openai" ? undefined : variable(addressVariable, process);
  if (moved !== undefined && baseUrlSchema.safeParse(moved).success) return addressFor(preset, moved);
  if (baseUrl !== undefined && keyVariables.length > 0) return baseUrl;
  const example =
    preset === "azure" ? "https://NAME.openai.azure.com" : (defaults().baseUrl ?? PRESETS.llamacpp.baseUrl);
  const typed = await askForUrl(title, baseUrl ?? example ?? "");
  return typed && addressFor(preset ?? presetAt(typed), typed);
}

/** Offers the endpoint's own list of models, and asks for a key until it has one that is taken. */
async function askName(
  { services, title }: Asking,
  baseUrl: string,
  preset: PresetName | undefined,
): Promise<string | undefined> {
  const { keys, errands } = services;
  const list = () =>
    vscode.window.withProgress(
      { location: vscode.ProgressLocation.Window, title: `Asking ${baseUrl} for its models` },
      () =>
        errands.inWorker(async ({ api }) =>
          resultOf(await api.listModels({ provider: "openai", baseUrl, preset }, defaults())),
        ),
    );
  let listing = await list();
  while (listing && "failure" in listing && listing.needsKey) {
    const refused = (await keys.get(baseUrl)) !== undefined;
    listing = (await keys.ask(baseUrl, refused ? "The endpoint refused the stored key." : undefined))
      ? await list()
      : undefined;
  }
  if (!listing) return undefined;
  if ("failure" in listing) return typeName(title, `${listing.failure} Type the model's name to go on.`);
  // Azure lists the models that could be deployed, and is asked by a deployment's name.
  const own = preset === "azure" ? "The deployment's name" : "The model's name";
  if (listing.names.length === 0) return typeName(title, `${baseUrl} has no chat model yet. ${own}`);
  const other = "Another name…";
  const placeHolder = `Models at ${baseUrl}${preset === "azure" ? ". If your deployment has a name of its own, take the first line" : ""}`;
  const names = preset === "azure" ? [other, ...listing.names] : [...listing.names, other];
  const picked = await vscode.window.showQuickPick(names, { title, placeHolder, ignoreFocusOut: true });
  return picked === other ? typeName(title, own) : picked;
}

async function typeName(title: string, prompt: string): Promise<string | undefined> {
  return (
    (await vscode.window.showInputBox({ title, prompt: plain(prompt), ignoreFocusOut: true }))?.trim() || undefined
  );
}

async function askEditorModel(title: string): Promise<ModelSetting | undefined> {
  const models = await vscode.lm.selectChatModels();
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
  const command = await typeName(title, "A command that reads the prompt on standard input, and prints the reply");
  return command === undefined ? undefined : { command };
}

async function askFile(title: string): Promise<ModelSetting | undefined> {
  const [file] = (await vscode.window.showOpenDialog({ title, filters: { "GGUF model": ["gguf"] } })) ?? [];
  return file && { provider: "local", path: file.fsPath };
}
