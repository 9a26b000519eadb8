import type { AdapterSetting, ProviderAdapter } from "../adapter";

export interface ClaudeSource {
  provider: "claude";
  /** With `undefined`, Claude Code chooses. */
  model: string | undefined;
}

/** Only this adapter can keep tools off and count the cost, so it also runs a `command` that matches this. */
const PLAIN_COMMAND = /^claude +(?:-p|--print) +--output-format[ =]json$/;

/** Claude Code, through the user's own `claude` program. */
export const claudeAdapter: ProviderAdapter<ClaudeSource> = {
  id: "claude",
  settings: {
    names: ["claude"],
    keys: {},
    resolve: ({ name }) => ({ name: name ?? "claude", source: { provider: "claude", model: name } }),
    takeOver: ({ command, stdin, ...rest }: AdapterSetting & { command?: string; stdin?: string }) =>
      PLAIN_COMMAND.test(command?.trim() ?? "") ? { ...rest, provider: "claude" } : undefined,
    hasDefaultModel: true,
  },
  capabilities: () => ({
    sends: [],
    pricing: "listed",
    defaultLimits: { concurrency: 1 },
    // Claude Code adds a system prompt, and asks up to three more times for the rest of a reply that was cut off.
    overhead: { tokens: 1000, requests: 4 },
    wrapperNotice:
      "Claude Code adds a system prompt of its own and takes no temperature, so scores may differ in production.",
  }),
  permission: () => ({ kind: "command", command: "claude -p" }),
  cacheIdentity: async () => "claude",
  describe: () => "a command",
  telemetryName: () => "anthropic",
  open: async ({ source }, context) => (await import("./provider")).claudeProvider(source.model, context.env),
};
