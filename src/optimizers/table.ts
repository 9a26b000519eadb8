import type { StrategyName } from "./names";
import type { Strategy } from "./search";
import { auto } from "./strategies/auto";
import { bootstrap, bootstrapRefusal } from "./strategies/bootstrap";
import { combine, combineRefusal } from "./strategies/combine";
import { genetic } from "./strategies/genetic";
import { gepa } from "./strategies/gepa";
import { mipro } from "./strategies/mipro";
import { shorten } from "./strategies/shorten";

export const STRATEGIES: Record<StrategyName, Strategy> = {
  auto: { search: auto, reflects: true },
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
