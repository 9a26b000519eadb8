import { billionsOf } from "../../../../providers/models/strength";

/** A shorter limit on the reply has no room for both a diagnosis and a prompt. */
export const ROOMY_REPLY_TOKENS = 1000;
/** In billions of parameters. A smaller model loses its way in a request that holds every case. */
const LEAST_PARAMETERS = 3;

/** Whether a reflector's settings already show that it cannot diagnose, which saves the round that would find that out. */
export function isWeakReflector(reflector: { name: string; maxTokens?: number } | undefined): boolean {
  const { name = "", maxTokens = ROOMY_REPLY_TOKENS } = reflector ?? {};
  return maxTokens < ROOMY_REPLY_TOKENS || (billionsOf(name) ?? LEAST_PARAMETERS) < LEAST_PARAMETERS;
}
