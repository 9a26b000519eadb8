import { alignSection } from "../../features/align/section";
import { draftingSection } from "../../features/drafting/section";
import { evaluatorSection } from "../../features/evaluator/section";
import { searchSection } from "../../features/optimize/section";
import { playgroundSection } from "../../features/playground/section";
import { robustnessSection } from "../../features/robustness/section";
import { queueSection } from "../../integrations/redis/section";
import { trackingSection } from "../../integrations/tracking/section";
import type { Permission } from "../../providers/permission";
import type { Overrides } from "../../runs/events";
import type { SuiteSection } from "./section";

/** Every feature's suite keys. */
const SECTIONS = [
  searchSection,
  robustnessSection,
  alignSection,
  evaluatorSection,
  draftingSection,
  playgroundSection,
  queueSection,
  trackingSection,
] as const;

type KeysOf<Sections> = Sections extends readonly [{ keys: infer Keys }, ...infer Rest] ? Keys & KeysOf<Rest> : unknown;

/** The schemas of all sections' keys, for the suite's schema to spread. */
export const sectionKeys: KeysOf<typeof SECTIONS> = Object.assign({}, ...SECTIONS.map(({ keys }) => keys));

/** Each section reads only its own keys, so one type serves for going through them all. */
const sections = SECTIONS as readonly unknown[] as readonly SuiteSection[];
type Settings = Record<string, unknown>;

/** The keys that sections list under one of their lists. */
export function sectionKeysThat(list: "needsTrust" | "needsTaskModel" | "mayChangeOnResume"): string[] {
  return sections.flatMap((section) => section[list] ?? []);
}

export function permissionsOfSections(settings: Settings): Permission[] {
  return sections.flatMap((section) => section.permissions?.(settings) ?? []);
}

export function withOverrides<S extends Settings>(settings: S, overrides: Overrides): S {
  return Object.assign({}, settings, ...sections.map((section) => section.override?.(settings, overrides)));
}
