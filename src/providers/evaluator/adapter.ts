import type { ProviderAdapter } from "../adapter";
import { SENDABLE_KEYS } from "../settings/options";
import { EVALUATOR } from "./name";
import type { Scorer } from "./scorer";

export interface EvaluatorSource {
  provider: typeof EVALUATOR;
  scorer: Scorer;
  /** How long one score may take. */
  seconds: number;
}

/** The user's own scorer, in the task model's place. A suite names it by its `evaluator` key, never as a model. */
export const evaluatorAdapter: ProviderAdapter<EvaluatorSource, Record<never, never>, never> = {
  id: EVALUATOR,
  capabilities: () => ({
    // An evaluator has no request settings, so there is none to warn of.
    sends: SENDABLE_KEYS,
    pricing: "free",
    ownTimeout: true,
    // An evaluator may read any file, so its scores hold for one run.
    uncacheable: true,
  }),
  permission: ({ scorer }) =>
    "url" in scorer ? { kind: "endpoint", baseUrl: scorer.url } : { kind: "command", ...scorer },
  cacheIdentity: async () => "evaluator",
  describe: () => "an evaluator",
  open: async ({ source }, context) =>
    (await import("./provider")).evaluatorProvider(source.scorer, source.seconds, context),
};
