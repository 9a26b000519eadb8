import { type ImportedSuite, importSuite, isImportable } from "./importers";
import { readSuiteFile, type SuiteFile } from "./settings";

/** A Burnish suite, or another tool's file read as one. */
export function openSuite(file: string): Promise<SuiteFile | ImportedSuite> {
  return isImportable(file) ? importSuite(file) : readSuiteFile(file);
}
