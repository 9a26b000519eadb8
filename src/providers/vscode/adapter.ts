import { Problem } from "../../base/problem";
import type { ProviderAdapter } from "../adapter";
import { requiredName } from "../settings/options";

/** The language models that VS Code offers to extensions, such as Copilot's. */
export const vscodeAdapter: ProviderAdapter<{ provider: "vscode" }> = {
  id: "vscode",
  settings: {
    names: ["vscode"],
    keys: {},
    resolve: (setting, { location }) => ({ name: requiredName(setting, location), source: { provider: "vscode" } }),
  },
  capabilities: () => ({
    sends: ["temperature"],
    // A subscription has its own terms, whatever the model's maker charges.
    pricing: "unknown",
    // Bulk use can get an account suspended.
    defaultLimits: { concurrency: 2, requestsPerMinute: 30 },
    editorOnly: true,
    wrapperNotice:
      "VS Code's models get a system prompt of their vendor's, and take none of ours, so scores may differ in production. Calls go slowly, since bulk use can get an account suspended.",
  }),
  // VS Code asks the user itself.
  permission: () => undefined,
  cacheIdentity: async () => "vscode",
  describe: () => "a model of VS Code's",
  async open({ name, location }, context) {
    if (context.editorModels) return (await import("./provider")).editorProvider(name, context.editorModels);
    throw new Problem(
      `"${name}" is a model of VS Code's, which only the editor can reach. Name another with --model, --reflector or --judge.`,
      location,
    );
  },
};
