import * as z from "zod";
import { Problem } from "../../base/problem";
import type { AdapterSetting, AnySource, ProviderSettings, SourceContext } from "../adapter";
import { variable } from "../settings/environment";
import { requiredName } from "../settings/options";
import { baseUrlSchema } from "./base-url";
import type { EndpointAddress } from "./endpoint";
import { addressFor, DEFAULT_PRESET, OPENAI_URL, PRESET_NAMES, PRESETS, type PresetName, presetAt } from "./presets";

const KEYS = {
  baseUrl: baseUrlSchema.optional().describe("Any OpenAI-compatible endpoint. It usually ends in /v1."),
  apiKeyEnv: z
    .string()
    .regex(/^[A-Za-z_]\w*$/, "It must be the name of an environment variable, never the key itself.")
    .optional()
    .describe("The environment variable that holds the key."),
  apiVersion: z.string().min(1).optional().describe("For Azure's dated routes, such as 2024-10-21."),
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
    isUserDefault: ({ baseUrl, apiKeyEnv }, context) =>
      apiKeyEnv === undefined && baseUrl === endpointOf({}, context).baseUrl,
  };
}

/** The endpoint that a setting names, else the user's own, else the service that has models of this name. */
export function endpointOf(
  { name = "", provider, baseUrl, apiKeyEnv, apiVersion }: AdapterSetting<EndpointKeys>,
  { defaultBaseUrl, variables, location }: Pick<SourceContext, "defaultBaseUrl" | "variables" | "location">,
): EndpointAddress {
  const isLocated = provider !== undefined || baseUrl !== undefined || defaultBaseUrl !== undefined;
  const named =
    PRESET_NAMES.find((each) => (isLocated ? each === provider : PRESETS[each].modelNames?.test(name))) ??
    DEFAULT_PRESET;
  const { addressVariable, baseUrl: presetUrl, exampleUrl, isGeneric } = PRESETS[named];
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
  return { baseUrl: addressFor(preset, address), preset, apiKeyEnv, apiVersion };
}
