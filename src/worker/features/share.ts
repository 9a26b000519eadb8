import { exportPrompt } from "../../jobs/export";
import { reportFor } from "../../reports";
import type { ExportFormat } from "../../reports/formats";
import { readView } from "../../runs/read-journal";
import { journalIn } from "../../runs/store";
import type { CallContext } from "../call-context";

export const calls = ({ defaults }: CallContext) => ({
  /** A run's report, in the format of `file`'s extension. `against` is the folder of a run to compare with. */
  report: async (folder: string, file: string, against?: string) =>
    reportFor(file, await readView(journalIn(folder)), against ? await readView(journalIn(against)) : undefined),

  exportPrompt: (folder: string, format: ExportFormat) => exportPrompt(folder, format, undefined, defaults.trusted),
});
