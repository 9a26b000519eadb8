import path from "node:path";
import * as vscode from "vscode";
import { writeOut } from "../../base/files/write-out";
import { summaryFor } from "../../features/summaries";
import { EXPORT_FORMATS, type ExportFormat } from "../../integrations/exporters/formats";
import { rootOf } from "../../runs/store";
import type { WorkerApi } from "../../worker/api";
import type { EditorFeature } from "../feature";
import { ANY_RUN, pickRun, type RunChooser } from "../runs/choose-run";
import type { RunHistory } from "../runs/history";
import type { RunPanels } from "../runs/panels";
import { heading } from "../workbench/more-menu";
import { plain } from "../workbench/show";

type ShareItem = vscode.QuickPickItem & { share?(dependencies: Dependencies, folder: string): Promise<unknown> };

const SHARE_ITEMS: ShareItem[] = [
  heading("The run"),
  { label: "HTML report…", description: "One file that opens anywhere", share: saveReport },
  { label: "Markdown report", description: "For a pull request", share: showMarkdown },
  { label: "Compare with another run…", description: "Case by case", share: compareRuns },
  heading("Its best prompt"),
  ...Object.entries(EXPORT_FORMATS).map(
    ([format, { name, about }]): ShareItem => ({
      label: name,
      description: about,
      share: (dependencies, folder) => showExport(dependencies, folder, format as ExportFormat),
    }),
  ),
];

interface Dependencies {
  worker: WorkerApi;
  history: RunHistory;
  runs: RunChooser;
  panels: RunPanels;
}

export function shareFeature(dependencies: Dependencies): EditorFeature {
  const { runs, panels } = dependencies;
  panels.onMessage(async (folder, { type }) => type === "share" && share(dependencies, folder));
  return {
    commands: {
      "burnish.share": {
        run: runs.command(ANY_RUN, (folder) => share(dependencies, folder)),
        more: ["Runs", "A report, a comparison or the prompt"],
      },
    },
  };
}

async function share(dependencies: Dependencies, folder: string): Promise<void> {
  const item = await vscode.window.showQuickPick(SHARE_ITEMS, { title: "Burnish: Share", matchOnDescription: true });
  await item?.share?.(dependencies, folder);
}

async function saveReport({ worker }: Dependencies, folder: string): Promise<void> {
  const target = await vscode.window.showSaveDialog({
    title: "Save the report",
    defaultUri: vscode.Uri.file(path.join(rootOf(folder), `burnish-${path.basename(folder)}.html`)),
    filters: { HTML: ["html"] },
  });
  if (!target) return;
  await writeOut(target.fsPath, await worker.share.report(folder, target.fsPath));
  // The browser of a remote window is on another machine.
  const offers = vscode.env.remoteName ? [] : ["Open"];
  vscode.window
    .showInformationMessage(plain(`Wrote ${vscode.workspace.asRelativePath(target)}.`), ...offers)
    .then((choice) => choice !== undefined && vscode.env.openExternal(target));
}

async function showText(content: string, language: string): Promise<void> {
  await vscode.window.showTextDocument(
    await vscode.workspace.openTextDocument({ content, language }),
    vscode.ViewColumn.One,
  );
}

async function showMarkdown({ worker }: Dependencies, folder: string, against?: string): Promise<void> {
  await showText(await worker.share.report(folder, "report.md", against), "markdown");
}

async function compareRuns(dependencies: Dependencies, folder: string): Promise<void> {
  const others = (await dependencies.history.runs()).filter(
    (run) => run.folder !== folder && summaryFor(run.started.job).comparableResults !== undefined,
  );
  if (others.length === 0) {
    vscode.window.showInformationMessage("There is no other run to compare with. Evaluate or optimize a prompt first.");
    return;
  }
  const against = await pickRun(others, "Compare with which run?");
  if (!against) return;
  await showMarkdown(dependencies, folder, against);
  await vscode.commands.executeCommand("markdown.showPreview");
}

async function showExport({ worker }: Dependencies, folder: string, format: ExportFormat): Promise<void> {
  const { text, notices } = await worker.share.exportPrompt(folder, format);
  await showText(text, EXPORT_FORMATS[format].language);
  if (notices.length > 0) vscode.window.showInformationMessage(plain(notices.join(" ")));
}
