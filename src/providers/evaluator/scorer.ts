import { asText, type Json, objectsIn, parseJson } from "../../base/json";
import { codeOf, messageOf, rootCause } from "../../base/problem";
import { didNotStart, MOST_CHARACTERS } from "../../base/processes/run-program";
import { shortened } from "../../base/text/wording";
import { CallError } from "../call-error";
import type { Environment } from "../settings/environment";
import { launch } from "../shared/launch";

/** A command or an endpoint of the user's that takes JSON and gives a score. */
export type Scorer = { command: string; folder: string } | { url: string };

export interface ScorerContext {
  env: Environment;
  fetch: typeof fetch;
}

export const SCORER_SECONDS = 30;
/** Feedback is cut to this length, since it goes into the journal and to the reflector. */
export const FEEDBACK_CHARACTERS = 4000;

/** The keys of an answer besides its score, as feedback. */
export function describeExtras(extras: Record<string, unknown>): string {
  const lines = Object.entries(extras).flatMap(([key, value]) => {
    const text = value === null || value === undefined ? "" : asText(value as Json);
    return text === "" ? [] : /^(?:reason|reasoning|feedback)$/.test(key) ? text : `${key}: ${text}`;
  });
  return shortened(lines.join("\n"), FEEDBACK_CHARACTERS);
}

/** The JSON of a scorer's answer. A command may print logs before its answer. */
export async function askScorer(
  name: string,
  scorer: Scorer,
  request: string,
  context: ScorerContext,
  signal: AbortSignal,
): Promise<Json> {
  const text =
    "url" in scorer
      ? await post(name, scorer.url, request, context, signal)
      : await run(name, scorer, request, context, signal);
  const last = text.trim().slice(text.trim().lastIndexOf("\n") + 1);
  return parseJson(text) ?? parseJson(last) ?? objectsIn(text.slice(-100_000)).at(-1) ?? last;
}

async function run(
  name: string,
  { command, folder }: Extract<Scorer, { command: string }>,
  request: string,
  { env }: ScorerContext,
  signal: AbortSignal,
): Promise<string> {
  const { status, stdout, stderr } = await launch(name, { command, cwd: folder, env, input: `${request}\n`, signal });
  if (status === 0) return stdout;
  const said = (stderr || stdout).trim().slice(-600) || "it printed nothing";
  throw new CallError(didNotStart(status) ? "fatal" : "request", `${name} failed with exit code ${status}: ${said}`);
}

async function post(
  name: string,
  url: string,
  body: string,
  { fetch }: ScorerContext,
  signal: AbortSignal,
): Promise<string> {
  try {
    const response = await fetch(url, {
      method: "POST",
      headers: { "content-type": "application/json" },
      body,
      redirect: "manual",
      signal,
    });
    const decoder = new TextDecoder();
    let text = "";
    for await (const chunk of response.body ?? []) {
      text += decoder.decode(chunk, { stream: true });
      if (text.length > MOST_CHARACTERS) throw new CallError("request", `${name} answers without end.`);
    }
    const { ok, status } = response;
    if (ok) return text;
    const fault = status === 429 ? "limited" : status === 502 || status === 503 ? "transient" : "request";
    throw new CallError(fault, `${name} answered ${status}: ${shortened(text.trim(), 400)}`);
  } catch (error) {
    if (error instanceof CallError) throw error;
    const cause = rootCause(error);
    const gone = codeOf(cause) === "ECONNREFUSED" || codeOf(cause) === "ENOTFOUND";
    throw new CallError(
      gone ? "unreachable" : "transient",
      `${name} cannot be reached (${codeOf(cause) ?? messageOf(cause)}). Check that it is running.`,
    );
  }
}
