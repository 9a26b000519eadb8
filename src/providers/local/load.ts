import { availableParallelism } from "node:os";
import { pathToFileURL } from "node:url";
import { Template } from "@huggingface/jinja";
import type {
  GbnfJsonSchema,
  Llama,
  LlamaContextSequence,
  LlamaGrammarEvaluationState,
  LlamaModel,
} from "node-llama-cpp";
import type { JsonObject } from "../../base/json";
import { messageOf } from "../../base/problem";
import { CallError } from "../call-error";
import type { LocalFiles } from "./files";
import { grammarSchema } from "./grammar";

type Runtime = typeof import("node-llama-cpp");

const CONTEXT_TOKENS = 8192;

export interface LoadedModel {
  model: LlamaModel;
  sequence: LlamaContextSequence;
  template: Template;
  contextSize: number;
  /** Makes the grammar state that holds one reply to a JSON Schema. */
  constrain(schema: JsonObject): LlamaGrammarEvaluationState;
  dispose(): Promise<void>;
}

export async function loadModel(files: LocalFiles, signal: AbortSignal): Promise<LoadedModel> {
  const { runtime, llama } = await startRuntime(files.runtime);
  try {
    const model = await llama.loadModel({ modelPath: files.model, loadSignal: signal });
    const source = model.fileInfo.metadata.tokenizer.chat_template;
    if (!source) throw new Error("it has no chat template");
    const template = new Template(source);
    const contextSize = Math.min(CONTEXT_TOKENS, model.trainContextSize);
    // The default is at least four threads, and more threads than cores is many times slower.
    const threads = Math.min(llama.cpuMathCores, availableParallelism());
    const context = await model.createContext({ contextSize, threads });
    const constrain = (schema: JsonObject): LlamaGrammarEvaluationState => {
      const grammar = new runtime.LlamaJsonSchemaGrammar<GbnfJsonSchema>(llama, grammarSchema(schema));
      return new runtime.LlamaGrammarEvaluationState({ model, grammar });
    };
    return { model, sequence: context.getSequence(), template, contextSize, constrain, dispose: () => llama.dispose() };
  } catch (error) {
    await llama.dispose();
    signal.throwIfAborted();
    throw new CallError(
      "fatal",
      `Cannot load ${files.model}: ${messageOf(error)}. Use a whole GGUF file of a chat model that fits this machine's memory, or an endpoint.`,
    );
  }
}

export async function startRuntime(entry: string): Promise<{ runtime: Runtime; llama: Llama }> {
  try {
    // The runtime is an ES module with native files, so it is imported from disk and never bundled.
    const runtime: Runtime = await import(pathToFileURL(entry).href);
    const llama = await runtime.getLlama({
      gpu: "auto",
      build: "never",
      progressLogs: false,
      // A logger of our own is not enough: once one runtime has been freed, the native code logs to stdout.
      logLevel: runtime.LlamaLogLevel.disabled,
    });
    return { runtime, llama };
  } catch (error) {
    throw new CallError(
      "fatal",
      `Cannot start node-llama-cpp from ${entry}: ${messageOf(error)}. Its prebuilt binary may not suit this system. Use an endpoint, such as Ollama's.`,
    );
  }
}
