import { seeded } from "../../src/base/random";
import { sorter } from "./sorting-task";

export const PRICE = { input: 1, output: 10 };

/**
 * A mock that reasons before it answers, for `tokens` on average, or for what `tokens(request)` says. The reasoning
 * counts against the reply's limit. `billed` is what it has charged at `PRICE`.
 */
export function reasoner(tokens, answer = sorter) {
  const model = (request) => {
    const text = answer(request);
    const thought =
      typeof tokens === "function" ? tokens(request) : Math.round(tokens * (0.5 + seeded(request.text)()));
    const whole = thought + Math.ceil(text.length / 4);
    const written = Math.min(whole, request.max_tokens ?? whole);
    const read = Math.ceil(request.text.length / 4);
    model.billed += (read * PRICE.input + written * PRICE.output) / 1e6;
    const details = { reasoning_tokens: Math.min(thought, written) };
    const usage = { prompt_tokens: read, completion_tokens: written, completion_tokens_details: details };
    return written < whole ? { text: "", finish: "length", usage } : { text, usage };
  };
  model.billed = 0;
  return model;
}
