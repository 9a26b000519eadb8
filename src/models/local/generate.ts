import { randomInt } from "node:crypto";
import type { LlamaContextSequence, Token } from "node-llama-cpp";
import { messageOf } from "../../base/problem";
import { count } from "../../base/wording";
import { CallError, type ChatRequest, type Message, type Reply } from "../provider";
import type { LoadedModel } from "./load";
import { withoutReasoning } from "./reasoning";

/** A step cannot be aborted, and this many tokens take a slow CPU a few seconds. */
const READING_STEP = 128;

/** Works below node-llama-cpp's chat classes, which add a system prompt, penalize repeats and drop old text. */
export async function generate(loaded: LoadedModel, request: ChatRequest, signal: AbortSignal): Promise<Reply> {
  const { model, sequence, contextSize } = loaded;
  const prompt = render(loaded, request.messages);
  const input = model.tokenize(prompt, true);
  const { bos, shouldPrependBosToken } = model.tokens;
  if (shouldPrependBosToken && bos !== null && input[0] !== bos) input.unshift(bos);
  // The runtime starts to shift the context one token before it is full.
  const room = contextSize - 1 - input.length;
  if (room < 1) {
    throw new CallError(
      "too-long",
      `The request has ${count(input.length, "token")}, and the local model's context holds ${count(contextSize, "token")}. Shorten the prompt or the case, or use an endpoint.`,
    );
  }
  const limit = Math.min(room, request.maxTokens ?? room);

  await read(sequence, input.slice(0, -1), signal);
  // The runtime's own seed is the clock's second, which would repeat samples.
  const sampling = { temperature: request.temperature, seed: randomInt(2 ** 31), yieldEogToken: true };
  const output: Token[] = [];
  let ended = false;
  for await (const token of sequence.evaluate(input.slice(-1), sampling)) {
    signal.throwIfAborted();
    ended = model.isEogToken(token);
    if (ended || output.push(token) >= limit) break;
  }
  return {
    text: withoutReasoning(prompt, model.detokenize(output, true, input)),
    cutOff: !ended,
    inputTokens: input.length,
    // Servers count the token that ends a reply.
    outputTokens: output.length + (ended ? 1 : 0),
  };
}

function render({ model, template }: LoadedModel, messages: Message[]): string {
  const { bosString, eosString } = model.tokens;
  try {
    return template.render({
      messages,
      add_generation_prompt: true,
      bos_token: bosString ?? "",
      eos_token: eosString ?? "",
    });
  } catch (error) {
    throw new CallError(
      "request",
      `The model's chat template refuses these messages: ${messageOf(error)}. Change their roles, or the model.`,
    );
  }
}

/** Brings the sequence to hold exactly `tokens`, keeping the start that it shares with the last call. */
async function read(sequence: LlamaContextSequence, tokens: Token[], signal: AbortSignal): Promise<void> {
  // No shifting: what was computed after other text would make a reply depend on the call before it.
  await sequence.adaptStateToTokens(tokens, false);
  for (let at = sequence.nextTokenIndex; at < tokens.length; at += READING_STEP) {
    signal.throwIfAborted();
    await sequence.evaluateWithoutGeneratingNewTokens(tokens.slice(at, at + READING_STEP));
  }
}
