import { existsSync, realpathSync } from "node:fs";
import path from "node:path";
import { isWithin } from "../base/files/paths";
import type { Place } from "../prompts/place";

export const SUITE_SUFFIX = ".burnish.yaml";

export function isSuiteName(file: string): boolean {
  return /\.burnish\.ya?ml$/i.test(file);
}

/** Beside the prompt: `triage.burnish.yaml` for `triage.md`, and `app.SYSTEM.burnish.yaml` for `app.py#SYSTEM`. */
export function suitePathFor({ file, name }: Place): string {
  const { dir, name: stem } = path.parse(file);
  return path.join(
    dir,
    `${stem}${name === undefined ? "" : `.${name.replace(/[^\p{L}\p{N}_.-]+/gu, "_")}`}${SUITE_SUFFIX}`,
  );
}

export function casesPathFor(place: Place): string {
  return besideSuite(suitePathFor(place), ".cases.csv");
}

/** A file that is named after a suite. */
export function besideSuite(suite: string, suffix: string): string {
  return suite.replace(/(?:\.burnish)?\.\w+$/, "") + suffix;
}

/** `file`, or if that exists, the first free path with a number before `suffix`. */
export function freePath(file: string, suffix: string): string {
  for (let copy = 1; ; copy++) {
    const candidate = copy === 1 ? file : `${file.slice(0, -suffix.length)}-${copy}${suffix}`;
    if (!existsSync(candidate)) return candidate;
  }
}

/** Whether an existing file is inside a folder, once symbolic links are followed. */
export function isInside(folder: string, file: string): boolean {
  return isWithin(realpathSync(folder), realpathSync(file));
}
