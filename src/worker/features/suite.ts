import path from "node:path";
import { unlessBroken } from "../../base/problem";
import type { RecordedCall } from "../../cases/case";
import { rankDataFiles } from "../../cases/rank-files";
import { columnsOf, readRows } from "../../cases/read-rows";
import { type Place, relativePath } from "../../prompts/place";
import type { Formatter } from "../../prompts/templates/formatters";
import { loadBare } from "../../suite/bare";
import type { ProposalOptions } from "../../suite/call/propose";
import { openSuite } from "../../suite/open";
import { formattersInDoubtOf } from "../../suite/parts/unknown-formatters";
import { dataFilesOf, filesOf } from "../../suite/places";
import { readSuiteFile } from "../../suite/schema/parse";
import { addingKept, amendFile, settingSchema } from "../../suite/writing/amend";
import { writeEmptyCases, writeSuite } from "../../suite/writing/write";
import type { CallContext } from "../call-context";

/** Reading, writing and amending suites. */
export const calls = ({ defaults: { trusted } }: CallContext) => ({
  /** The prompt, schema and data files that a suite names. */
  files: async (suite: string) => filesOf(await openSuite(suite)),

  /** Those of `suites` that take their cases from `file`. */
  async withData(file: string, suites: readonly string[]): Promise<string[]> {
    const parsed = await Promise.all(suites.map((suite) => readSuiteFile(suite).catch(unlessBroken)));
    return parsed.flatMap((suite) => (suite && dataFilesOf(suite).includes(file) ? suite.file : []));
  },

  dataFiles: async (suite: string) => dataFilesOf(await openSuite(suite)),
  rankDataFiles,
  setData: (suite: string, file: string) => amendFile(suite, { data: relativePath(path.dirname(suite), file) }),

  /** `recordedOn` is the model, if the rows are recorded calls. */
  async describeData(file: string): Promise<{ columns: string[]; rows: number; recordedOn?: RecordedCall["model"] }> {
    const rows = await readRows(file);
    return { columns: columnsOf(rows), rows: rows.length, recordedOn: rows[0]?.call?.model };
  },

  /** What a new suite for a prompt would take from the application's source. */
  propose: async (place: Place, options: ProposalOptions) =>
    (await import("../../suite/call/propose")).proposeSuite(place, options),

  /** Empty for a suite that cannot be read: the run that follows reports why. */
  formattersInDoubt: async (suite: string) =>
    formattersInDoubtOf((await loadBare(suite, { trusted }).catch(unlessBroken))?.parts ?? []),

  setTemplate: (suite: string, template: Formatter) => amendFile(suite, { template }),
  write: writeSuite,
  writeEmptyCases,
  editsToKeep: addingKept,
  editsToSetSchema: settingSchema,
});
