import pLimit, { type LimitFunction } from "p-limit";
import { messageOf } from "../../base/problem";
import { CallError } from "../call-error";
import type { Provider } from "../provider";
import type { LocalFiles } from "./files";
import { generate } from "./generate";
import { type LoadedModel, loadModel } from "./load";

interface SharedModel {
  users: number;
  /** Loading, calls and freeing take turns, since they work on the same native memory. */
  inTurn: LimitFunction;
  loaded?: LoadedModel;
  freed?: Promise<void>;
}

/** The open models by file. A model takes gigabytes, and one run may give it every role. */
const models = new Map<string, SharedModel>();

/** A provider that loads the model on its first call, unless another provider has. The last provider to close frees the model. */
export function shareModel(files: LocalFiles): Provider {
  const shared = models.get(files.model) ?? { users: 0, inTurn: pLimit(1) };
  models.set(files.model, shared);
  shared.users++;
  const closed = new AbortController();
  return {
    complete: (request, callSignal) =>
      shared.inTurn(async () => {
        const signal = AbortSignal.any([callSignal, closed.signal]);
        signal.throwIfAborted();
        shared.loaded ??= await loadModel(files, signal);
        return generate(shared.loaded, request, signal).catch((error: unknown) => {
          if (signal.aborted || error instanceof CallError) throw error;
          throw new CallError(
            "fatal",
            `${files.model} failed: ${messageOf(error)}. Free some memory, or use a smaller model.`,
          );
        });
      }),
    async close() {
      if (!closed.signal.aborted) {
        closed.abort();
        if (--shared.users === 0) {
          models.delete(files.model);
          shared.freed = shared.inTurn(() => shared.loaded?.dispose());
        }
      }
      await shared.freed;
    },
  };
}
