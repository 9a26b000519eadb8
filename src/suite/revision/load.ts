import { Problem } from "../../base/problem";
import { type LoadOptions, loadSuite } from "../load";
import type { Suite } from "../suite";

export const GIT_NEEDS_TRUST = "Checking against a commit runs git, and the workspace is not trusted. Trust it first.";

/** A suite, with its version in the commit that `overrides.base` names, if it names one. */
export async function loadWithBase(file: string, options: LoadOptions): Promise<Suite> {
  const commit = options.overrides?.base?.commit;
  if (commit === undefined) return loadSuite(file, options);
  if (options.trusted === false) throw new Problem(GIT_NEEDS_TRUST, { file });
  const suite = await loadSuite(file, options);
  return { ...suite, base: await (await import("./base")).baseOf(suite, commit, options) };
}
