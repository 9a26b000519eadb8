import { Problem } from "../base/problem";
import type { Permission } from "../providers/permission";
import type { Overrides } from "../runs/events";
import { type ImportedSuite, type ImportOptions, importSuite, isImportable } from "./importers";
import { readSuiteFile, type SuiteFile } from "./schema/parse";

/** What it takes to run the code that makes an imported suite's cases or prompt. Only a run has it. */
export type CodeAccess = NonNullable<ImportOptions["code"]> & { allow?(permissions: Permission[]): Promise<boolean> };

/**
 * A Burnish suite, or another tool's file read as one. A caller that gives no `overrides` calls no model, so the file's
 * own need not be one that Burnish can call.
 */
export function openSuite(
  file: string,
  overrides?: Overrides,
  code?: ImportOptions["code"],
): Promise<SuiteFile | ImportedSuite> {
  const { model, models, baseUrl } = overrides ?? {};
  const modelIsGiven = !overrides || model !== undefined || models?.every((each) => Object.keys(each).length > 0);
  const movedTo = baseUrl === undefined ? undefined : model;
  return isImportable(file) ? importSuite(file, { modelIsGiven, movedTo, code }) : readSuiteFile(file);
}

/** A suite with all its cases. Code that makes them runs only in a trusted workspace, and once the user allows it. */
export async function openWhole(
  file: string,
  overrides: Overrides,
  trusted: boolean,
  code: CodeAccess | undefined,
): Promise<SuiteFile | ImportedSuite> {
  const opened = await openSuite(file, overrides);
  if (!("rows" in opened) || !opened.awaits) return opened;
  const refuse = (why: string): Problem => new Problem(`Code makes this config's cases or prompt, ${why}`, { file });
  if (!trusted) throw refuse("and the workspace is not trusted. Trust it to run that code.");
  if (!code) throw refuse("and only a run executes that code. Evaluate the config to see them.");
  if ((await code.allow?.([opened.awaits])) === false)
    throw refuse("and it was not allowed to run. Run again, and allow it.");
  return openSuite(file, overrides, code);
}
