import type { Limits } from "../../../providers/limits";
import type { RateLimitStatus } from "../../../providers/provider";

/** One try's place in the traffic to a model. */
export interface Turn {
  /** The request was answered, and used this many tokens. */
  answered(tokens: number): void;
  /** The endpoint is overloaded or rate-limited. */
  refused(waitMs: number): void;
  heard(allowance: RateLimitStatus): void;
  leave(): void;
}

interface Sent {
  at: number;
  tokens: number;
}

const MINUTE = 60_000;

/**
 * Lets requests out, first come first served, as fast as a model's limits allow. The number in flight halves when the
 * endpoint refuses, and grows by one after each full window of answers (AIMD).
 */
export class Throttle {
  private width: number;
  private readonly inFlight = new Set<Sent>();
  private readonly waiting = new Set<{ tokens: number; start(turn: Turn): void }>();
  private lastMinute: Sent[] = [];
  private notBefore = 0;
  /** Counts the halvings. Requests that went out together are refused together, and cause only one halving. */
  private narrowings = 0;
  /** What the endpoint's headers said was left, less what has gone out since. */
  private readonly left: Partial<Record<keyof RateLimitStatus, { amount: number; until: number }>> = {};
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly limits: Required<Limits>) {
    this.width = limits.concurrency;
  }

  enter(tokens: number, signal: AbortSignal): Promise<Turn> {
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      const abort = (): void => {
        this.waiting.delete(waiter);
        reject(signal.reason);
        this.serve();
      };
      const start = (turn: Turn): void => {
        signal.removeEventListener("abort", abort);
        resolve(turn);
      };
      const waiter = { tokens, start };
      signal.addEventListener("abort", abort, { once: true });
      this.waiting.add(waiter);
      this.serve();
    });
  }

  private serve(): void {
    clearTimeout(this.timer);
    for (const waiter of this.waiting) {
      if (this.inFlight.size >= Math.floor(this.width)) return;
      const now = performance.now();
      const waitMs = this.earliest(waiter.tokens, now) - now;
      if (waitMs > 0) {
        this.timer = setTimeout(() => this.serve(), Math.ceil(waitMs));
        return;
      }
      this.waiting.delete(waiter);
      waiter.start(this.turnFor({ at: now, tokens: waiter.tokens }));
    }
  }

  private earliest(tokens: number, now: number): number {
    const short = (kind: keyof RateLimitStatus, needs: number): number => {
      const left = this.left[kind];
      return left && left.amount < needs ? left.until : 0;
    };
    this.lastMinute = this.lastMinute.filter(({ at }) => at + MINUTE > now);
    // A request that is larger than the whole limit goes out alone.
    let room = this.limits.tokensPerMinute - tokens;
    const inTheWay = this.lastMinute.findLast((sent) => {
      room -= sent.tokens;
      return room < 0;
    });
    return Math.max(this.notBefore, short("requests", 1), short("tokens", tokens), inTheWay ? inTheWay.at + MINUTE : 0);
  }

  private turnFor(sent: Sent): Turn {
    const { concurrency, requestsPerMinute, tokensPerMinute } = this.limits;
    const { narrowings, left, inFlight } = this;
    inFlight.add(sent);
    if (Number.isFinite(tokensPerMinute)) this.lastMinute.push(sent);
    // Evenly spaced, since endpoints enforce a minute's limit over shorter spans too.
    this.notBefore = sent.at + MINUTE / requestsPerMinute;
    if (left.requests) left.requests.amount--;
    if (left.tokens) left.tokens.amount -= sent.tokens;
    return {
      answered: (tokens) => {
        sent.tokens = tokens;
        this.width = Math.min(concurrency, this.width + 1 / Math.floor(this.width));
      },
      refused: (waitMs) => {
        this.notBefore = Math.max(this.notBefore, performance.now() + waitMs);
        if (narrowings !== this.narrowings) return;
        this.narrowings++;
        this.width = Math.max(1, this.width / 2);
      },
      heard: (allowance) => {
        if (!allowance.requests && !allowance.tokens) return;
        const later = [...inFlight].filter(({ at }) => at > sent.at);
        const taken = { requests: later.length, tokens: later.reduce((total, { tokens }) => total + tokens, 0) };
        for (const kind of ["requests", "tokens"] as const) {
          const limit = allowance[kind];
          // The reset time is when the whole limit is back. Part of it returns sooner, so the wait is at most a minute.
          if (limit)
            left[kind] = {
              amount: limit.left - taken[kind],
              until: performance.now() + Math.min(MINUTE, limit.resetMs),
            };
        }
      },
      leave: () => {
        inFlight.delete(sent);
        this.serve();
      },
    };
  }
}
