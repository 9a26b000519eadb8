import { holdsCalls } from "../../cases/traces";
import { dataFilesOf } from "../../suite/places";
import { readSuiteFile } from "../../suite/schema/parse";
import type { CallContext } from "../call-context";
import { recordedCallsFor } from "../inspect/recorded-calls";

export const calls = ({ defaults: { trusted } }: CallContext) => ({
  callsFor: recordedCallsFor,

  /** Whether a suite's cases are recorded calls that it sends again. */
  async replays(file: string): Promise<boolean> {
    const suite = await readSuiteFile(file);
    const [data] = dataFilesOf(suite);
    return data !== undefined && !suite.settings.program && holdsCalls(data);
  },

  confirm: async (suite: string, recording: string) =>
    (await import("../../features/record/confirm")).confirmSent(suite, recording, { trusted }),
});
