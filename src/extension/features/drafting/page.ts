import * as vscode from "vscode";
import { messageOf, Problem, unlessBroken } from "../../../base/problem";
import { describeCases } from "../../../reports/status";
import { describeCap, describeEstimate, describeModels } from "../../../runs/view/wording";
import type { WorkerApi } from "../../../worker/api";
import type { FromDrafting, ToDrafting } from "../../../worker/messages/drafting";
import { SUITE_NAME } from "../../ids";
import type { JobRunner } from "../../runs/runner";
import { saveSuite } from "../../suites/files";
import type { Page } from "../../webviews/page";
import type { PageHandler } from "../../webviews/pages";
import { saveFiles } from "../../workbench/documents";
import { GridWriter } from "./grid-writer";

export interface GridDependencies {
  worker: WorkerApi;
  runner: JobRunner;
  /** Asks what a run of the suite still needs to know. `false` if the user backs out. */
  prepareRun(suite: string): Promise<boolean>;
}

/** The grid of a suite's cases, or of a data file that has no suite. Each edit goes straight to its file. */
export function connectDraftingPage(
  page: Page<ToDrafting>,
  { worker, runner, prepareRun }: GridDependencies,
  first?: FromDrafting,
): PageHandler<FromDrafting> {
  const { suite } = page;
  const hasSuite = SUITE_NAME.test(suite);
  let writer: GridWriter | undefined;
  let isWriting = false;
  /** The page opened to get cases, and shows that work until they are there. */
  let awaitsCases = first !== undefined;

  const showEstimate = async (): Promise<void> => {
    if (!hasSuite) return;
    const preview = await worker.runs.estimate({ job: "optimize", suite });
    const cap = describeCap(preview.plan.cap);
    const lines = [
      `${describeEstimate(preview.plan)}, on ${describeModels(preview)}. ${cap}.`,
      `${describeCases(preview)}. ${preview.provable ?? ""}`.trim(),
    ];
    page.post({ type: "estimate", estimate: { cap, lines: [...lines, ...preview.notices] } });
  };
  const load = async (): Promise<void> => {
    await writer?.retry().catch((error: unknown) => page.post({ type: "error", message: messageOf(error) }));
    const grid = await worker.drafting.readGrid(suite).catch((error: unknown) => {
      if (hasSuite && error instanceof Problem) page.post({ type: "offer", more: "label" });
      throw error;
    });
    if (!grid) return page.post({ type: "offer", more: "draft" });
    const { edited, rows, ...rest } = grid;
    writer = new GridWriter(
      worker,
      edited,
      rows.map(({ key }) => key),
    );
    const shown = rows.map(({ key, ...row }) => ({ ...row, id: key.at, number: key.at + 1 }));
    page.post({ type: "grid", grid: { ...rest, rows: shown, file: vscode.workspace.asRelativePath(edited.file) } });
    await showEstimate();
  };
  page.own(
    vscode.workspace.onDidSaveTextDocument(
      ({ fileName }) => !isWriting && [suite, writer?.edited.file].includes(fileName) && page.guarded(load),
    ),
  );
  const write = async (edit: Extract<FromDrafting, { type: "edit" }>): Promise<void> => {
    isWriting = true;
    await writer?.write(edit).finally(() => {
      isWriting = false;
      if (writer?.unsaved.length) page.post({ type: "unsaved", ids: writer.unsaved });
    });
    if (!edit.cells) await showEstimate();
  };
  const getCases = async (task: (api: WorkerApi) => Promise<string | undefined>): Promise<void> => {
    let trouble: string | undefined;
    try {
      await writer?.write();
      await saveSuite(worker, suite);
      trouble = await page.runTask("Starting", task);
    } catch (error) {
      // The page still needs its cases or its offer, and the task's error says more than one from loading.
      if (awaitsCases) await load().catch(unlessBroken);
      throw error;
    } finally {
      awaitsCases = false;
    }
    await load();
    if (trouble) page.post({ type: "error", message: trouble });
  };

  return async (message) => {
    if (message.type === "ready" && !awaitsCases) await load();
    if (message.type === "draft") await getCases(async (api) => (await api.drafting.draft(suite, message))?.shortfall);
    if (message.type === "label")
      await getCases(async (api) => (await api.drafting.label(suite, message.count))?.notices.join(" "));
    // An edit is not waited for, so that the keystrokes after it can join the next write.
    if (message.type === "edit") page.guarded(() => write(message));
    if (message.type === "undo")
      await writer?.undo(message.step).catch(async (error: unknown) => {
        await load();
        throw error;
      });
    if (message.type === "criteria") {
      await saveFiles([suite]);
      await worker.drafting.saveCriteria(suite, message.text);
    }
    if (message.type === "optimize") {
      await writer?.write();
      await saveSuite(worker, suite);
      if (await prepareRun(suite))
        page.guarded(() => runner.start({ job: "optimize", suite }, { agreedCap: message.cap }));
    }
  };
}
