import type { Provider } from "../provider";
import { cacheFolder } from "./cache-folder";
import type { LocalModelContext, LocalSource } from "./context";
import { localEmbedder } from "./embedder";
import { ensureFiles, type LocalFiles } from "./files";
import { shareModel } from "./shared-model";

export { type Download, type LocalModelContext, type LocalSource, NoLocalModel } from "./context";
export { DEFAULT_LOCAL_MODEL } from "./names";

/** Roles that open one source at the same time share one request for consent and one download. */
const opening = new Map<string, Promise<LocalFiles>>();

/**
 * Makes sure that the runtime and the model are on disk. Neither is loaded until the provider's first call.
 * Await `close` before ending a worker: a worker that is terminated during a native call aborts the whole process.
 */
export async function openLocalModel(
  source: LocalSource,
  context: LocalModelContext,
  embeds = false,
): Promise<Provider> {
  const key = JSON.stringify([source, cacheFolder(context.env)]);
  const files = opening.get(key) ?? ensureFiles(source, context, __filename).finally(() => opening.delete(key));
  opening.set(key, files);
  return (embeds ? localEmbedder : shareModel)(await files);
}
