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
  const signIn = presetOf(preset).takesEntra ? await askSignIn(context) : "key";
  if (signIn === undefined) return undefined;
  const name =
    signIn === "entra"
      ? await askText(context.title, "The deployment's name")
      : await askName(context, baseUrl, preset ?? presetAt(baseUrl));
  if (name === undefined) return undefined;
  await context.access.consent.grant({ kind: "endpoint", baseUrl });
  if (signIn === "entra") return { provider: preset, name, baseUrl, auth: signIn };
  await context.access.keys.rememberEndpoint(baseUrl);
  // A generic preset's name alone would mean whatever endpoint the user's settings name.
  if (preset === undefined || PRESETS[preset].isGeneric) return { name, baseUrl };
  return baseUrl === PRESETS[preset].baseUrl ? { provider: preset, name } : { provider: preset, name, baseUrl };
}

/** A cloud lists no models, and has the user's credentials already. */
export async function askCloudModel(
  { title, access }: PickerContext,
  provider: PresetName,
): Promise<ModelSetting | undefined> {
  const { cloud } = PRESETS[provider];
  if (!cloud) return undefined;
  const usual = (names: string[] = []): string | undefined =>
    names.map((each) => variable(each, process)).find(Boolean);
  const name = await askText(
    title,
    `The id of a ${cloud.models.said.replace(" and ", " or ")} model, such as ${cloud.models.example}`,
  );
  const region = name && (await askText(title, "The region", usual(cloud.regionVariables) ?? cloud.defaultRegion));
  if (!name || !region) return undefined;
  const project = cloud.projectVariables && (await askText(title, "The project's id", usual(cloud.projectVariables)));
  if (cloud.projectVariables && !project) return undefined;
  await access.consent.grant({ kind: "endpoint", baseUrl: cloud.urlIn(region) });
  return { provider, name, region, project };
}

async function askSignIn({ title }: PickerContext): Promise<"key" | "entra" | undefined> {
  const choices = [
    { label: "An API key", way: "key" as const },
    { label: "Microsoft Entra ID", description: "through az login, or a managed identity", way: "entra" as const },
  ];
  return (
    await vscode.window.showQuickPick(choices, { title, placeHolder: "How do you sign in?", ignoreFocusOut: true })
  )?.way;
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
