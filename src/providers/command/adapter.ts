import path from "node:path";
import * as z from "zod";
import { Problem } from "../../base/problem";
import type { AdapterSetting, ProviderAdapter } from "../adapter";
import { BODY_KEYS } from "../settings/options";
import type { CommandSource } from "./source";

const KEYS = {
  command: z
    .string()
    .min(1)
    .optional()
    .describe("A program that reads the prompt on standard input and prints the reply."),
  stdin: z.enum(["text", "json"]).optional().describe("What the command reads: the text, or a chat request as JSON."),
};

/** Any program that reads a prompt on standard input and prints the reply. */
export const commandAdapter: ProviderAdapter<CommandSource, typeof KEYS> = {
  id: "command",
  settings: {
    names: ["command"],
    keys: KEYS,
    resolve({ name, command, stdin = "text" }, { folder, location }) {
      if (command === undefined) throw new Problem('Add the "command" that runs the model.', location);
      // A command line may hold a key, so the model is named after the program alone.
      const program = command.split(/\s+/).find((word) => word !== "" && !word.includes("=")) ?? "command";
      return { name: name ?? path.basename(program), source: { provider: "command", command, stdin, folder } };
    },
    isImpliedBy: hasCommand,
    isSingleModel: hasCommand,
    shorthandKey: "command",
  },
  capabilities: ({ stdin }) => ({
    ...(stdin === "json" ? { sends: BODY_KEYS } : { sends: [], howToSendMore: 'Set "stdin: json"' }),
    // A program has its own terms, whatever the model's maker charges.
    pricing: "unknown",
    defaultLimits: { concurrency: 4 },
  }),
  permission: ({ command, folder }) => ({ kind: "command", command, folder }),
  describe: () => "a command",
  cacheIdentity: async (source) => (await import("./provider")).commandDigest(source),
  open: async ({ name, source }, context) => (await import("./provider")).commandProvider(source, name, context.env),
};

function hasCommand({ command }: AdapterSetting<typeof KEYS>): boolean {
  return command !== undefined;
}
