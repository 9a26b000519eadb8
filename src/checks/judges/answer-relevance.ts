import * as z from "zod";
import { together } from "../../base/concurrency";
import { asText, parseJson } from "../../base/json";
import { sum } from "../../base/lists";
import { type CheckKind, GradingError, quoted } from "../check";
import instruction from "./answer-relevance.md";

const QUESTIONS = 3;

export const answerRelevance: CheckKind = {
  summary:
    "The judge guesses the question from the output alone. The score is the similarity of its guesses to the value, or else to the prompt. Only a threshold fails it.",
  judgeCalls: QUESTIONS,
  embeds: true,
  valueIsOptional: true,
  passMark: 0,
  requirement: () => "answer the question that was asked",
  async grade(output, value, { judge, embedder, prompt }) {
    if (output.trim() === "") return { score: 0, feedback: "The output is empty." };
    const messages = [
      { role: "system" as const, content: instruction },
      { role: "user" as const, content: output },
    ];
    const guesses = await together(
      Array.from({ length: QUESTIONS }, async (_, sample) => (await judge({ messages, sample })).text),
    );
    if (guesses.some((guess) => guess.trim() === "")) throw new GradingError("The judge gave no question.");
    const asked = value === null ? prompt() : asText(value);
    const { text } = await embedder({ messages: [asked, ...guesses].map((content) => ({ role: "user", content })) });
    const cosines = z.array(z.number()).length(QUESTIONS).safeParse(parseJson(text)).data;
    if (!cosines) throw new GradingError("The embedder gave no similarity.");
    return {
      score: Math.max(0, Math.min(1, sum(cosines) / QUESTIONS)),
      feedback: `The output reads as an answer to ${quoted(guesses[0] ?? "")}.`,
    };
  },
};
