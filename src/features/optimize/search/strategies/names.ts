/**
 * Each strategy's name and summary. They are apart from `table.ts`, so that the editor can list the strategies without
 * loading their code.
 */
export const STRATEGY_SUMMARIES = {
  auto: "Shows the reflector all the evidence, and has it write rules for each kind of failure",
  evolve: "Many small changes and sets of examples, for a small reflector",
  gepa: "The GEPA paper's algorithm, as a baseline",
  bootstrap: "Examples from the reflector's passing answers, in random sets",
  mipro: "Proposed instructions with sets of examples, searched with TPE",
  genetic: 'Crossover and mutation in a population. Also tunes "parameters"',
  combine: 'The best combination of your own "alternatives", and what each adds',
  shorten: "The shortest prompt whose score is no worse",
};

export type StrategyName = keyof typeof STRATEGY_SUMMARIES;
export const STRATEGY_NAMES = Object.keys(STRATEGY_SUMMARIES) as readonly StrategyName[];
