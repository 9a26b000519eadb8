import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import * as z from "zod";
import { parseJson } from "../../base/json";
import type { ExitResult } from "../../base/processes/run-program";
import { estimatedReply, type Provider, type ProviderRequest, type Reply } from "../provider";
import type { Environment } from "../settings/environment";
import { asOneText, failureOf, launch } from "../shared/launch";

/** No tools, no MCP servers, no skills, and no transcript. */
const ARGUMENTS = [
  ...["-p", "--output-format", "json", "--tools", ""],
  ...["--strict-mcp-config", "--disable-slash-commands", "--no-session-persistence"],
];

const SWITCHES = {
  // Keeps out the user's hooks, plugins, output style and memory, and unlike `--bare` keeps their sign-in. A version
  // that has no safe mode ignores this variable, where it would refuse the flag.
  CLAUDE_CODE_SAFE_MODE: "1",
  // Without this, `@FILE` in a case would send that file, even with no tools.
  CLAUDE_CODE_DISABLE_ATTACHMENTS: "1",
  CLAUDE_CODE_DISABLE_CLAUDE_MDS: "1",
  // The gate retries.
  CLAUDE_CODE_MAX_RETRIES: "0",
};

const tokens = z.number().default(0);
const resultSchema = z.object({
  type: z.literal("result").optional(),
  is_error: z.boolean().default(false),
  result: z.string(),
  total_cost_usd: z.number().optional(),
  usage: z
    .object({
      input_tokens: tokens,
      cache_creation_input_tokens: tokens,
      cache_read_input_tokens: tokens,
      output_tokens: tokens,
    })
    .optional(),
});

/** Claude Code as a plain model. It runs in an empty folder, so that no project's hooks or settings apply. */
export function claudeProvider(model: string | undefined, env: Environment): Provider {
  return {
    async complete(request, signal) {
      const { messages, maxTokens } = request;
      const cwd = await mkdtemp(path.join(tmpdir(), "burnish-claude-"));
      try {
        // With no system prompt at all, Claude Code would use its own, for a coding agent.
        const system = asOneText(messages.filter(({ role }) => role === "system")) || "Answer the user.";
        await writeFile(path.join(cwd, "system.txt"), system);
        const named = model === undefined ? [] : [`--model=${model}`];
        const outcome = await launch("claude", {
          command: ["claude", ...ARGUMENTS, "--system-prompt-file", path.join(cwd, "system.txt"), ...named],
          cwd,
          env: { ...env, ...SWITCHES, ...(maxTokens && { CLAUDE_CODE_MAX_OUTPUT_TOKENS: String(maxTokens) }) },
          // Claude Code would read a text that starts with a slash as one of its own commands.
          input: asOneText(messages.filter(({ role }) => role !== "system")).replace(/^(?=\s*\/)/, "\u2060"),
          signal,
        });
        return replyOf(outcome, request);
      } finally {
        // Windows cannot remove a folder that a process is still in, and that must not cost a paid reply.
        await rm(cwd, { recursive: true, force: true, maxRetries: 3 }).catch(() => undefined);
      }
    },
  };
}

function replyOf({ status, stdout, stderr }: ExitResult, request: ProviderRequest): Reply {
  const printed = parseJson(stdout);
  // With its verbose setting on, Claude Code prints every message, and the result last.
  const parsed = resultSchema.safeParse(Array.isArray(printed) ? printed.at(-1) : printed).data;
  if (!parsed) throw failureOf("claude", status, stderr || stdout);
  const { is_error, result, usage, total_cost_usd: usd } = parsed;
  const cutOff = is_error && /output token maximum/i.test(result);
  if (is_error && !cutOff) throw failureOf("claude", null, result);
  const reply = { ...estimatedReply(request, cutOff ? "" : result, cutOff), usd };
  if (!usage) return reply;
  return {
    ...reply,
    inputTokens: usage.input_tokens + usage.cache_creation_input_tokens + usage.cache_read_input_tokens,
    outputTokens: usage.output_tokens,
    cachedTokens: usage.cache_read_input_tokens || undefined,
  };
}
