import type { Started } from "../../../../runs/events";
import type { Strategy } from "../search";
import { auto, autoWithWeakReflector } from "./auto";
import { bootstrap, bootstrapRefusal } from "./bootstrap";
import { combine, combineRefusal } from "./combine";
import { evolve } from "./evolve";
import { genetic } from "./genetic";
import { gepa } from "./gepa";
import { mipro } from "./mipro";
import type { StrategyName } from "./names";
import { shorten } from "./shorten";

export const STRATEGIES: Record<StrategyName, Strategy> = {
  auto: { search: auto, reflects: true, diagnoses: true },
  evolve: { search: evolve, reflects: true },
  gepa: { search: gepa, reflects: true, neverStalls: true },
  bootstrap: { search: bootstrap, reflects: true, refusal: bootstrapRefusal },
  mipro: { search: mipro, reflects: true },
  genetic: {
    search: genetic,
    reflects: true,
    ownKey: { key: "parameters", ignored: '"parameters" are tuned only by the strategy "genetic".' },
  },
  combine: {
    search: combine,
    reflects: false,
    refusal: combineRefusal,
    ownKey: { key: "alternatives", ignored: '"alternatives" are used only by the strategy "combine".' },
  },
  shorten: { search: shorten, reflects: true, shortens: true },
};

export const SEARCH_VERSION = 3;
/** A run that began with an earlier version keeps the plan that it made before its first call. */
export const MEASURES_FROM_VERSION = 3;

/** A journal with no `search` is from release 0.1.0, whose `auto` is today's `evolve`. */
export function strategyFor(name: StrategyName, search: Started["search"]): Strategy {
  if (name !== "auto") return STRATEGIES[name];
  if (!search) return STRATEGIES.evolve;
  return search.weakReflector ? { search: autoWithWeakReflector, reflects: true } : STRATEGIES.auto;
}
