import path from "node:path";
import * as vscode from "vscode";
import { Problem } from "../../base/problem";
import { readView } from "../../runs/journal/read";
import { journalIn } from "../../runs/store";
import type { WorkerApi } from "../../worker/api";
import type { FromPanel } from "../../worker/messages/panel";
import type { EditorFeature } from "../feature";
import type { ModelAccess } from "../models/access";
import type { RunPanels } from "../runs/panels";
import { suiteOfRun } from "../runs/suite-of-run";
import { saveSuite } from "../suites/files";
import { chooseReflector } from "../suites/new-suite/reflector";
import { plain, showFile } from "../workbench/show";

interface Dependencies {
  worker: WorkerApi;
  panels: RunPanels;
  models: ModelAccess;
}

/** VS Code takes a line past the end for the last one. */
const LAST_LINE = 2 ** 30;

type StepMessage = Extract<FromPanel, { type: "next-step" }>;

/** The buttons of a run's panel that lead on from its result. */
export function nextStepsFeature(dependencies: Dependencies): EditorFeature {
  dependencies.panels.onMessage(async (folder, message) => {
    if (message.type === "next-step") await takeStep(dependencies, folder, message);
    if (message.type === "open-case") await openCase(dependencies.worker, folder, message.case);
  });
  return {};
}

async function takeStep(
  { worker, models }: Dependencies,
  folder: string,
  { action, key }: StepMessage,
): Promise<unknown> {
  const view = await readView(journalIn(folder));
  const suite = await suiteOfRun(folder, view);
  const command = (id: string, argument: unknown = vscode.Uri.file(suite)): Thenable<unknown> =>
    vscode.commands.executeCommand(id, argument);
  const steps: Record<StepMessage["action"], () => Thenable<unknown>> = {
    preview: () => command("burnish.previewRequest"),
    evaluate: () => command("burnish.evaluate"),
    optimize: () => command("burnish.optimize"),
    "optimize-further": () => command("burnish.optimizeFromRun", folder),
    retest: () => command("burnish.retest", folder),
    async "open-suite"() {
      const lines = (await vscode.workspace.openTextDocument(suite)).getText().split("\n");
      await showFile({ file: suite, line: lines.findIndex((line) => line.startsWith(`${key}:`)) + 1 || LAST_LINE });
    },
    "open-data": () => openCase(worker, folder, view.findings?.suspects[0]?.case ?? 0),
    "choose-reflector": async () => (await chooseReflector(models, suite)) && command("burnish.optimize"),
    async "add-cases"() {
      const [file = suite] = await worker.suite.dataFiles(suite);
      const own = {
        label: `$(go-to-file) Add rows to ${path.basename(file)}`,
        description: "real inputs prove the most",
      };
      const choice = await vscode.window.showQuickPick([own, { label: "$(sparkle) Have a model draft more" }], {
        title: "Burnish: Add Cases",
      });
      return choice && (choice === own ? showRow({ file, line: LAST_LINE }) : command("burnish.generateCases"));
    },
  };
  return steps[action]();
}

/** Opens the data file at a case's row, wherever that is now. */
async function openCase(worker: WorkerApi, folder: string, id: number): Promise<void> {
  const view = await readView(journalIn(folder));
  const suite = await suiteOfRun(folder, view);
  await saveSuite(worker, suite);
  const location = await worker.evaluate.locateCase(suite, id, view.cases.get(id)?.input);
  if (!location)
    throw new Problem(`No case has the input of case ${id + 1} any more. Evaluate again.`, { file: suite });
  await showRow(location);
}

async function showRow(location: { file: string; line?: number }): Promise<unknown> {
  const { file, line } = location;
  if (!/\.xlsx$/i.test(file)) return showFile(location);
  const row = line === LAST_LINE ? "" : `The case is in row ${line}. `;
  const message = `${row}${vscode.workspace.asRelativePath(file)} is a workbook, so edit it in its own program.`;
  return (
    (await vscode.window.showInformationMessage(plain(message), "Open")) &&
    vscode.env.openExternal(vscode.Uri.file(file))
  );
}
