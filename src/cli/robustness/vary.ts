import type { Overrides } from "../../runs/events";
import type { RunFlags } from "../runs/start";
import { start } from "../runs/start";

export function vary(
  suite: string,
  { kinds, fields, perCase, ...flags }: RunFlags & NonNullable<Overrides["robustness"]>,
): Promise<number> {
  return start("vary", suite, flags, { overrides: { robustness: { kinds, fields, perCase } } });
}
