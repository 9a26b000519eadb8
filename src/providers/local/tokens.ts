import type { ControlledEvaluateInputItem, Token } from "node-llama-cpp";
import { CallError } from "../call-error";
import type { Distribution, TokenModel } from "../models/token-probabilities";
import type { Message } from "../provider";
import type { LocalModelContext, LocalSource } from "./context";
import { ensureFiles } from "./files";
import { read, render, tokenized } from "./generate";
import { loadModel } from "./load";
import { withReasoningClosed } from "./reasoning";

/** The model's own distribution, cut to `topK` tokens: the runtime takes longer to hand over a whole vocabulary than to compute it. */
const RAW_SAMPLING = { temperature: 1, topK: 1000, topP: 1, minP: 0 };

export async function localTokenModel(source: LocalSource, context: LocalModelContext): Promise<TokenModel> {
  const { signal } = context;
  const loaded = await loadModel(await ensureFiles(source, context, __filename), signal);
  const { model, sequence } = loaded;

  const inputOf = (messages: Message[], needed: number): Token[] => {
    const { input, room } = tokenized(loaded, withReasoningClosed(render(loaded, messages)));
    if (room < needed)
      throw new CallError("too-long", "The prompt and a case fill the local model's context. Shorten them.");
    return input;
  };
  /** The distribution after the last of `known`, and after each of `more`. */
  const after = async (known: Token[], more: readonly number[]): Promise<Distribution[]> => {
    signal.throwIfAborted();
    await read(sequence, known.slice(0, -1), signal);
    const asked = [...known.slice(-1), ...more].map(
      (token): ControlledEvaluateInputItem => [
        token as Token,
        { generateNext: { probabilities: true, options: RAW_SAMPLING } },
      ],
    );
    return (await sequence.controlledEvaluate(asked)).map((output) => output?.next.probabilities ?? new Map());
  };
  const opening = (text: string): Token[] => tokenized(loaded, `\n${text}`).input;

  return {
    count: (text) => model.tokenize(text).length,
    pieces(text) {
      const tokens = model.tokenize(text, false, "trimLeadingSpace");
      const pieces: string[] = [];
      for (let from = 0, to = 1; to <= tokens.length; to++) {
        const piece = model.detokenize(tokens.slice(from, to), false, tokens.slice(0, from));
        if (piece.endsWith("\uFFFD") && to < tokens.length) continue;
        pieces.push(piece);
        from = to;
      }
      return pieces;
    },
    async sample(messages, maxTokens, seed) {
      const input = inputOf(messages, maxTokens);
      await read(sequence, input.slice(0, -1), signal);
      const tokens: Token[] = [];
      const sampling = seed === undefined ? { temperature: 0 } : { ...RAW_SAMPLING, seed };
      for await (const token of sequence.evaluate(input.slice(-1), { ...sampling, yieldEogToken: true })) {
        signal.throwIfAborted();
        tokens.push(token);
        if (model.isEogToken(token) || tokens.length >= maxTokens) break;
      }
      return { tokens, text: model.detokenize(tokens.filter((token) => !model.isEogToken(token))) };
    },
    expectations: (messages, reply) => after(inputOf(messages, reply.length), reply.slice(0, -1)),
    async surprisals(pieces) {
      const tokens = pieces.map((piece) => model.tokenize(piece, false, "trimLeadingSpace"));
      const expected = await after(opening(""), tokens.flat().slice(0, -1));
      return tokens.map((own) =>
        own.reduce((total, token) => {
          const distribution = expected.shift() ?? new Map<number, number>();
          return total - Math.log(distribution.get(token) ?? Math.min(1, ...distribution.values()));
        }, 0),
      );
    },
    async following(text, limit) {
      const known = opening(text);
      const [next = new Map<number, number>()] = await after(known, []);
      return [...next.keys()].slice(0, limit).map((token) => model.detokenize([token as Token], false, known));
    },
    close: () => loaded.dispose(),
  };
}
