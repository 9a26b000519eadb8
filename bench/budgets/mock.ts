import { seeded } from "../../src/base/random";
import type { Upstream } from "../search/proxy";

/** A mock that reasons before it answers. As at OpenAI, the reasoning is billed as output and counts against the limit. */

export interface MockModel {
  name: string;
  /** Dollars for a million tokens. */
  price: { input: number; output: number };
  /** Burnish's price table does not have the model, and its usage does not say which tokens were reasoning. */
  isUnknown?: boolean;
}

export const MODELS: MockModel[] = [
  { name: "gpt-5-mini", price: { input: 0.25, output: 2 } },
  { name: "gpt-5", price: { input: 1.25, output: 10 } },
  { name: "house-model", price: { input: 5, output: 25 }, isUnknown: true },
];

/** A call's reasoning tokens, from a random number below 1 and the number of calls before it. */
export type Reasoning = (random: number, calls: number) => number;

const around = (usual: number, random: number): number => usual * (0.5 + random);
const DRIFT = { fromCall: 20, calls: 40 };

export const REASONING: Record<string, Reasoning> = {
  "200": (random) => around(200, random),
  "700": (random) => around(700, random),
  "1,500": (random) => around(1500, random),
  "200 to 1,500": (random) => 200 + 1300 * random,
  "600, drifting to 1,500": (random, calls) =>
    around(600 + 900 * Math.min(1, Math.max(0, (calls - DRIFT.fromCall) / DRIFT.calls)), random),
};
/** A reflection takes this many times the reasoning of a case. */
const REFLECTION = 2;

export interface Bill {
  usd: number;
  /** The replies that a limit cut off. */
  cutOff: number;
}

/** `answers`, with reasoning in front of each reply. The bill is the mock's own, and owes nothing to Burnish's count. */
export function reasoningModel(
  { price, isUnknown }: MockModel,
  reasoning: Reasoning,
  answers: Upstream,
  seed: number,
): { upstream: Upstream; bill: Bill } {
  const bill = { usd: 0, cutOff: 0 };
  let calls = 0;
  const upstream: Upstream = async (chat) => {
    const answer = await answers(chat);
    const random = seeded(seed, "reasoning", JSON.stringify(chat.messages))();
    const thought = Math.round(reasoning(random, calls++) * (chat.role === "reflector" ? REFLECTION : 1));
    const outputTokens = Math.min(thought + answer.outputTokens, chat.maxTokens ?? Number.POSITIVE_INFINITY);
    const cutOff = outputTokens < thought + answer.outputTokens;
    bill.usd += (answer.inputTokens * price.input + outputTokens * price.output) / 1e6;
    bill.cutOff += Number(cutOff);
    return {
      text: cutOff ? answer.text.slice(0, 4 * Math.max(0, outputTokens - thought)) : answer.text,
      cutOff,
      inputTokens: answer.inputTokens,
      outputTokens,
      reasoningTokens: isUnknown ? undefined : Math.min(thought, outputTokens),
    };
  };
  return { upstream, bill };
}
