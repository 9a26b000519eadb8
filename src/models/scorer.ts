import * as z from "zod";
import { asText, isObject, type Json, objectsIn, parseJson } from "../base/json";
import { codeOf, messageOf, rootCause } from "../base/problem";
import { MOST_CHARACTERS } from "../base/run-program";
import { withinSeconds } from "../base/signals";
import { duration, shortened } from "../base/wording";
import { launch } from "./commands/launch";
import type { Environment } from "./local/surroundings";
import { CallError, type Provider } from "./provider";

/** A command or an endpoint of the user's that takes JSON and gives a score. */
export type Scorer = { command: string; folder: string } | { url: string };

export interface ScorerSurroundings {
  env: Environment;
  fetch: typeof fetch;
}

export const SCORER_SECONDS = 30;
const PREFLIGHT = { seconds: 10, request: '{"_protocol_version": 2, "candidate": "__optimize_anything_preflight__"}' };
/** Feedback goes into the journal and to the reflector. */
const FEEDBACK_CHARACTERS = 4000;

/** The keys of an answer besides its score, as feedback. */
export function describeExtras(extras: Record<string, unknown>): string {
  const lines = Object.entries(extras).flatMap(([key, value]) => {
    const text = value === null || value === undefined ? "" : asText(value as Json);
    return text === "" ? [] : /^(?:reason|reasoning|feedback)$/.test(key) ? text : `${key}: ${text}`;
  });
  return shortened(lines.join("\n"), FEEDBACK_CHARACTERS);
}

/** The JSON of its answer. A command may log before that. */
export async function askScorer(
  name: string,
  scorer: Scorer,
  request: string,
  surroundings: ScorerSurroundings,
  signal: AbortSignal,
): Promise<Json> {
  const text =
    "url" in scorer
      ? await post(name, scorer.url, request, surroundings, signal)
      : await run(name, scorer, request, surroundings, signal);
  const last = text.trim().slice(text.trim().lastIndexOf("\n") + 1);
  return parseJson(text) ?? parseJson(last) ?? objectsIn(text.slice(-100_000)).at(-1) ?? last;
}

async function run(
  name: string,
  { command, folder }: Extract<Scorer, { command: string }>,
  request: string,
  { env }: ScorerSurroundings,
  signal: AbortSignal,
): Promise<string> {
  const { status, stdout, stderr } = await launch(name, { command, cwd: folder, env, input: `${request}\n`, signal });
  if (status === 0) return stdout;
  const said = (stderr || stdout).trim().slice(-600) || "it printed nothing";
  throw new CallError(
    status === 127 || status === 9009 ? "fatal" : "request",
    `${name} failed with exit code ${status}: ${said}`,
  );
}

async function post(
  name: string,
  url: string,
  body: string,
  { fetch }: ScorerSurroundings,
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

const scoreSchema = z.union([z.number(), z.string().trim().min(1).transform(Number).pipe(z.number())]);

/** An evaluator in the task model's place. A request's one message is what it reads, and the reply is its answer. */
export function evaluatorProvider(scorer: Scorer, seconds: number, surroundings: ScorerSurroundings): Provider {
  const name = "url" in scorer ? `The evaluator at ${scorer.url}` : "The evaluator";
  const ask = async (request: string, limit: number, fix: string, signal: AbortSignal): Promise<string> => {
    const late = (): Error =>
      new CallError("request", `${name} gave no answer in ${duration(limit * 1000)}, and was ended. ${fix}`);
    const answer = await withinSeconds(
      limit,
      signal,
      (within) => askScorer(name, scorer, request, surroundings, within),
      late,
    );
    const { score: given, ...extras } = isObject(answer) ? answer : {};
    const score = scoreSchema.safeParse(given).data;
    if (score === undefined)
      throw new CallError(
        "request",
        `${name} gave no score. It must answer with JSON such as {"score": 0.5}, and gave: ${shortened(asText(answer), 200) || "nothing"}`,
      );
    const brief =
      JSON.stringify(extras).length > FEEDBACK_CHARACTERS
        ? { feedback: describeExtras(extras), pass: extras.pass }
        : extras;
    return JSON.stringify({ score, ...brief });
  };
  let tried: Promise<unknown> | undefined;
  return {
    greeting: { messages: [{ role: "user", content: PREFLIGHT.request }] },
    async complete({ messages }, signal) {
      const fix = "Have it answer at once when the candidate is __optimize_anything_preflight__.";
      tried ??= ask(PREFLIGHT.request, PREFLIGHT.seconds, fix, signal).catch((error: unknown) => {
        throw error instanceof CallError
          ? new CallError("fatal", `The evaluator failed its first try, which has no example. ${error.message}`)
          : error;
      });
      await tried;
      const text = await ask(messages[0]?.content ?? "", seconds, 'Raise its "timeoutSeconds".', signal);
      return { text, cutOff: false, inputTokens: 0, outputTokens: 0 };
    },
  };
}
