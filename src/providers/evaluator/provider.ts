import * as z from "zod";
import { asText, isObject } from "../../base/json";
import { withinSeconds } from "../../base/signals";
import { duration, shortened } from "../../base/text/wording";
import { CallError } from "../call-error";
import type { Provider } from "../provider";
import { askScorer, describeExtras, FEEDBACK_CHARACTERS, type Scorer, type ScorerContext } from "./scorer";

const PREFLIGHT = { seconds: 10, request: '{"_protocol_version": 2, "candidate": "__optimize_anything_preflight__"}' };

const scoreSchema = z.union([z.number(), z.string().trim().min(1).transform(Number).pipe(z.number())]);

/** The evaluator reads the request's one message, and its score and feedback are the reply. */
export function evaluatorProvider(scorer: Scorer, seconds: number, context: ScorerContext): Provider {
  const name = "url" in scorer ? `The evaluator at ${scorer.url}` : "The evaluator";
  const ask = async (request: string, limit: number, fix: string, signal: AbortSignal): Promise<string> => {
    const late = (): Error =>
      new CallError("request", `${name} gave no answer in ${duration(limit * 1000)}, and was ended. ${fix}`);
    const answer = await withinSeconds(
      limit,
      signal,
      (within) => askScorer(name, scorer, request, context, within),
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
  let preflight: Promise<unknown> | undefined;
  return {
    probeRequest: { messages: [{ role: "user", content: PREFLIGHT.request }] },
    async complete({ messages }, signal) {
      const fix = "Have it answer at once when the candidate is __optimize_anything_preflight__.";
      preflight ??= ask(PREFLIGHT.request, PREFLIGHT.seconds, fix, signal).catch((error: unknown) => {
        throw error instanceof CallError
          ? new CallError("fatal", `The evaluator failed its first try, which has no example. ${error.message}`)
          : error;
      });
      await preflight;
      const text = await ask(messages[0]?.content ?? "", seconds, 'Raise its "timeoutSeconds".', signal);
      return { text, cutOff: false, inputTokens: 0, outputTokens: 0 };
    },
  };
}
