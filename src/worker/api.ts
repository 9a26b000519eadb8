import type * as features from "./features";

type Features = typeof features;
type CallsOf<Name extends keyof Features> = ReturnType<Features[Name]["calls"]>;
type Remote<Call> = Call extends (...args: infer Args) => infer Result
  ? (...args: Args) => Promise<Awaited<Result>>
  : never;

/** Every feature's calls as the host makes them, such as `api.cache.clear(stores)`. It is derived from their code. */
export type WorkerApi = {
  [Name in keyof Features]: { [Method in keyof CallsOf<Name>]: Remote<CallsOf<Name>[Method]> };
};
