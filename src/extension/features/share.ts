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

type ShareItem = vscode.QuickPickItem & {
  share?(dependencies: Dependencies, folder: string, candidate: number | undefined): Promise<unknown>;
};

const SHARE_ITEMS: ShareItem[] = [
  heading("The run"),
  { label: "HTML report…", description: "One file that opens anywhere", share: saveReport },
  {
    label: "Markdown report",
    description: "For a pull request",
    share: (dependencies, folder) => showMarkdown(dependencies, folder),
  },
  { label: "Compare with another run…", description: "Case by case", share: compareRuns },
];
const EXPORT_ITEMS = Object.entries(EXPORT_FORMATS).map(
  ([format, { name, about }]): ShareItem => ({
    label: name,
    description: about,
    share: (dependencies, folder, candidate) => showExport(dependencies, folder, format as ExportFormat, candidate),
  }),
);

interface Dependencies {
  worker: WorkerApi;
  history: RunHistory;
  runs: RunChooser;
  panels: RunPanels;
}

export function shareFeature(dependencies: Dependencies): EditorFeature {
  const { runs, panels } = dependencies;
  panels.onMessage(
    async (folder, message) => message.type === "share" && share(dependencies, folder, message.selected),
  );
  return {
    commands: {
      "burnish.share": {
        run: runs.command(ANY_RUN, (folder) => share(dependencies, folder)),
        more: ["Runs", "A report, a comparison or the prompt"],
      },
    },
  };
}

/** `selected` is the candidate, or the cell, that the user picked in the panel. */
async function share(
  dependencies: Dependencies,
  folder: string,
  selected?: { id: number; name: string },
): Promise<void> {
  const items: ShareItem[] = [...SHARE_ITEMS, heading(selected?.name ?? "Its best prompt"), ...EXPORT_ITEMS];
  const item = await vscode.window.showQuickPick(items, { title: "Burnish: Share", matchOnDescription: true });
  await item?.share?.(dependencies, folder, selected?.id);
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
  const newestFirst = await dependencies.history.runs();
  const others = newestFirst.filter(
    (run) => run.folder !== folder && summaryFor(run.started.job).comparableResults !== undefined,
  );
  if (others.length === 0) {
    vscode.window.showInformationMessage("There is no other run to compare with. Evaluate or optimize a prompt first.");
    return;
  }
  const against = await pickRun(others, "Compare with which run?");
  if (!against) return;
  const [later = folder, earlier] = newestFirst
    .map((run) => run.folder)
    .filter((each) => each === folder || each === against);
  await showMarkdown(dependencies, later, earlier);
  await vscode.commands.executeCommand("markdown.showPreview");
}

async function showExport(
  { worker }: Dependencies,
  folder: string,
  format: ExportFormat,
  candidate: number | undefined,
): Promise<void> {
  const { text, notices } = await worker.share.exportPrompt(folder, format, candidate);
  await showText(text, EXPORT_FORMATS[format].language);
  if (notices.length > 0) vscode.window.showInformationMessage(plain(notices.join(" ")));
}
