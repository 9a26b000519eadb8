import { homedir } from "node:os";
import { providerContextOf } from "../../engine/execution/shell";
import type { EndpointAddress, ModelListing } from "../../providers/endpoint/endpoint";
import { modelsAt, testConnection } from "../../providers/models/connection";
import { priceOf } from "../../providers/models/prices";
import { resolveAlone } from "../../providers/settings/resolve";
import type { ModelSetting } from "../../providers/settings/schema";
import type { CallContext } from "../call-context";

export const calls = ({ defaults, shell }: CallContext) => ({
  /** `undefined` if the endpoint needs a key, and the user gives none. */
  async list(endpoint: EndpointAddress): Promise<ModelListing | undefined> {
    let declined = false;
    const storedKey = async (baseUrl: string, needed: boolean): Promise<string | undefined> => {
      const key = await shell.platform.storedKey?.(baseUrl, needed);
      declined = needed && key === undefined;
      return key;
    };
    return modelsAt(endpoint, { ...providerContextOf(shell), storedKey }).catch((error: unknown) => {
      if (!declined) throw error;
      return undefined;
    });
  },

  hasPrice: async (setting: ModelSetting) =>
    (await priceOf(resolveAlone(setting, defaults, process, homedir()))) !== undefined,

  /** A model that is a command runs in `folder`. */
  test: (setting: ModelSetting, folder: string = homedir()) =>
    testConnection(resolveAlone(setting, defaults, process, folder), providerContextOf(shell)),
});
