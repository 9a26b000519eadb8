import { messageOf } from "../base/problem";
import { withinSeconds } from "../base/signals";
import { duration } from "../base/text/wording";
import { CallError } from "../providers/call-error";
import type { Environment } from "../providers/local/context";
import { redacted, secretsIn } from "../providers/shared/secrets";
import { interruptionFor, RunInterrupted, type UntilStopped } from "../runs/interruption";

/** Owns the resources that programs keep for the length of a run, and runs a user's code under a time limit. */
export class ResourceScope {
  private readonly cleanUps: (() => unknown)[] = [];
  readonly env: Environment;
  readonly signal: AbortSignal;

  constructor(
    { env, signal }: { env: Environment; signal: AbortSignal },
    readonly notify: (message: string) => void,
    private readonly untilStopped: UntilStopped,
  ) {
    this.env = env;
    this.signal = signal;
  }

  atEnd(cleanUp: () => unknown): void {
    this.cleanUps.push(cleanUp);
  }

  async close(): Promise<void> {
    await Promise.allSettled(this.cleanUps.splice(0).map(async (cleanUp) => cleanUp()));
  }

  /** Redacts secrets from what a user's code printed, which may include the environment. */
  clean(text: string, shortest?: number): string {
    return redacted(text, secretsIn(this.env), shortest);
  }

  /**
   * Runs a user's code under a time limit. A crash or a hang is an error on this case only. `work` must end its process
   * when its signal aborts.
   */
  async guard<T>(name: string, seconds: number, work: (signal: AbortSignal) => Promise<T>): Promise<T> {
    const late = (): CallError =>
      new CallError(
        "request",
        `${name} gave no answer in ${duration(seconds * 1000)}, and was ended. Raise its "timeoutSeconds".`,
      );
    try {
      return await this.untilStopped((stop) => withinSeconds(seconds, stop, work, late));
    } catch (error) {
      if (this.signal.aborted) throw interruptionFor(this.signal);
      if (error instanceof RunInterrupted || error instanceof CallError) throw error;
      throw new CallError("request", `${name} failed: ${this.clean(messageOf(error))}`);
    }
  }
}

/** Memoizes `make` for each run, so that a resource is created when it is first needed. */
export function perRun<T>(make: (resources: ResourceScope) => T): (resources: ResourceScope) => T {
  const made = new WeakMap<ResourceScope, T>();
  return (resources) => {
    const thing = made.get(resources) ?? make(resources);
    made.set(resources, thing);
    return thing;
  };
}
