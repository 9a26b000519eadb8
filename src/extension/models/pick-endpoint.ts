import * as vscode from "vscode";
import { baseUrlSchema } from "../../providers/endpoint/base-url";
import { addressFor, PRESETS, type PresetName, presetAt, presetOf } from "../../providers/endpoint/presets";
import { variable } from "../../providers/settings/environment";
import type { ModelSetting } from "../../providers/settings/schema";
import type { ModelAccess } from "./access";
import { askText } from "./ask-text";
import { askForUrl } from "./keys";

export interface PickerContext {
  access: ModelAccess;
  title: string;
}

/** Asks for an endpoint's address, unless it is `known` or its preset has one, and then for one of its models. */
export async function askEndpointModel(
  context: PickerContext,
  preset: PresetName | undefined,
  known?: string,
): Promise<ModelSetting | undefined> {
  const baseUrl = known ?? (await askAddress(context, preset));
  if (baseUrl === undefined) return undefined;
  const name = await askName(context, baseUrl, preset ?? presetAt(baseUrl));
  if (name === undefined) return undefined;
  await context.access.consent.grant({ kind: "endpoint", baseUrl });
  await context.access.keys.rememberEndpoint(baseUrl);
  // A generic preset's name alone would mean whatever endpoint the user's settings name.
  if (preset === undefined || PRESETS[preset].isGeneric) return { name, baseUrl };
  return baseUrl === PRESETS[preset].baseUrl ? { provider: preset, name } : { provider: preset, name, baseUrl };
}

async function askAddress(
  { title, access }: PickerContext,
  preset: PresetName | undefined,
): Promise<string | undefined> {
  const { baseUrl, keyVariables = [], addressVariable, exampleUrl, isGeneric } = presetOf(preset);
  const fromEnvironment = isGeneric ? undefined : variable(addressVariable, process);
  if (fromEnvironment !== undefined && baseUrlSchema.safeParse(fromEnvironment).success)
    return addressFor(preset, fromEnvironment);
  if (baseUrl !== undefined && keyVariables.length > 0) return baseUrl;
  const example = exampleUrl ?? access.keys.lastEndpoint() ?? PRESETS.llamacpp.baseUrl;
  const typed = await askForUrl(title, baseUrl ?? example ?? "");
  return typed && addressFor(preset ?? presetAt(typed), typed);
}

/** Offers the endpoint's own list of models, and asks for a key until the endpoint accepts one. */
async function askName(
  { access, title }: PickerContext,
  baseUrl: string,
  preset: PresetName | undefined,
): Promise<string | undefined> {
  const { keys, tasks } = access;
  const list = () =>
    vscode.window.withProgress(
      { location: vscode.ProgressLocation.Window, title: `Asking ${baseUrl} for its models` },
      () => tasks.run(({ api }) => api.models.list({ baseUrl, preset })),
    );
  let listing = await list();
  while (listing && "failure" in listing && listing.needsKey) {
    const refused = (await keys.get(baseUrl)) !== undefined;
    listing = (await keys.ask(baseUrl, refused ? "The endpoint refused the stored key." : undefined))
      ? await list()
      : undefined;
  }
  if (!listing) return undefined;
  if ("failure" in listing) return askText(title, `${listing.failure} Type the model's name to go on.`);
  const { usesDeployments } = presetOf(preset);
  const prompt = usesDeployments ? "The deployment's name" : "The model's name";
  if (listing.names.length === 0) return askText(title, `${baseUrl} has no chat model yet. ${prompt}`);
  const other = "Another name…";
  const placeHolder = `Models at ${baseUrl}${usesDeployments ? ". If your deployment has a name of its own, take the first line" : ""}`;
  const names = usesDeployments ? [other, ...listing.names] : [...listing.names, other];
  const picked = await vscode.window.showQuickPick(names, { title, placeHolder, ignoreFocusOut: true });
  return picked === other ? askText(title, prompt) : picked;
}
