import { stat } from "node:fs/promises";
import path from "node:path";
import { digest } from "../../base/digest";
import { findOnWindows } from "../../base/processes/find-program";
import { parametersOf, withExtra } from "../openai/body";
import { estimatedReply, type Provider, type ProviderRequest } from "../provider";
import type { Environment } from "../settings/environment";
import { asOneText, failureOf, launch } from "../shared/launch";
import type { CommandSource } from "./source";

/** The prompt goes to standard input, so no text of a case reaches the shell. */
export function commandProvider({ command, folder, stdin }: CommandSource, name: string, env: Environment): Provider {
  return {
    async complete(request, signal) {
      const input = stdin === "json" ? asJson(name, request) : asOneText(request.messages);
      const { status, stdout, stderr } = await launch(name, { command, cwd: folder, env, input, signal });
      if (status !== 0) throw failureOf(name, status, stderr || stdout);
      return estimatedReply(request, stdout.replace(/\r?\n$/, ""), false);
    },
  };
}

function asJson(model: string, request: ProviderRequest): string {
  const body = withExtra({ model, messages: request.messages, ...parametersOf(request, false) }, request);
  return `${JSON.stringify(body)}\n`;
}

/** A digest of the command. It covers the files that the command names, so that the cache does not answer for a script that has changed. */
export async function commandDigest({ command, folder, stdin }: CommandSource): Promise<string> {
  const words = [...command.matchAll(/"([^"]*)"|'([^']*)'|\S+/g)].map(
    ([word, double, single]) => double ?? single ?? word,
  );
  // cmd.exe runs the folder's `ask.bat` for `ask`.
  const fileOf = (word: string): string =>
    (process.platform === "win32" && findOnWindows(path.resolve(folder, word), { cwd: folder, env: {} })) ||
    path.resolve(folder, word);
  const found = await Promise.all(words.map((word) => stat(fileOf(word)).catch(() => undefined)));
  return digest([command, stdin, found.map((file) => file?.isFile() && [file.size, file.mtimeMs])]);
}
