import * as z from "zod";
import { Problem } from "../../base/problem";
import type { AdapterSetting, AnySource, ProviderSettings, SourceContext } from "../adapter";
import { variable } from "../settings/environment";
import { requiredName } from "../settings/options";
import { baseUrlSchema } from "./base-url";
import type { EndpointAddress } from "./endpoint";
import { isUsersOwnAddress } from "./keys";
import {
  addressFor,
  DEFAULT_PRESET,
  makerOf,
  OPENAI_URL,
  PRESET_NAMES,
  PRESETS,
  type PresetName,
  presetAt,
  presetOf,
} from "./presets";
import { apiFor } from "./protocols";

const REGION = /^[a-z][a-z\d-]*$/;

const KEYS = {
  baseUrl: baseUrlSchema.optional().describe("The endpoint's address. It usually ends in /v1."),
  apiKeyEnv: z
    .string()
    .regex(/^[A-Za-z_]\w*$/, "It must be the name of an environment variable, never the key itself.")
    .optional()
    .describe("The environment variable that holds the key."),
  apiVersion: z.string().min(1).optional().describe("For Azure's dated routes, such as 2024-10-21."),
  auth: z.literal("entra").optional().describe("For Azure: sign in with Microsoft Entra ID, and renew its tokens."),
  region: z
    .string()
    .regex(REGION, "It must be a region's name, such as us-east-1.")
    .optional()
    .describe("For Bedrock and Vertex AI."),
  project: z
    .string()
    .regex(/^[\w.:-]+$/, "It must be a project's id.")
    .optional()
    .describe("For Vertex AI: the Google Cloud project."),
};
export type EndpointKeys = typeof KEYS;

/** How a suite names an endpoint. The adapters of all HTTP protocols share this, each under its own `id`. */
export function endpointSettings<Id extends AnySource["provider"]>(
  provider: Id,
): ProviderSettings<{ provider: Id } & EndpointAddress, EndpointKeys, PresetName> {
  return {
    names: PRESET_NAMES,
    keys: KEYS,
    resolve: (setting, context) => ({
      name: requiredName(setting, context.location),
      source: { provider, ...endpointOf(setting, context) },
    }),
    apiFor: (setting, context, preferred) => apiFor(setting, endpointOf(setting, context), preferred, context.location),
    isUserDefault: ({ baseUrl, apiKeyEnv, auth, region }, context) =>
      (apiKeyEnv ?? auth ?? region) === undefined && baseUrl === endpointOf({}, context).baseUrl,
  };
}

/** The endpoint that a setting names, else the user's own, else the service that has models of this name. */
export function endpointOf(
  setting: AdapterSetting<EndpointKeys>,
  { defaultBaseUrl, variables, location }: Pick<SourceContext, "defaultBaseUrl" | "variables" | "location">,
): EndpointAddress {
  const { name, provider, baseUrl, apiKeyEnv, apiVersion, auth } = setting;
  const isLocated = provider !== undefined || baseUrl !== undefined || defaultBaseUrl !== undefined;
  const named = (isLocated ? PRESET_NAMES.find((each) => each === provider) : makerOf(name)) ?? DEFAULT_PRESET;
  const { addressVariable, exampleUrl, isGeneric, cloud } = PRESETS[named];
  const inCloud = (names: string[] = []): string | undefined =>
    names.map((each) => variable(each, variables)).find(Boolean);
  const region = cloud && (setting.region ?? inCloud(cloud.regionVariables) ?? cloud.defaultRegion);
  const project = cloud?.projectVariables && (setting.project ?? inCloud(cloud.projectVariables));
  if (region !== undefined && !REGION.test(region))
    throw new Problem(`"${region}" is no region. Check ${cloud?.regionVariables.join(" and ")}.`, location);
  const presetUrl = region === undefined ? PRESETS[named].baseUrl : cloud?.urlIn(region);
  const address =
    baseUrl ?? (isGeneric ? (defaultBaseUrl ?? OPENAI_URL) : (variable(addressVariable, variables) ?? presetUrl));
  if (address === undefined)
    throw new Problem(`Add the resource's "baseUrl", such as ${exampleUrl}, or set ${addressVariable}.`, location);
  const issue = baseUrlSchema.safeParse(address).error?.issues[0];
  if (issue)
    throw new Problem(
      `Check ${addressVariable}${isGeneric ? ", or the setting burnish.baseUrl" : ""}. ${issue.message}`,
    );
  const byVersion = PRESET_NAMES.find((each) => apiVersion !== undefined && PRESETS[each].takesApiVersion);
  const preset = isGeneric ? (presetAt(address) ?? byVersion) : named;
  const endpoint = { baseUrl: addressFor(preset, address), preset, apiKeyEnv, apiVersion, auth, region, project };

  const stray = (["region", "project"] as const).find(
    (key) => setting[key] !== undefined && endpoint[key] === undefined,
  );
  if (stray ?? (auth && !presetOf(preset).takesEntra))
    throw new Problem(
      `${presetOf(preset).label ?? address} takes no "${stray ?? "auth"}". Remove it, or name another "provider".`,
      location,
    );
  const { protocol, hostname } = new URL(address);
  if (cloud && !(protocol === "https:" && cloud.hosts.test(hostname)) && !isUsersOwnAddress(address, preset, variables))
    throw new Problem(
      `${address} is not ${PRESETS[named].label}'s, and your credentials would go there. If you trust it, set ${addressVariable} to it in your shell.`,
      location,
    );
  return endpoint;
}
