import type { Overrides } from "../runs/events";
import { type ImportedSuite, importSuite, isImportable } from "./importers";
import { readSuiteFile, type SuiteFile } from "./schema/parse";

/** A Burnish suite, or another tool's file read as one. */
export function openSuite(file: string, { model, models }: Overrides = {}): Promise<SuiteFile | ImportedSuite> {
  const modelIsGiven = model !== undefined || models?.every((each) => Object.keys(each).length > 0);
  return isImportable(file) ? importSuite(file, { modelIsGiven }) : readSuiteFile(file);
}
