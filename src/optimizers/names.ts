/** For a list to pick from. The editor loads this without the strategies themselves. */
export const STRATEGY_SUMMARIES = {
  auto: "Examples, reflection and merges, with the calls going to what pays",
  gepa: "The GEPA paper's algorithm, as a baseline",
  bootstrap: "Examples from the reflector's passing answers, in random sets",
  mipro: "Proposed instructions with sets of examples, searched with TPE",
  genetic: 'Crossover and mutation in a population. Also tunes "parameters"',
  combine: 'The best combination of your own "alternatives", and what each adds',
  shorten: "The shortest prompt whose score is no worse",
};

export type StrategyName = keyof typeof STRATEGY_SUMMARIES;
export const STRATEGY_NAMES = Object.keys(STRATEGY_SUMMARIES) as readonly StrategyName[];
