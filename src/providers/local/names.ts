import path from "node:path";

/** The name of the embedded model, and of its provider. */
export const LOCAL = "local";

/** 2.5 GB, Apache 2.0 and not gated. It follows instructions well enough to reflect, and spends no time on thinking. */
export const DEFAULT_LOCAL_MODEL: string = "unsloth/Qwen3-4B-Instruct-2507-GGUF/Qwen3-4B-Instruct-2507-Q4_K_M.gguf";

/** 25 MB and Apache 2.0. It reads English. */
export const DEFAULT_LOCAL_EMBEDDER: string = "second-state/All-MiniLM-L6-v2-Embedding-GGUF/all-MiniLM-L6-v2-Q8_0.gguf";

/** Whether a setting with no `provider` key means a model that runs in process. */
export function impliesLocal({
  name,
  path: file,
  baseUrl,
}: {
  name?: string;
  path?: string;
  baseUrl?: string;
}): boolean {
  return file !== undefined || (name === LOCAL && baseUrl === undefined);
}

/** The absolute path of the GGUF file that a model's name stands for, if it stands for one. */
export function modelFileNamed(name: string): string | undefined {
  return name.endsWith(".gguf") ? path.resolve(name) : undefined;
}
