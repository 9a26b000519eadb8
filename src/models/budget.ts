import { count, dollars, duration } from "../base/wording";
import type { Cap } from "../runs/events";
import { Halt } from "./halt";

export interface Spend {
  calls: number;
  usd: number;
}

/** A call's share of the budget, held from before it is sent until its cost is known. */
export interface Hold {
  /** `undefined` if the call got no answer. */
  settle(usd: number | undefined): void;
}

interface Waiter {
  worstUsd: number;
  resolve(hold: Hold): void;
  reject(halt: Halt): void;
}

/** The time kept back is a forecast, so it gets a margin. */
const TIME_MARGIN = 1.25;

/** Holds a cap at any concurrency, by reserving each call's worst case before the call is sent. */
export class Budget {
  private readonly held: Spend = { calls: 0, usd: 0 };
  private readonly waiters: Waiter[] = [];
  private keptBack: Spend = { calls: 0, usd: 0 };

  constructor(
    private readonly cap: Cap,
    private readonly paid: Spend,
    readonly elapsedMs: () => number,
  ) {}

  /** Sets aside what the final test needs. */
  keepBack(spend: Spend): void {
    this.keptBack = spend;
  }

  /** How long a call may still take. */
  timeLeftMs(): number {
    if (this.cap.minutes === undefined) return Number.POSITIVE_INFINITY;
    const total = this.cap.minutes * 60_000;
    const elapsed = this.elapsedMs();
    const msPerCall = this.paid.calls === 0 ? 0 : elapsed / (this.paid.calls + this.held.calls);
    return total - elapsed - Math.min(total / 2, this.keptBack.calls * msPerCall * TIME_MARGIN);
  }

  outOfTime(): Halt {
    return reached(duration((this.cap.minutes ?? 0) * 60_000));
  }

  /** Waits while calls in flight may yet leave room, and rejects once there can be none. First come, first served. */
  reserve(worstUsd: number): Promise<Hold> {
    return new Promise((resolve, reject) => {
      this.waiters.push({ worstUsd, resolve, reject });
      this.serve();
    });
  }

  private serve(): void {
    for (let waiter = this.waiters[0]; waiter; waiter = this.waiters[0]) {
      const refusal = this.refusal(waiter.worstUsd);
      if (refusal && this.held.calls > 0) return;
      this.waiters.shift();
      if (refusal) waiter.reject(refusal);
      else waiter.resolve(this.hold(waiter.worstUsd));
    }
  }

  private refusal(worstUsd: number): Halt | undefined {
    const { calls, usd } = this.cap;
    const taken = (kind: keyof Spend): number => this.paid[kind] + this.held[kind] + this.keptBack[kind];
    if (calls !== undefined && taken("calls") + 1 > calls) return reached(count(calls, "call"));
    if (usd !== undefined && taken("usd") + worstUsd > usd) return reached(dollars(usd));
    return this.timeLeftMs() <= 0 ? this.outOfTime() : undefined;
  }

  private hold(worstUsd: number): Hold {
    this.held.calls++;
    this.held.usd += worstUsd;
    return {
      settle: (usd) => {
        this.held.calls--;
        this.held.usd = this.held.calls === 0 ? 0 : this.held.usd - worstUsd;
        if (usd !== undefined) {
          this.paid.calls++;
          this.paid.usd += usd;
        }
        this.serve();
      },
    };
  }
}

function reached(cap: string): Halt {
  return new Halt("budget", `The budget of ${cap} has no room for another call. Raise it in the suite, then resume.`);
}
