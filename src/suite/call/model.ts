import { isDeepStrictEqual } from "node:util";
import type { ModelSetting } from "../../providers/settings/schema";
import type { SuiteFile } from "../schema/parse";

/** Compares a call's model and settings with the suite's. */

const COMPARED = ["temperature", "topP", "maxTokens", "stop", "reasoningEffort", "responseFormat"] as const;

/** The call's settings apply where the suite sets none. A notice lists those that the suite sets differently. */
export function settingsOf(
  { settings }: SuiteFile,
  call: ModelSetting | undefined,
  override: string | undefined,
): { beneath?: ModelSetting; notices: string[] } {
  if (!call)
    return {
      notices: [
        'The call has a setting that a suite cannot hold, so none of its settings is used. Give them under "model".',
      ],
    };
  // Where no call was found, there is nothing to differ from.
  if (Object.keys(call).length === 0) return { notices: [] };
  const own = settings.model ?? {};
  const name = override ?? own.name;
  const pairs = [
    ...(call.name === undefined ? [] : [["the model", name, call.name] as const]),
    ...(call.api === undefined ? [] : [["api", own.api, call.api] as const]),
    ...COMPARED.map((key) => [key, own[key], call[key] ?? null] as const),
    ...Object.entries(own.extra ?? {}).map(([key, value]) => [key, value, call.extra?.[key] ?? null] as const),
  ];
  const shown = (value: unknown): string =>
    value === null ? "none" : typeof value === "string" ? value : JSON.stringify(value);
  const differences = pairs.flatMap(([key, ours, theirs]) =>
    ours === undefined || isDeepStrictEqual(ours, theirs)
      ? []
      : `${key} is ${shown(ours)} here and ${shown(theirs)} there`,
  );
  return {
    beneath: call,
    notices: differences.length > 0 ? [`This differs from the application's call: ${differences.join("; ")}.`] : [],
  };
}
