import type { ModelFacts } from "../../../../providers/models/facts";
import { billionsOf } from "../../../../providers/models/strength";

/** A shorter limit on the reply has no room for both a diagnosis and a prompt. */
export const ROOMY_REPLY_TOKENS = 1000;
/** In billions of parameters. A smaller model loses its way in a request that holds every case. */
const LEAST_PARAMETERS = 3;

type ReflectorFacts = Pick<ModelFacts, "name" | "maxTokens" | "flexibleLimit">;

/** A flexible limit is raised for a reply that needs more. */
export function hasLittleRoom(reflector: ReflectorFacts | undefined): boolean {
  return !reflector?.flexibleLimit && (reflector?.maxTokens ?? ROOMY_REPLY_TOKENS) < ROOMY_REPLY_TOKENS;
}

/** Whether a reflector's settings already show that it cannot diagnose, which saves the round that would find that out. */
export function isWeakReflector(reflector: ReflectorFacts | undefined): boolean {
  return hasLittleRoom(reflector) || (billionsOf(reflector?.name ?? "") ?? LEAST_PARAMETERS) < LEAST_PARAMETERS;
}
