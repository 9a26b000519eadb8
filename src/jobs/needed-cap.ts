import type { Cap } from "../runs/events";
import { RunInterrupted } from "../runs/interruption";
import { limitsOf } from "../runs/view/wording";

/** Stops a run whose cap is known to be too small. */
export class CapTooSmall extends RunInterrupted {
  constructor(
    reason: string,
    readonly neededCap: Cap,
  ) {
    super("budget", reason, "Raise the budget");
  }
}

/** `cap`, with the limits in `needed` raised to round figures that are no lower. */
export function raisedTo(cap: Cap, { calls, usd, minutes }: Cap): Cap {
  return {
    ...cap,
    ...(calls !== undefined && { calls: Math.ceil(calls) }),
    ...(usd !== undefined && { usd: roundedUp(usd) }),
    ...(minutes !== undefined && { minutes: Math.ceil(minutes) }),
  };
}

/** To two digits, which is how dollars are shown. */
function roundedUp(usd: number): number {
  const step = 10 ** (Math.floor(Math.log10(usd)) - 1);
  return Number((Math.ceil(usd / step) * step).toPrecision(2));
}

export function describeNeededCap(cap: Cap): string {
  return `A cap that would do is about ${limitsOf(cap).join(" and ")}.`;
}
