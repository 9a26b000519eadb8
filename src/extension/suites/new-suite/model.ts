import { addressFor, OPENAI_URL, PRESET_NAMES, PRESETS, presetAt } from "../../../providers/endpoint/presets";
import { type ModelSetting, modelSchema } from "../../../providers/settings/schema";
import type { ChatRole } from "../../../runs/events";
import type { SuiteDraft } from "../../../suite/schema";
import type { ModelAccess } from "../../models/access";
import { type ModelChoice, pickModel } from "../../models/pick";
import { defaults, profiles } from "../../settings";

const LAST_MODEL = "lastModel";

/** The user's own model and profiles. */
export function modelsInSettings(access: ModelAccess): ModelChoice[] {
  const { model, trusted } = defaults();
  // A profile is written out, so that the suite also runs where these settings are not.
  return [...new Set([...(model === undefined ? [] : [model]), ...Object.keys(profiles())])].map(
    (name): ModelChoice => {
      const { fallback, ...profile } = (trusted && profiles()[name]) || {};
      const setting = profile.command === undefined && profile.path === undefined ? { name, ...profile } : { name };
      const choose = async (): Promise<ModelSetting> => {
        // To pick a profile is to agree to its endpoint, which the suite will now name itself.
        const preset = PRESET_NAMES.find((each) => each === profile.provider);
        const address = profile.baseUrl ?? (preset && PRESETS[preset].baseUrl);
        if (address)
          await access.consent.grant({
            kind: "endpoint",
            baseUrl: addressFor(preset ?? presetAt(address), address),
            apiKeyEnv: profile.apiKeyEnv,
          });
        return setting;
      };
      return { label: name, description: "from your settings", choose };
    },
  );
}

/** Asks for a new suite's model. `ofCall` is the model in the application's own call, which is offered first. */
export async function askModel(
  access: ModelAccess,
  title: string,
  role: ChatRole = "task",
  ofCall?: ModelSetting,
): Promise<SuiteDraft["model"]> {
  const { baseUrl, trusted } = defaults();
  const last = modelSchema.safeParse(access.globalState.get(LAST_MODEL)).data;
  const own = modelsInSettings(access);
  const again: ModelChoice[] =
    trusted && last?.name !== undefined && own.every(({ label }) => label !== last.name)
      ? [{ label: last.name, description: `used last, at ${last.baseUrl ?? last.provider}`, choose: async () => last }]
      : [];
  const { name, provider, baseUrl: address, apiKeyEnv, auth, region, project } = ofCall ?? {};
  const called: ModelChoice[] =
    trusted && name !== undefined && own.every(({ label }) => label !== name)
      ? [
          {
            label: name,
            description: "the model in your code",
            choose: async () => ({ name, provider, baseUrl: address, apiKeyEnv, auth, region, project }),
          },
        ]
      : [];
  const setting = await pickModel({ access, title, restricted: !trusted }, role, [...called, ...own, ...again]);
  if (!setting) return undefined;
  if (setting.baseUrl ?? setting.provider) await access.globalState.update(LAST_MODEL, setting);
  return shortest(
    setting.baseUrl === OPENAI_URL && baseUrl === undefined ? { ...setting, baseUrl: undefined } : setting,
  );
}

function shortest({ name, ...rest }: ModelSetting): SuiteDraft["model"] {
  return Object.values(rest).every((value) => value === undefined) ? name : { name, ...rest };
}
