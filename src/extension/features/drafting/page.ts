import * as vscode from "vscode";
import { describeCap, describeCases, describeEstimate, describeModels } from "../../../runs/narrate";
import { resultOf } from "../../../worker/client";
import { saveFiles } from "../../workbench/documents";
import { defaults } from "../../settings";
import { saveSuite } from "../../suites/files";
import type { Behaviour } from "../../webviews/page";

/** The grid of drafted cases. Each edit goes straight to the data file or the suite. */
export const drafts: Behaviour = (services, page) => {
  const { inspector, runner } = services;
  const { suite } = page;
  let shown: { version: string; file: string } | undefined;

  const foresee = async (): Promise<void> => {
    const preview = resultOf(
      await inspector.ask((api) =>
        api.preview({ kind: "start", job: "optimize", suite, options: { cache: true } }, defaults()),
      ),
    );
    const cap = describeCap(preview.plan.cap);
    const lines = [
      `${describeEstimate(preview.plan)}, on ${describeModels(preview)}. ${cap}.`,
      `${describeCases(preview)}.`,
    ];
    page.post({ type: "outlook", cap, lines: [...lines, ...preview.notices] });
  };
  const load = async (): Promise<void> => {
    const read = resultOf(await inspector.ask((api) => api.readDrafts(suite)));
    shown = read;
    if (!read) return;
    page.post({ type: "drafts", drafts: { ...read, file: vscode.workspace.asRelativePath(read.file) } });
    await foresee();
  };
  page.own(
    vscode.workspace.onDidSaveTextDocument(
      ({ fileName }) => [suite, shown?.file].includes(fileName) && page.guarded(load),
    ),
  );

  return async (message) => {
    if (message.type === "ready") await load();
    if (message.type === "draft") {
      await saveSuite(services, suite);
      const drafted = await page.work("Starting", (api) => api.draftInto(suite, message, defaults()));
      await load();
      if (drafted?.shortfall) page.post({ type: "fault", message: drafted.shortfall });
    }
    if (message.type === "save" && shown) {
      const { version, file } = shown;
      await saveFiles([suite, file]);
      const saved = await inspector.ask((api) => api.saveDrafts(suite, { ...message, version }));
      if ("problem" in saved) await load();
      shown = { file, version: resultOf(saved) };
      page.post({ type: "fault", message: null });
      await foresee();
    }
    if (message.type === "optimize") {
      await saveSuite(services, suite);
      page.guarded(() =>
        runner.run({ kind: "start", job: "optimize", suite, options: { cache: true } }, undefined, message.cap),
      );
    }
  };
};
