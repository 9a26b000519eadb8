import { createHash } from "node:crypto";
import { createReadStream, existsSync } from "node:fs";
import { open, rm, stat } from "node:fs/promises";
import { renameWhenFree } from "../../base/files/rename";
import { messageOf, type Problem } from "../../base/problem";
import { makeAlone } from "./cache-folder";
import { type LocalModelContext, NoLocalModel } from "./context";
import { isGguf } from "./gguf";
import { type HubFile, requestContent } from "./hub";

const PROGRESS_EVERY_MS = 250;

/** `target` appears only when it is whole and checked, so a file of that name can always be trusted. */
export function downloadModel(file: HubFile, target: string, context: LocalModelContext): Promise<void> {
  return makeAlone(target, context.signal, async (signal) => {
    if (existsSync(target)) return;
    // The partial file is named by its checksum, so that the download of an older version is never continued.
    const partial = `${target}.${file.sha256?.slice(0, 12) ?? file.bytes}.partial`;
    await fetchRest(file, partial, { ...context, signal });
    if (!(await isIntact(file, partial, signal))) {
      await rm(partial);
      throw new NoLocalModel(
        "model",
        `${file.name} arrived damaged: it fails the hub's checksum or is not a GGUF model. It was deleted. Run again.`,
      );
    }
    await renameWhenFree(partial, target);
    context.onDownload({ what: file.name, done: file.bytes, total: file.bytes });
  });
}

async function fetchRest(file: HubFile, partial: string, context: LocalModelContext): Promise<void> {
  const kept = existsSync(partial) ? (await stat(partial)).size : 0;
  if (kept >= file.bytes) return;
  const response = await requestContent(file.name, kept, context);
  let done = response.status === 206 ? kept : 0;
  let reportedAt = 0;
  const handle = await open(partial, done > 0 ? "a" : "w");
  try {
    for await (const chunk of chunksOf(response, file, context.signal)) {
      await handle.writeFile(chunk);
      done += chunk.length;
      if (done > file.bytes) return;
      if (done === file.bytes || Date.now() - reportedAt < PROGRESS_EVERY_MS) continue;
      reportedAt = Date.now();
      context.onDownload({ what: file.name, done, total: file.bytes });
    }
  } finally {
    await handle.close();
  }
  if (done < file.bytes) throw brokenOff(file, "the reply ended early");
}

/** Tells the network's failures from the disk's, which are thrown in the caller's loop. */
async function* chunksOf(response: Response, file: HubFile, signal: AbortSignal): AsyncGenerator<Uint8Array> {
  try {
    for await (const chunk of response.body ?? []) {
      signal.throwIfAborted();
      yield chunk;
    }
  } catch (error) {
    signal.throwIfAborted();
    throw brokenOff(file, messageOf(error));
  }
}

function brokenOff(file: HubFile, why: string): Problem {
  return new NoLocalModel("model", `The download of ${file.name} broke off (${why}). Run again to continue it.`);
}

async function isIntact(file: HubFile, partial: string, signal: AbortSignal): Promise<boolean> {
  if ((await stat(partial)).size !== file.bytes || !(await isGguf(partial))) return false;
  if (file.sha256 === undefined) return true;
  const hash = createHash("sha256");
  for await (const chunk of createReadStream(partial, { signal, highWaterMark: 1 << 20 })) hash.update(chunk);
  return hash.digest("hex") === file.sha256;
}
