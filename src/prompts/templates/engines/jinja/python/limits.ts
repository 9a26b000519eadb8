import { isStackOverflow } from "../../../../../base/stack-overflow";

/** A render is synchronous, so nothing could stop one that runs away. It counts its own work, and gives up. */

const STEPS = 2_000_000;
const LENGTH = 20_000_000;

let left = STEPS;

export function withinLimits<Result>(render: () => Result): Result {
  left = STEPS;
  try {
    return render();
  } catch (error) {
    throw isStackOverflow(error) ? new Error("a macro, an include or a value holds itself without end") : error;
  }
}

export function spend(steps = 1): void {
  left -= steps;
  if (left < 0) throw new Error(`the template takes over ${STEPS.toLocaleString("en")} steps: a loop is too long`);
}

/**
 * Counts the work of making a text of this length. Where the template sets the length, call this before building the
 * text.
 */
export function spendOnText(length: number): void {
  if (length > LENGTH) throw new Error(`the template makes a text of over ${LENGTH.toLocaleString("en")} characters`);
  spend(Math.max(0, length) / 50);
}

export function repeated(text: string, times: number): string {
  spendOnText(text.length * times);
  return text.repeat(Math.max(0, times));
}
