import { existsSync } from "node:fs";

import type { CaseCheck, CheckOptions } from "../../cases/case";
import { scriptIn } from "../../checks/custom/script-runner";
import { kindOf } from "../../checks/table";
import { type CheckSetting, OPTION_KEYS } from "../schema/checks";

/** What a check is validated against, before any model call. */
export interface CheckEnvironment {
  folder: string;
  repeats: number;
  trusted: boolean;
}

/** A check as it is written, with its defaults filled in. */
export function asCaseCheck(setting: CheckSetting, name: string): CaseCheck {
  const { type, value, threshold, gate = kindOf(type).isGate, weight = gate ? 0 : 1 } = setting;
  const options: CheckOptions = Object.fromEntries(
    Object.entries(setting).filter(([key, option]) => OPTION_KEYS.includes(key) && option !== undefined),
  );
  return { type, name, value, weight, threshold, gate, options };
}

/** An error message if a check is invalid, whatever case it is used on. */
export function validateCheck(
  { type, value, threshold, options = {} }: CaseCheck,
  { folder, repeats, trusted }: CheckEnvironment,
): string | undefined {
  const kind = kindOf(type);
  const stray = Object.keys(options).find((key) => OPTION_KEYS.includes(key) && !kind.takes?.includes(key));
  if (stray) return `It takes no "${stray}". Remove it.`;
  if (options.batch && (options.votes ?? 1) > 1) return 'Give it "batch" or "votes", and not both.';
  if ((threshold ?? 0) > 1 && !kind.readsThreshold)
    return 'Its "threshold" is the least score that passes. Give one from 0 to 1.';
  const invalid = kind.validateSettings?.({ threshold, repeats });
  if (invalid) return invalid;
  if (kind.permission && !trusted)
    return "It runs code or calls an endpoint, and the workspace is not trusted. Trust it to run this check.";
  const script = kind.permission && typeof value === "string" ? scriptIn(value, folder) : undefined;
  if (script && !existsSync(script.file))
    return `There is no file ${script.file}. Correct the path, which is relative to the suite.`;
  return kind.validateValue?.(value ?? undefined);
}
