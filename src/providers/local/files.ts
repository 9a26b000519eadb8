import { existsSync } from "node:fs";
import { realpath } from "node:fs/promises";
import { dirname, join } from "node:path";
import { bytes } from "../../base/text/wording";
import { cacheFolder } from "./cache-folder";
import { type Download, type LocalModelContext, type LocalSource, NoLocalModel } from "./context";
import { downloadModel } from "./download";
import { checkGguf } from "./gguf";
import { hubSegments, lookUp } from "./hub";
import { cachedRuntime, findRuntime, installRuntime, planInstallation } from "./runtime";

/** What it takes to run a model: node-llama-cpp's entry file, and the GGUF file. */
export interface LocalFiles {
  runtime: string;
  model: string;
}

/** Downloads what is missing, after asking the user once for all of it. The runtime is first resolved from the file `beside`. */
export async function ensureFiles(
  source: LocalSource,
  context: LocalModelContext,
  beside: string,
): Promise<LocalFiles> {
  const { env, allowDownload, signal } = context;
  const model = "path" in source ? source.path : join(cacheFolder(env), "models", ...hubSegments(source.hub));
  const wanted = "hub" in source && !existsSync(model) ? source.hub : undefined;
  if (!wanted) await checkGguf(model);
  const runtime = findRuntime(beside, env);
  if (runtime && !wanted) return { runtime, model: await realpath(model) };

  const missing = wanted ? "model" : "runtime";
  if (!allowDownload) {
    const what = wanted ? `The local model ${wanted}` : "node-llama-cpp, which runs local models,";
    throw new NoLocalModel(
      missing,
      `${what} must be downloaded once, and nobody is here to agree. Pass --yes to agree.`,
    );
  }
  const installation = runtime ? undefined : planInstallation(env);
  const file = wanted ? await lookUp(wanted, context) : undefined;
  const downloads: Download[] = [];
  if (installation) downloads.push({ what: installation.what, bytes: installation.bytes, folder: installation.folder });
  if (file) downloads.push({ what: file.name, bytes: file.bytes, folder: dirname(model) });
  const agreed = await allowDownload(downloads);
  signal.throwIfAborted();
  if (!agreed) {
    const list = downloads.map((download) => `${download.what} (${bytes(download.bytes)})`).join(" and ");
    throw new NoLocalModel(missing, `The download of ${list} was declined. Run again and agree, or pass --yes.`);
  }

  // The runtime is the smaller, so its failure costs less when it comes first.
  if (installation) await installRuntime(installation, context);
  if (file) await downloadModel(file, model, context);
  return { runtime: runtime ?? cachedRuntime(env), model: await realpath(model) };
}
