import { stat } from "node:fs/promises";
import path from "node:path";
import * as z from "zod";
import type { ProviderAdapter } from "../adapter";
import type { LocalSource } from "./context";
import { DEFAULT_LOCAL_MODEL, impliesLocal, LOCAL } from "./names";

export interface EmbeddedSource {
  provider: typeof LOCAL;
  from: LocalSource;
}

const KEYS = { path: z.string().min(1).optional().describe("A GGUF file, to run in process.") };

/** A GGUF model that runs in this process, on node-llama-cpp. */
export const localAdapter: ProviderAdapter<EmbeddedSource, typeof KEYS> = {
  id: LOCAL,
  settings: {
    names: [LOCAL],
    keys: KEYS,
    resolve({ name, path: file }) {
      const hub = name === undefined || name === LOCAL ? DEFAULT_LOCAL_MODEL : name;
      const from = file === undefined ? { hub } : { path: file };
      return { name: path.basename(file ?? hub, ".gguf"), source: { provider: LOCAL, from } };
    },
    isImpliedBy: impliesLocal,
    hasDefaultModel: true,
    isSingleModel: ({ provider, path: file }) => file !== undefined || provider === LOCAL,
    isUserDefault: ({ from }, { defaultModel = "" }) =>
      "hub" in from ? from.hub === DEFAULT_LOCAL_MODEL : from.path === path.resolve(defaultModel),
  },
  capabilities: () => ({
    sends: ["temperature", "topP"],
    pricing: "free",
    tools: true,
    embeddings: true,
    fixedConcurrency: 1,
    // An endless reply would hold up a small machine for minutes.
    defaultMaxTokens: 1024,
    onThisMachine: true,
  }),
  // The user is asked about a download when one is needed, and nothing else leaves the process.
  permission: () => undefined,
  describe: () => "a model file",
  cacheIdentity: async ({ from }) => ("hub" in from ? from.hub : (await stat(from.path)).size),
  notices: ({ name, temperature }) =>
    temperature === null
      ? [`${name} runs at temperature 0, since an embedded model has no default of its own. Set its "temperature".`]
      : [],
  open: async ({ source, embeds }, context) => (await import("./index")).openLocalModel(source.from, context, embeds),
  openTokenModel: async ({ from }, context) => (await import("./tokens")).localTokenModel(from, context),
};
