import { existsSync } from "node:fs";
import { suggest } from "../base/problem";
import type { CaseCheck, CheckOptions } from "../cases/case";
import { scriptIn } from "../checks/own/outside";
import { kindOf } from "../checks/table";
import { type CheckSetting, OPTION_KEYS } from "./check-schema";

/** What a check is judged against before any call. */
export interface Setting {
  folder: string;
  repeats: number;
  trusted: boolean;
}

/** A check as it is written, with its defaults filled in. */
export function asCaseCheck(setting: CheckSetting, name: string): CaseCheck {
  const { type, value, threshold, gate = kindOf(type).gates, weight = gate ? 0 : 1 } = setting;
  const options: CheckOptions = Object.fromEntries(
    OPTION_KEYS.flatMap((key) => (setting[key] === undefined ? [] : [[key, setting[key]]])),
  );
  return { type, name, value, weight, threshold, gate, options };
}

/** What is wrong with a check, whatever the case. */
export function faultIn(
  { type, value, threshold, options = {} }: CaseCheck,
  { folder, repeats, trusted }: Setting,
): string | undefined {
  const kind = kindOf(type);
  const plain = type.replace(/^not-/, "");
  const stray = OPTION_KEYS.find((key) => options[key] !== undefined && !kind.takes?.includes(key));
  if (stray) return `It takes no "${stray}". Remove it.`;
  if (options.batch && (options.votes ?? 1) > 1) return 'Give it "batch" or "votes", and not both.';
  if ((threshold ?? 0) > 1 && !kind.readsThreshold)
    return 'Its "threshold" is the least score that passes. Give one from 0 to 1.';
  if (threshold === undefined && (plain === "cost" || plain === "latency"))
    return 'Give the most that is allowed as its "threshold".';
  if (plain === "consistency" && repeats < 2)
    return 'It compares repeats. Set "repeats" to 2 or more, and a "temperature" on the model.';
  if (kind.reaches && !trusted)
    return "It runs code or calls an endpoint, and the workspace is not trusted. Trust it to run this check.";
  const script = kind.reaches && typeof value === "string" ? scriptIn(value, folder) : undefined;
  if (script && !existsSync(script.file))
    return `There is no file ${script.file}. Correct the path, which is relative to the suite.`;
  return kind.faultIn?.(value ?? undefined);
}

export function unknownName(names: readonly string[], known: readonly string[], what: string): string | undefined {
  const unknown = names.find((name) => !known.includes(name));
  return unknown === undefined ? undefined : `The cases have no ${what} "${unknown}". ${suggest(unknown, known)}`;
}
