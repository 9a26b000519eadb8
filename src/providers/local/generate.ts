import { randomInt } from "node:crypto";
import type { LlamaContextSequence, LlamaGrammarEvaluationState, Token } from "node-llama-cpp";
import { parseJson } from "../../base/json";
import { messageOf } from "../../base/problem";
import { count } from "../../base/text/wording";
import { CallError } from "../call-error";
import type { Message, ProviderRequest, Reply } from "../provider";
import type { LoadedModel } from "./load";
import { withoutReasoning, withReasoningClosed } from "./reasoning";

/** The prompt is read in steps of this size. A step cannot be aborted, and this many tokens take a slow CPU a few seconds. */
const READING_STEP = 128;

/** Works below node-llama-cpp's chat classes, which add a system prompt, penalize repeats and drop old text. */
export async function generate(loaded: LoadedModel, request: ProviderRequest, signal: AbortSignal): Promise<Reply> {
  const { model, sequence } = loaded;
  const grammarEvaluationState = request.format && constrain(loaded, request.format);
  const rendered = render(loaded, request.messages, request.tools);
  // A grammar leaves no room to reason.
  const prompt = request.format ? withReasoningClosed(rendered) : rendered;
  const { input, room } = tokenized(loaded, prompt);
  const limit = Math.min(room, request.maxTokens ?? room);

  await read(sequence, input.slice(0, -1), signal);
  // The runtime's own seed is the clock's second, which would repeat samples.
  const sampling = {
    temperature: request.temperature ?? 0,
    topP: request.topP,
    seed: randomInt(2 ** 31),
    yieldEogToken: true,
    grammarEvaluationState,
  };
  const output: Token[] = [];
  let ended = false;
  for await (const token of sequence.evaluate(input.slice(-1), sampling)) {
    signal.throwIfAborted();
    ended = model.isEogToken(token);
    if (ended) break;
    output.push(token);
    request.onText?.(withoutReasoning(prompt, model.detokenize(output, true, input)));
    // After the value, the grammar allows line breaks without end.
    ended = request.format !== undefined && isWholeJson(model.detokenize(output));
    if (ended || output.length >= limit) break;
  }
  const text = model.detokenize(output, true, input);
  return {
    text: request.format ? text.trim() : withoutReasoning(prompt, text),
    cutOff: !ended,
    inputTokens: input.length,
    // Servers count the token that ends a reply.
    outputTokens: output.length + (ended ? 1 : 0),
  };
}

/** The prompt's tokens. `room` is how many more fit in the context. */
export function tokenized({ model, contextSize }: LoadedModel, prompt: string): { input: Token[]; room: number } {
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
  return { input, room };
}

function constrain(loaded: LoadedModel, format: NonNullable<ProviderRequest["format"]>): LlamaGrammarEvaluationState {
  try {
    return loaded.constrain(format.schema);
  } catch (error) {
    if (error instanceof CallError) throw error;
    throw new CallError(
      "fatal",
      `The local model cannot be held to the schema ${format.name}: ${messageOf(error)}. Simplify the schema, or use an endpoint.`,
    );
  }
}

/** A bare number is whole only once a line break follows it, since more digits may come. */
function isWholeJson(text: string): boolean {
  return /[}\]"\n]$/.test(text) && parseJson(text) !== undefined;
}

export function render(
  { model, template }: LoadedModel,
  messages: Message[],
  tools?: ProviderRequest["tools"],
): string {
  const { bosString, eosString } = model.tokens;
  try {
    return template.render({
      messages: messages.map(({ role, content, calls, answers }) => ({
        role: answers === undefined ? role : "tool",
        content,
        ...(calls && {
          tool_calls: calls.map(({ id, name, args }) => ({
            id,
            type: "function",
            function: { name, arguments: parseJson(args) ?? {} },
          })),
        }),
      })),
      ...(tools?.length && { tools: tools.map((spec) => ({ type: "function", function: spec })) }),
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
export async function read(sequence: LlamaContextSequence, tokens: Token[], signal: AbortSignal): Promise<void> {
  // No shifting: what was computed after other text would make a reply depend on the call before it.
  await sequence.adaptStateToTokens(tokens, false);
  for (let at = sequence.nextTokenIndex; at < tokens.length; at += READING_STEP) {
    signal.throwIfAborted();
    await sequence.evaluateWithoutGeneratingNewTokens(tokens.slice(at, at + READING_STEP));
  }
}
