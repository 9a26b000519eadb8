import { spawn } from "node:child_process";
import { once } from "node:events";
import { constants } from "node:os";
import path from "node:path";
import crossSpawn from "cross-spawn";
import { messageOf, Problem } from "../../base/problem";
import { count } from "../../base/text/wording";
import { confirmSent } from "../../features/record/confirm";
import { startProxy } from "../../features/record/proxy";
import { Recording } from "../../features/record/recording";
import { upstreamsOf } from "../../features/record/services";
import { keepOutOfGit } from "../../jobs/keep-out-of-git";
import { processPlatform } from "../../library/platform";
import { secretsIn } from "../../providers/shared/secrets";
import { readSuiteFile } from "../../suite/schema/parse";
import { harmless, printJson, tell } from "../terminal";

interface Flags {
  out: string;
  baseUrl?: string;
  ignore: boolean;
  confirm?: string;
  json?: boolean;
}

const IN_GIT = {
  ignored: "Git ignores it.",
  tracked: "Git already tracks it, so check it before you commit.",
  unknown: "Git could not be told to ignore it, so keep it out of your commits.",
};

/** Exits as the command does, or with 1 if what it sent is not what `confirm` measured. */
export async function record(words: string[], { out, baseUrl, ignore, confirm, json }: Flags): Promise<number> {
  const platform = await processPlatform(process.cwd());
  // A wrong suite is named before the program pays for any call.
  if (confirm !== undefined) await readSuiteFile(path.resolve(confirm));
  const recording = new Recording(path.resolve(out), [platform.env, ...(platform.dotEnvs ?? [])].flatMap(secretsIn));
  const inGit = ignore ? await keepOutOfGit(recording.file) : undefined;
  const proxy = await startProxy(upstreamsOf(platform, baseUrl), platform.fetch, (exchange) => recording.add(exchange));
  let code: number;
  try {
    code = await run(words, proxy.env, json === true);
  } finally {
    await proxy.close();
    recording.close();
  }
  if (recording.fault) throw recording.fault;

  const { file, calls, failed } = recording;
  const confirmed = confirm !== undefined && calls > 0 ? await confirmSent(confirm, file, { last: calls }) : undefined;
  if (json) printJson({ file, calls, ...(confirm !== undefined && { confirmed: confirmed?.isConfirmed ?? false }) });
  if (failed > 0)
    tell(`${count(failed, "call")} got no finished reply, and ${failed === 1 ? "is" : "are"} not recorded.`);
  if (calls > 0) {
    const warning = `It holds all that was sent, your users' data too. ${inGit ? IN_GIT[inGit] : ""}`;
    tell(harmless(`Recorded ${count(calls, "call")} in ${out}. ${warning}`.trim()));
    tell(harmless(confirmed?.message ?? `Make a suite of them with: burnish init FILE#PROMPT --data ${out}`));
  } else if (code !== 0) tell(`No model call was recorded. The command failed with exit code ${code}.`);
  else if (failed === 0)
    tell(
      "No model call was recorded. The program must take its address from OPENAI_BASE_URL, ANTHROPIC_BASE_URL or GOOGLE_GEMINI_BASE_URL, and not set its own.",
    );
  return code === 0 && confirm !== undefined && !confirmed?.isConfirmed ? 1 : code;
}

/** Runs the command in this terminal. One word with a space in it is a line for the shell. */
async function run(
  [program = "", ...args]: string[],
  addresses: Record<string, string>,
  keepsOutput: boolean,
): Promise<number> {
  // The editor starts this command in its own Electron, which a user's program must not inherit.
  const { ELECTRON_RUN_AS_NODE, ...own } = process.env;
  const direct = ["127.0.0.1", own.NO_PROXY ?? own.no_proxy].filter(Boolean).join(",");
  const options = {
    env: { ...own, ...addresses, NO_PROXY: direct, no_proxy: direct },
    stdio: [0, keepsOutput ? 2 : 1, 2],
  };
  const isLine = args.length === 0 && /\s/.test(program);
  const child = isLine ? spawn(program, { ...options, shell: true }) : crossSpawn(program, args, options);
  // The terminal gives Ctrl+C to the command too, which may make more calls as it ends.
  const [wait, passOn] = [(): void => undefined, (): boolean => child.kill()];
  process.on("SIGINT", wait).on("SIGTERM", passOn);
  try {
    await once(child, "exit");
  } catch (error) {
    throw new Problem(`Cannot start ${program}: ${messageOf(error)}. Check its name, and that it is on the PATH.`);
  } finally {
    process.off("SIGINT", wait).off("SIGTERM", passOn);
  }
  return child.exitCode ?? 128 + (child.signalCode ? constants.signals[child.signalCode] : 0);
}
