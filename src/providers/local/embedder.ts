import { availableParallelism } from "node:os";
import type { Llama, LlamaEmbeddingContext } from "node-llama-cpp";
import pLimit from "p-limit";
import { sum } from "../../base/lists";
import { messageOf } from "../../base/problem";
import { CallError } from "../call-error";
import type { Provider } from "../provider";
import { cosinesOf } from "../shared/similarity";
import type { LocalFiles } from "./files";
import { startRuntime } from "./load";

const CONTEXT_TOKENS = 2048;
/** The special tokens that the runtime puts around a text, and the room that it keeps free. */
const ADDED_TOKENS = 4;

/** A GGUF embedding model in process. It reads only as much of a text as its context holds. */
export function localEmbedder(files: LocalFiles): Provider {
  const inTurn = pLimit(1);
  let llama: Llama | undefined;
  let loaded: { context: LlamaEmbeddingContext; size: number } | undefined;
  const load = async (): Promise<NonNullable<typeof loaded>> => {
    llama ??= (await startRuntime(files.runtime)).llama;
    const model = await llama.loadModel({ modelPath: files.model });
    const size = Math.min(CONTEXT_TOKENS, model.trainContextSize);
    const threads = Math.min(llama.cpuMathCores, availableParallelism());
    return { size, context: await model.createEmbeddingContext({ contextSize: size, batchSize: size, threads }) };
  };
  return {
    complete: ({ messages }, signal) =>
      inTurn(async () => {
        signal.throwIfAborted();
        try {
          loaded ??= await load();
          const { context, size } = loaded;
          const texts = messages.map(({ content }) => context.model.tokenize(content).slice(0, size - ADDED_TOKENS));
          const vectors: (readonly number[])[] = [];
          for (const tokens of texts) vectors.push((await context.getEmbeddingFor(tokens)).vector);
          return {
            text: cosinesOf(vectors),
            cutOff: false,
            inputTokens: sum(texts.map(({ length }) => length)),
            outputTokens: 0,
          };
        } catch (error) {
          if (error instanceof CallError) throw error;
          throw new CallError(
            "fatal",
            `Cannot embed with ${files.model}: ${messageOf(error)}. Use a GGUF file of an embedding model, or an endpoint.`,
          );
        }
      }),
    close: () => inTurn(async () => llama?.dispose()),
  };
}
