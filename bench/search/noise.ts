import { digest } from "../../src/base/digest";
import { seeded } from "../../src/base/random";
import { estimateTokens } from "../../src/base/text/tokens";
import type { Reply } from "../../src/providers/provider";
import type { Chat } from "./proxy";
import type { Row } from "./tasks";

/** A made-up task on which no prompt is better than another. */

export const NOISE_PROMPT = "Say whether the number is even or odd.";

export function noiseRows(count: number, from: number): Row[] {
  return Array.from({ length: count }, (_, at) => ({ input: `${from + at}`, expected: parityOf(from + at) }));
}

function parityOf(number: number): string {
  return number % 2 === 0 ? "even" : "odd";
}

/** Each pair of a prompt and a case is a coin of its own, which comes up right with probability `right`. */
export function noiseReply({ role, messages }: Pick<Chat, "role" | "messages">, right: number, seed: number): Reply {
  const asked = messages.map(({ content }) => content);
  const text =
    role === "reflector"
      ? `Why: Another wording.\n\n\`\`\`\n${NOISE_PROMPT} Rule ${digest([asked, seed]).slice(0, 8)}.\n\`\`\``
      : parityOf(Number(asked.at(-1)) + Number(seeded(seed, ...asked)() >= right));
  return { text, cutOff: false, inputTokens: estimateTokens(asked.join("")), outputTokens: estimateTokens(text) };
}
