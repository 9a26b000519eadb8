import { mean, tally } from "../../base/lists";
import { estimateTokens } from "../../base/text/tokens";
import { count, percent } from "../../base/text/wording";
import { type CheckKind, quoted } from "../check";
import { tokenF1 } from "./measures";
import { ngramsOf, wordsOf } from "./words";

/** Checks that need neither an answer nor a source. */

export const redundancy: CheckKind = {
  summary: "The share of the output's runs of three words that it has not used before.",
  valueIsOptional: true,
  passMark: 0.9,
  requirement: () => "avoid repeating itself",
  grade(output) {
    const runs = ngramsOf(wordsOf(output), 3);
    const counts = [...tally(runs)].sort((a, b) => b[1] - a[1]);
    const [run = "", times = 1] = counts[0] ?? [];
    if (times === 1) return { score: 1, feedback: "It repeats nothing." };
    return {
      score: counts.length / runs.length,
      feedback: `It says ${quoted(run.replaceAll("\0", " "))} ${times} times. Say each thing once.`,
    };
  },
};

export const economy: CheckKind = {
  summary: "0.5 at the length of your own prompt's output on the case, 0.8 at half of it, and 0.2 at twice.",
  valueIsOptional: true,
  passMark: 0.5,
  needsOriginal: true,
  requirement: () => "be short",
  async grade(output, _, { original }) {
    const [length, usual] = [estimateTokens(output.trim()), Math.max(1, estimateTokens((await original()).trim()))];
    if (length === 0) return { score: 0, feedback: "The output is empty." };
    return {
      score: 1 / (1 + (length / usual) ** 2),
      feedback: `It takes ${count(length, "token")}, where the first prompt's output took ${usual}. Shorter is better.`,
    };
  },
};

export const consistency: CheckKind = {
  summary: 'How far the answers to one case agree, word for word. It needs "repeats".',
  valueIsOptional: true,
  passMark: 0.75,
  validateSettings: ({ repeats }) =>
    repeats < 2 ? 'It compares repeats. Set "repeats" to 2 or more, and a "temperature" on the model.' : undefined,
  requirement: () => "be the same each time",
  async grade(output, _, { repeats }) {
    const others = (await repeats())
      .map((text) => ({ text, score: tokenF1(output, text) }))
      .sort((a, b) => a.score - b.score);
    const score = mean(others.map((other) => other.score)) ?? 1;
    return {
      score,
      feedback:
        score === 1
          ? "Every repeat gave this answer."
          : `Repeats agree to ${percent(score)}. Another try gave ${quoted(others[0]?.text ?? "")}.`,
    };
  },
};
