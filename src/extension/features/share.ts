import path from "node:path";
import * as vscode from "vscode";
import { writeOut } from "../../base/write-out";
import { EXPORT_FORMATS, type ExportFormat } from "../../reports/formats";
import { rootOf } from "../../runs/store";
import { resultOf } from "../../worker/client";
import { pickRun } from "../runs/choose-run";
import { heading } from "../workbench/more-menu";
import type { Services } from "../services";
import { defaults } from "../settings";
import { plain } from "../show";

type Way = vscode.QuickPickItem & { take?(services: Services, folder: string): Promise<unknown> };

const WAYS: Way[] = [
  heading("The run"),
  { label: "HTML report…", description: "One file that opens anywhere", take: saveReport },
  { label: "Markdown report", description: "For a pull request", take: showMarkdown },
  { label: "Compare with another run…", description: "Case by case", take: compareRuns },
  heading("Its best prompt"),
  ...Object.entries(EXPORT_FORMATS).map(
    ([format, { name, about }]): Way => ({
      label: name,
      description: about,
      take: (services, folder) => showExport(services, folder, format as ExportFormat),
    }),
  ),
];

export async function share(services: Services, folder: string): Promise<void> {
  const way = await vscode.window.showQuickPick(WAYS, { title: "Burnish: Share", matchOnDescription: true });
  await way?.take?.(services, folder);
}

async function saveReport({ inspector }: Services, folder: string): Promise<void> {
  const target = await vscode.window.showSaveDialog({
    title: "Save the report",
    defaultUri: vscode.Uri.file(path.join(rootOf(folder), `burnish-${path.basename(folder)}.html`)),
    filters: { HTML: ["html"] },
  });
  if (!target) return;
  await writeOut(target.fsPath, resultOf(await inspector.ask((api) => api.reportOf(folder, target.fsPath))));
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

async function showMarkdown({ inspector }: Services, folder: string, against?: string): Promise<void> {
  await showText(resultOf(await inspector.ask((api) => api.reportOf(folder, "report.md", against))), "markdown");
}

async function compareRuns(services: Services, folder: string): Promise<void> {
  const others = (await services.history.runs()).filter(
    (run) => run.folder !== folder && (run.started.job === "optimize" || run.started.job === "eval"),
  );
  if (others.length === 0) {
    vscode.window.showInformationMessage("There is no other run to compare with. Evaluate or optimize a prompt first.");
    return;
  }
  const against = await pickRun(others, "Compare with which run?");
  if (!against) return;
  await showMarkdown(services, folder, against);
  await vscode.commands.executeCommand("markdown.showPreview");
}

async function showExport({ inspector }: Services, folder: string, format: ExportFormat): Promise<void> {
  const { text, notices } = resultOf(
    await inspector.ask((api) => api.exportPrompt(folder, format, defaults().trusted)),
  );
  await showText(text, EXPORT_FORMATS[format].language);
  if (notices.length > 0) vscode.window.showInformationMessage(plain(notices.join(" ")));
}
