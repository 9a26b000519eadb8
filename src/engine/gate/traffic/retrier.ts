import { withEither } from "../../../base/signals";
import { duration } from "../../../base/text/wording";
import { CallError } from "../../../providers/call-error";
import { backoffMs, sleep } from "./backoff";
import { Breaker, ModelDown } from "./breaker";

/** One try. `waiting` ends its wait for a turn, and never a call in flight, whose answer is paid for. */
export type Attempt<T> = (waiting: AbortSignal) => Promise<T>;

export interface RetrierOptions {
  /** How many requests can be under way at once. */
  width: number;
  outageMs: number | undefined;
  /** Why calls wait, or `null` when they go on. */
  onPause(message: string | null): void;
}

const TRIES = { fewest: 5, most: 14, longestWaitMs: 4000 };
/** A request is given up when chance alone would fail it so often less than once in a million. */
const CHANCE = 1e-6;
/** A rate limit's window is about a minute. A far longer wait is better spent with the run stopped. */
const LIMITED = { tries: 10, longestBackoffMs: 30_000, longestWaitMs: 600_000, toldFromMs: 5000 };
/** When this many requests fail with no answer in between, the endpoint is probed for an outage. */
const SUSPECTS = { fewest: 3, most: 8, afterMs: 30_000 };
/** When this many requests are refused before any is answered, the settings are wrong, and not the cases. */
const REJECTIONS = 20;

/**
 * Retries the requests to one model, waits out rate limits and outages, and tells a failing case from a failing
 * endpoint.
 */
export class Retrier {
  private readonly breaker: Breaker;
  private readonly down = new AbortController();
  private answers = 0;
  /** Failed tries of requests that were answered in the end. */
  private transientFailures = 0;
  private rejections = 0;
  private held = false;
  /** The requests that have failed since the last answer, with when each first did. */
  private readonly suspects = new Map<object, number>();
  /** The requests that went on failing while a probe showed the endpoint to work. */
  private readonly atFault = new WeakSet<object>();
  private checking: Promise<void> | undefined;

  constructor(private readonly parts: RetrierOptions) {
    this.breaker = new Breaker(parts.outageMs, parts.onPause);
  }

  /**
   * Rejects with a `CallError` that is this request's own, with `ModelDown`, or with the reason of `signal`.
   * `canary` asks something that any working model answers.
   */
  async ask<T>(attempt: Attempt<T>, canary: Attempt<unknown>, signal: AbortSignal): Promise<T> {
    try {
      return await withEither([signal, this.down.signal], (waiting) => this.persist(attempt, canary, waiting.signal));
    } catch (error) {
      if (error instanceof ModelDown) this.down.abort(error);
      throw error;
    }
  }

  private async persist<T>(attempt: Attempt<T>, canary: Attempt<unknown>, signal: AbortSignal): Promise<T> {
    const request = { failures: 0, refusals: 0, answersBefore: this.answers };
    for (;;) {
      try {
        const value = await this.breaker.through(() => this.watched(attempt, signal), signal);
        this.transientFailures += request.failures;
        return value;
      } catch (error) {
        if (!(error instanceof CallError) || error.fault === "request" || error.fault === "too-long") throw error;
        if (error.fault === "limited") {
          request.refusals = request.answersBefore === this.answers ? request.refusals + 1 : 1;
          request.answersBefore = this.answers;
          await this.waitOut(error, request.refusals, signal);
          continue;
        }
        const last = ++request.failures >= this.tries();
        if (!this.breaker.paused && this.isSuspicious(request, last)) await this.check(canary, error, signal);
        // What fails in an outage is not held against the request.
        if (this.breaker.paused) request.failures = 0;
        else if (last) throw error;
        else await sleep(Math.max(backoffMs(request.failures, TRIES.longestWaitMs), error.waitMs ?? 0), signal);
      }
    }
  }

  /** Learns from one try what state the endpoint is in. */
  private async watched<T>(attempt: Attempt<T>, signal: AbortSignal): Promise<T> {
    try {
      const value = await attempt(signal);
      this.answers++;
      this.suspects.clear();
      if (this.held) this.parts.onPause(null);
      this.held = false;
      this.breaker.alive();
      return value;
    } catch (error) {
      if (!(error instanceof CallError)) throw error;
      const { fault, message, waitMs = 0 } = error;
      if (fault === "fatal") throw this.giveUp(error.reason, error.remedy);
      if (fault !== "unreachable" && waitMs > LIMITED.longestWaitMs)
        throw this.giveUp(`${message} It asks for a wait of ${duration(waitMs)}. Resume after that.`);
      if (fault === "unreachable" || (fault === "transient" && this.breaker.paused)) this.breaker.dead(error);
      else if (fault !== "transient") this.breaker.alive();
      if (fault === "request" && this.answers === 0 && ++this.rejections >= REJECTIONS)
        throw this.giveUp(`${REJECTIONS} calls in a row failed. ${message}`);
      throw error;
    }
  }

  /** Marks the endpoint as down at once, before the failed try's slot goes to another request. */
  private giveUp(reason: string, remedy?: string): ModelDown {
    this.down.abort(new ModelDown(reason, remedy));
    return this.down.signal.reason;
  }

  private async waitOut({ message, waitMs = 0 }: CallError, refusals: number, signal: AbortSignal): Promise<void> {
    if (refusals >= LIMITED.tries)
      throw new ModelDown(message, `Wait for the limit to lift, or lower the model's "requestsPerMinute"`);
    const ms = Math.max(backoffMs(refusals, LIMITED.longestBackoffMs), waitMs);
    if (ms >= LIMITED.toldFromMs && !this.held) {
      this.held = true;
      this.parts.onPause(`${message} Waiting for the limit to lift.`);
    }
    await sleep(ms, signal);
  }

  /** The more often tries fail for no reason, the less a few failures say about a request. */
  private tries(): number {
    const chance = this.transientFailures / Math.max(1, this.transientFailures + this.answers);
    return Math.min(TRIES.most, Math.max(TRIES.fewest, Math.ceil(Math.log(CHANCE) / Math.log(chance))));
  }

  private isSuspicious(request: object, last: boolean): boolean {
    if (this.atFault.has(request)) return false;
    if (!this.suspects.has(request)) this.suspects.set(request, performance.now());
    const [since = 0] = this.suspects.values();
    const enough = Math.min(SUSPECTS.most, Math.max(SUSPECTS.fewest, this.parts.width));
    return this.suspects.size >= enough && (last || performance.now() - since > SUSPECTS.afterMs);
  }

  /** Cases that always fail end up together in a batch's tail, and only a probe can tell that from an outage. */
  private check(canary: Attempt<unknown>, cause: CallError, signal: AbortSignal): Promise<void> {
    const run = async (): Promise<void> => {
      const suspects = [...this.suspects.keys()];
      try {
        await this.watched(canary, signal);
        for (const request of suspects) this.atFault.add(request);
      } catch (error) {
        if (!(error instanceof CallError)) throw error;
        this.breaker.dead(cause);
      }
    };
    this.checking ??= run().finally(() => {
      this.checking = undefined;
    });
    return this.checking;
  }
}
