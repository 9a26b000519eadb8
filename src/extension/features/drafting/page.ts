import * as vscode from "vscode";
import { Problem } from "../../../base/problem";
import { describeCases } from "../../../reports/status";
import { describeCap, describeEstimate, describeModels } from "../../../runs/view/wording";
import type { WorkerApi } from "../../../worker/api";
import type { FromDrafting, ToDrafting } from "../../../worker/messages/drafting";
import type { JobRunner } from "../../runs/runner";
import { saveSuite } from "../../suites/files";
import type { Page } from "../../webviews/page";
import type { PageHandler } from "../../webviews/pages";
import { saveFiles } from "../../workbench/documents";

/** The grid of drafted cases. Each edit goes straight to the data file or the suite. */
export function connectDraftingPage(
  page: Page<ToDrafting>,
  worker: WorkerApi,
  runner: JobRunner,
): PageHandler<FromDrafting> {
  const { suite } = page;
  let shown: { version: string; file: string } | undefined;

  const showEstimate = async (): Promise<void> => {
    const preview = await worker.runs.estimate({ job: "optimize", suite });
    const cap = describeCap(preview.plan.cap);
    const lines = [
      `${describeEstimate(preview.plan)}, on ${describeModels(preview)}. ${cap}.`,
      `${describeCases(preview)}.`,
    ];
    page.post({ type: "estimate", estimate: { cap, lines: [...lines, ...preview.notices] } });
  };
  const load = async (): Promise<void> => {
    const read = await worker.drafting.readDrafts(suite);
    shown = read;
    if (!read) return;
    page.post({ type: "table", table: { ...read, file: vscode.workspace.asRelativePath(read.file) } });
    await showEstimate();
  };
  page.own(
    vscode.workspace.onDidSaveTextDocument(
      ({ fileName }) => [suite, shown?.file].includes(fileName) && page.guarded(load),
    ),
  );

  return async (message) => {
    if (message.type === "ready") await load();
    if (message.type === "draft") {
      await saveSuite(worker, suite);
      const drafted = await page.runTask("Starting", (api) => api.drafting.draft(suite, message));
      await load();
      if (drafted?.shortfall) page.post({ type: "error", message: drafted.shortfall });
    }
    if (message.type === "save" && shown) {
      const { version, file } = shown;
      await saveFiles([suite, file]);
      try {
        shown = { file, version: await worker.drafting.saveDrafts(suite, { ...message, version }) };
      } catch (error) {
        // The edit was refused, so the page goes back to what the files hold.
        if (error instanceof Problem) await load();
        throw error;
      }
      page.post({ type: "error", message: null });
      await showEstimate();
    }
    if (message.type === "optimize") {
      await saveSuite(worker, suite);
      page.guarded(() => runner.start({ job: "optimize", suite }, { agreedCap: message.cap }));
    }
  };
}
