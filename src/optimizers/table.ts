import type { StrategyName } from "./names";
import type { Strategy } from "./search";
import { auto } from "./strategies/auto";
import { bootstrap } from "./strategies/bootstrap";
import { combine } from "./strategies/combine";
import { genetic } from "./strategies/genetic";
import { gepa } from "./strategies/gepa";
import { mipro } from "./strategies/mipro";
import { shorten } from "./strategies/shorten";

export const STRATEGIES: Record<StrategyName, Strategy> = {
  auto: { search: auto, reflects: true },
  gepa: { search: gepa, reflects: true },
  bootstrap: { search: bootstrap, reflects: true },
  mipro: { search: mipro, reflects: true },
  genetic: { search: genetic, reflects: true },
  combine: { search: combine, reflects: false },
  shorten: { search: shorten, reflects: true },
};
