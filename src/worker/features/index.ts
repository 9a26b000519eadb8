import type { CallContext } from "../call-context";

/** A feature's file exports `calls`. Their arguments and results must survive `structuredClone`. */
export interface WorkerFeature {
  calls(context: CallContext): Record<string, (...args: never[]) => unknown>;
}

/** Each feature is loaded on its first call. The host imports only this table's type. */
export const WORKER_FEATURES = {
  align: () => import("./align"),
  audit: () => import("./audit"),
  cache: () => import("./cache"),
  compare: () => import("./compare"),
  drafting: () => import("./drafting"),
  evaluate: () => import("./evaluate"),
  evaluator: () => import("./evaluator"),
  models: () => import("./models"),
  playground: () => import("./playground"),
  preview: () => import("./preview"),
  prompts: () => import("./prompts"),
  review: () => import("./review"),
  robustness: () => import("./robustness"),
  runs: () => import("./runs"),
  share: () => import("./share"),
  suite: () => import("./suite"),
  suiteLanguage: () => import("./suite-language"),
  twin: () => import("./twin"),
} satisfies Record<string, () => Promise<WorkerFeature>>;

type Features = typeof WORKER_FEATURES;
type CallsOf<Name extends keyof Features> = ReturnType<Awaited<ReturnType<Features[Name]>>["calls"]>;
type Remote<Call> = Call extends (...args: infer Args) => infer Result
  ? (...args: Args) => Promise<Awaited<Result>>
  : never;

/** Every feature's calls as the host makes them, such as `api.cache.clear(stores)`. */
export type WorkerApi = {
  [Name in keyof Features]: { [Method in keyof CallsOf<Name>]: Remote<CallsOf<Name>[Method]> };
};
