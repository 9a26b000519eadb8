import { exportPrompt } from "../../integrations/exporters";
import type { ExportFormat } from "../../integrations/exporters/formats";
import { reportFor } from "../../reports";
import { readView } from "../../runs/journal/read";
import { journalIn } from "../../runs/store";
import type { CallContext } from "../call-context";

export const calls = ({ defaults }: CallContext) => ({
  /** A run's report, in the format of `file`'s extension. `against` is the folder of a run to compare with. */
  report: async (folder: string, file: string, against?: string) =>
    reportFor(file, await readView(journalIn(folder)), against ? await readView(journalIn(against)) : undefined),

  exportPrompt: (folder: string, format: ExportFormat, candidate?: number) =>
    exportPrompt(folder, format, candidate, defaults.trusted),
});
