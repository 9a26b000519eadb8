export const EXIT = {
  done: 0,
  /** Done, and under `--fail-under`, or `check` has proven a loss. */
  under: 1,
  badInput: 2,
  /** A provider, or the budget, stopped the run. What was paid for is saved. */
  stopped: 3,
  /** Ctrl+C, by the shells' convention. */
  interrupted: 130,
} as const;
