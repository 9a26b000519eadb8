import { codeOf, messageOf } from "../../base/problem";
import { didNotStart, type ExitResult, type Launch, runProgram } from "../../base/processes/run-program";
import { shortened } from "../../base/text/wording";
import { CallError } from "../call-error";
import type { Message } from "../provider";
import { redacted, secretsIn } from "./secrets";

const LIMITED = /(?:rate|usage|session|weekly)[ _-]limit|hit your.*limit|too many requests|\b429\b/i;
const SIGNED_OUT = /not logged in|\/login|unauthorized|invalid.{0,5}api.key|\b401\b|credit balance/i;
/** A usage limit lifts in minutes at the soonest. */
const FIRST_WAIT_MS = 2000;

/** Runs a model's program, and takes the environment's secrets out of what it prints. */
export async function launch(name: string, how: Launch): Promise<ExitResult> {
  const secrets = secretsIn(how.env);
  const { status, stdout, stderr } = await runProgram(how).catch((error: unknown) => {
    if (codeOf(error) === undefined)
      throw new CallError("request", `${name} was ended: ${messageOf(error)}.`, { lost: true });
    throw new CallError(
      "fatal",
      `Cannot start ${name} (${codeOf(error)}). Install it, and check that it is on the PATH.`,
    );
  });
  return { status, stdout: redacted(stdout, secrets, 16), stderr: redacted(stderr, secrets) };
}

/** Classifies a program's failure by its exit code and by what it printed. */
export function failureOf(name: string, status: number | null, words: string): CallError {
  const said =
    `${name} failed${status ? ` with exit code ${status}` : ""}: ${shortened(words.trim(), 400) || "it printed nothing"}`.replace(
      /\.?$/,
      ".",
    );
  if (didNotStart(status)) return new CallError("fatal", `${said} Check the model's "command".`);
  if (SIGNED_OUT.test(words)) return new CallError("fatal", said, { remedy: "Sign in to it in a terminal" });
  if (LIMITED.test(words)) {
    const resets = /\|(\d{10})\b/.exec(words)?.[1];
    return new CallError("limited", said, { waitMs: resets ? Number(resets) * 1000 - Date.now() : FIRST_WAIT_MS });
  }
  return new CallError(/too long/i.test(words) ? "too-long" : "transient", said);
}

/** One text for a program that takes no roles. Only a conversation has its turns labelled. */
export function asOneText(messages: readonly Message[]): string {
  const labelled = messages.some(({ role }) => role === "assistant");
  return messages.map(({ role, content }) => (labelled ? `${role}: ${content}` : content)).join("\n\n");
}
