import path from "node:path";
import { unlessBroken } from "../../base/problem";
import type { RecordedCall } from "../../cases/case";
import { rankDataFiles } from "../../cases/rank-files";
import { columnsOf, readDataFile } from "../../cases/read-rows";
import { type Place, relativePath, resolvePath } from "../../prompts/place";
import type { Formatter } from "../../prompts/templates/formatters";
import { loadBare } from "../../suite/bare";
import type { ProposalOptions } from "../../suite/call/propose";
import { hasMessagesVariable } from "../../suite/cases/messages-column";
import { openSuite } from "../../suite/open";
import { formattersInDoubtOf } from "../../suite/parts/unknown-formatters";
import { dataFilesOf, filesOf } from "../../suite/places";
import { readSuiteFile, type SuiteFile } from "../../suite/schema/parse";
import { addingKept, amendFile, settingSchema } from "../../suite/writing/amend";
import { writeEmptyCases, writeSuite } from "../../suite/writing/write";
import type { CallContext } from "../call-context";

const DESCRIBED_CALLS = 5000;

/** Reading, writing and amending suites. */
export const calls = ({ defaults: { trusted } }: CallContext) => ({
  /** The prompt, schema and data files that a suite names. */
  files: async (suite: string) => filesOf(await openSuite(suite)),

  /** Those of `suites` that take their cases from `file`: `alone`, `among` others, or as the `log` that they are picked from. */
  async withData(file: string, suites: readonly string[], how: "alone" | "among" | "log" = "among"): Promise<string[]> {
    const parsed = await Promise.all(suites.map((suite) => readSuiteFile(suite).catch(unlessBroken)));
    const filesOfSuite = (suite: SuiteFile): string[] => {
      const { data, unlabelled } = suite.settings;
      const named = [data, how === "log" && unlabelled].filter((each) => typeof each === "string");
      return how === "among" ? dataFilesOf(suite) : named.map((each) => resolvePath(path.dirname(suite.file), each));
    };
    return parsed.flatMap((suite) => (suite && filesOfSuite(suite).includes(file) ? suite.file : []));
  },

  dataFiles: async (suite: string) => dataFilesOf(await openSuite(suite)),
  rankDataFiles,
  setData: (suite: string, file: string) => amendFile(suite, { data: relativePath(path.dirname(suite), file) }),

  /** `recordedOn` is the model, if the rows are recorded calls. With a `place`, it is that of the prompt's own calls. */
  async describeData(
    file: string,
    place?: Place,
  ): Promise<{ columns: string[]; rows: number; recordedOn?: RecordedCall["model"] }> {
    const parsesMessages = place && !(await hasMessagesVariable(place));
    const { rows, total = rows.length } = await readDataFile(file, { sample: DESCRIBED_CALLS, parsesMessages });
    const own =
      place && rows.some(({ call, logged }) => call ?? logged)
        ? await (await import("../../suite/recorded/calls-of")).callsOf(place, rows)
        : [];
    return { columns: columnsOf(rows), rows: total, recordedOn: (own[0] ?? rows[0]?.call)?.model };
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
