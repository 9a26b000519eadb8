import { sum } from "../../base/lists";
import { withEither } from "../../base/signals";
import { count, dollars, duration } from "../../base/text/wording";
import type { Cap } from "../../runs/events";
import { RunInterrupted } from "../../runs/interruption";

export interface Spend {
  calls: number;
  usd: number;
}

/** A call's share of the budget, held from before it is sent until its cost is known. */
export interface Reservation {
  /** Call this just before the request goes out, with its likely cost. */
  sent(likelyUsd: number): void;
  answered(usd: number): void;
  /** If the reply was `lost` on its way, the provider may bill it, so its likely cost stays counted. */
  failed(lost: boolean): void;
  /** The run ended the call. If its request had gone out, it stays counted as a lost reply and as a call. */
  cutOff(): void;
}

/** The most that a call can cost. A call that could do with less is told the room, once waiting would add none. */
export type WorstCase = (roomUsd: number) => number;

interface Waiter {
  worstUsd: WorstCase;
  resolve(hold: Reservation): void;
  reject(interrupt: RunInterrupted): void;
}

export interface BudgetOptions {
  cap: Cap;
  /** What the run has been billed so far. `lostUsd` is what replies that never arrived may have cost. */
  paid: Spend;
  lostUsd: number;
  elapsedMs(): number;
  /** Under a dollar cap, is told the cost that would go unrecorded if the process were killed now. */
  onUnconfirmed(usd: number): void;
  /** The calls that were in flight when the run was killed or stopped. */
  cutOffCalls: number;
  /** Is told how many calls would count if the process were killed now. Without it, a call that is cut off does not count. */
  onSent?(calls: number): void;
}

/** The time kept back is a forecast, so it gets a margin. */
const TIME_MARGIN = 1.25;
const CLOCK_MS = 100;

/** Holds a cap at any concurrency, by reserving each call's worst case before the call is sent. */
export class Budget {
  private readonly held: Spend = { calls: 0, usd: 0 };
  private readonly waiters: Waiter[] = [];
  private keptBack: Spend = { calls: 0, usd: 0 };

  private readonly cap: Cap;
  private readonly paid: Spend;
  private lostUsd: number;
  private cutOffCalls: number;
  private sentCalls: number;
  private readonly inFlight = new Map<Reservation, number>();
  readonly elapsedMs: () => number;
  /** The part of the cap that last refused a call. */
  reached: keyof Cap | undefined;

  constructor(private readonly parts: BudgetOptions) {
    this.cap = parts.cap;
    this.paid = { ...parts.paid };
    this.lostUsd = parts.lostUsd;
    this.cutOffCalls = parts.cutOffCalls;
    this.sentCalls = parts.paid.calls + parts.cutOffCalls;
    this.elapsedMs = parts.elapsedMs;
  }

  get capsDollars(): boolean {
    return this.cap.usd !== undefined;
  }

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

  outOfTime(): RunInterrupted {
    this.reached = "minutes";
    return noRoomIn(duration((this.cap.minutes ?? 0) * 60_000));
  }

  /** Gives `work` a signal that also aborts when the minutes are up, so that no wait outlasts them. */
  async inTime<T>(signal: AbortSignal, work: (signal: AbortSignal) => Promise<T>): Promise<T> {
    if (this.cap.minutes === undefined) return work(signal);
    return withEither([signal], (either) => {
      const watch = setInterval(() => this.timeLeftMs() <= 0 && either.abort(this.outOfTime()), CLOCK_MS);
      return work(either.signal).finally(() => clearInterval(watch));
    });
  }

  /** Waits while calls in flight may yet leave room, and rejects once there can be none. First come, first served. */
  reserve(worstUsd: WorstCase): Promise<Reservation> {
    return new Promise((resolve, reject) => {
      this.waiters.push({ worstUsd, resolve, reject });
      this.serve();
    });
  }

  private serve(): void {
    for (let waiter = this.waiters[0]; waiter; waiter = this.waiters[0]) {
      const isAlone = this.held.calls === 0;
      const worstUsd = this.capsDollars ? waiter.worstUsd(isAlone ? this.roomUsd() : Number.POSITIVE_INFINITY) : 0;
      const passed = this.passedBy(worstUsd);
      if (passed && !isAlone) return;
      this.waiters.shift();
      if (passed) waiter.reject(this.refusal(passed));
      else waiter.resolve(this.hold(worstUsd));
    }
  }

  private taken(kind: keyof Spend): number {
    return this.paid[kind] + this.held[kind] + this.keptBack[kind];
  }

  private roomUsd(): number {
    return (this.cap.usd ?? Number.POSITIVE_INFINITY) - this.taken("usd") - this.lostUsd;
  }

  /** The part of the cap that one more call could pass. */
  private passedBy(worstUsd: number): keyof Cap | undefined {
    if (this.taken("calls") + this.cutOffCalls + 1 > (this.cap.calls ?? Number.POSITIVE_INFINITY)) return "calls";
    if (worstUsd > this.roomUsd()) return "usd";
    return this.timeLeftMs() <= 0 ? "minutes" : undefined;
  }

  private refusal(passed: keyof Cap): RunInterrupted {
    if (passed === "minutes") return this.outOfTime();
    this.reached = passed;
    const { calls = 0, usd = 0 } = this.cap;
    return noRoomIn(passed === "calls" ? count(calls, "call") : dollars(usd));
  }

  private hold(worstUsd: number): Reservation {
    this.held.calls++;
    this.held.usd += worstUsd;
    let isSent = false;
    const settle = (lost: boolean): void => {
      this.held.calls--;
      this.held.usd = this.held.calls === 0 ? 0 : this.held.usd - worstUsd;
      if (lost) this.lostUsd += this.inFlight.get(hold) ?? 0;
      if (this.inFlight.delete(hold)) this.tellUnconfirmed();
      this.serve();
    };
    const hold: Reservation = {
      sent: (likelyUsd) => {
        isSent = true;
        this.parts.onSent?.(++this.sentCalls);
        if (!this.capsDollars || likelyUsd === 0) return;
        this.inFlight.set(hold, likelyUsd);
        this.tellUnconfirmed();
      },
      answered: (usd) => {
        this.paid.calls++;
        this.paid.usd += usd;
        settle(false);
      },
      failed: (lost) => {
        if (isSent) this.parts.onSent?.(--this.sentCalls);
        settle(lost);
      },
      cutOff: () => {
        if (isSent && this.parts.onSent) this.cutOffCalls++;
        settle(true);
      },
    };
    return hold;
  }

  private tellUnconfirmed(): void {
    this.parts.onUnconfirmed(this.lostUsd + sum([...this.inFlight.values()]));
  }
}

function noRoomIn(cap: string): RunInterrupted {
  return new RunInterrupted("budget", `The budget of ${cap} has no room for another call.`, "Raise it in the suite");
}
