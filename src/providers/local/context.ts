import { Problem } from "../../base/problem";
import type { Environment } from "../settings/environment";

/** A GGUF file on disk, or one on Hugging Face, named as `owner/repo/file.gguf`. */
export type LocalSource = { path: string } | { hub: string };

export type { Environment };

/** A download that needs the user's consent. */
export interface Download {
  what: string;
  bytes: number;
  folder: string;
}

export interface LocalModelContext {
  fetch: typeof fetch;
  env: Environment;
  signal: AbortSignal;
  /** `undefined` when nobody can be asked. Then nothing is sent over the network. */
  allowDownload: ((downloads: Download[]) => Promise<boolean>) | undefined;
  /** `what` names a `Download`, and the amounts are bytes. */
  onDownload(progress: { what: string; done: number; total: number }): void;
}

const OTHER_WAYS = {
  model: "Or name a GGUF file of your own as the model's `path`, or use an endpoint.",
  runtime: "Or use an endpoint.",
};

/** The model or its runtime is not on disk, and cannot be fetched now. */
export class NoLocalModel extends Problem {
  constructor(missing: keyof typeof OTHER_WAYS, whyAndFix: string) {
    super(`${whyAndFix} ${OTHER_WAYS[missing]}`);
    this.name = "NoLocalModel";
  }
}
