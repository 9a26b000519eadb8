import * as z from "zod";
import { parseJson } from "../../base/json";
import { answersIn, type CheckKind, GradingError, quoted } from "../check";

export const similar: CheckKind = {
  summary: "The cosine similarity of the output's embedding and the value's, or the nearest of a list.",
  embeds: true,
  passMark: 0.75,
  requirement: (value) => `mean the same as ${quoted(value)}`,
  async grade(output, value, { embedder }) {
    const references = answersIn(value);
    // Endpoints refuse to embed an empty text.
    if (output.trim() === "") return { score: 0, feedback: `The output is empty, and should mean ${quoted(value)}.` };
    const { text } = await embedder({
      messages: [output, ...references].map((content) => ({ role: "user", content })),
    });
    const cosines = z.array(z.number()).length(references.length).safeParse(parseJson(text)).data;
    if (!cosines) throw new GradingError("The embedder gave no similarity.");
    const best = Math.max(...cosines);
    return {
      score: Math.max(0, Math.min(1, best)),
      feedback: `Its similarity in meaning to ${quoted(references[cosines.indexOf(best)] ?? "")} is ${best.toFixed(2)}.`,
    };
  },
};
