import * as vscode from "vscode";
import { brief, bytes } from "../base/wording";
import type { Preview } from "../jobs/shell";
import type { Download } from "../models/local";
import { STRATEGY_NAMES, STRATEGY_SUMMARIES, type StrategyName } from "../optimizers/names";
import { describeCap, describeCases, describeEstimate, describeModels, JOB_VERBS, nameOf } from "../runs/narrate";
import { confirmsBeforeRun } from "./settings";

/** What the user is asked before their money, time or disk is used. */

export function describePreview(preview: Preview): { question: string; detail: string } {
  const lines = [
    `${describeEstimate(preview.plan)}.\n${describeCap(preview.plan.cap)}.`,
    `${describeCases(preview)}.${preview.checks.length > 0 ? ` Scored by ${brief(preview.checks.join(", "), 80)}.` : ""}`,
    ...preview.notices,
  ];
  const question = `${JOB_VERBS[preview.job][0]} ${nameOf(preview)} on ${describeModels(preview)}?`;
  return { question, detail: lines.join("\n\n") };
}

export async function confirmGoingOn(caution: string): Promise<boolean> {
  if (!confirmsBeforeRun()) return true;
  return (
    (await vscode.window.showWarningMessage("Search anyway?", { modal: true, detail: caution }, "Search")) !== undefined
  );
}

export async function askStrategy(): Promise<StrategyName | undefined> {
  const items = STRATEGY_NAMES.map((label) => ({ label, description: STRATEGY_SUMMARIES[label] }));
  const placeHolder = 'For this run. "strategy" in the suite sets it for all.';
  return (
    await vscode.window.showQuickPick(items, { title: "Burnish: Strategy", placeHolder, matchOnDescription: true })
  )?.label;
}

export async function confirmDownload(downloads: readonly Download[]): Promise<boolean> {
  const total = bytes(downloads.reduce((size, download) => size + download.bytes, 0));
  const detail = downloads
    .map((download) => `${download.what}, ${bytes(download.bytes)}, into ${download.folder}`)
    .join("\n\n");
  const question = `The embedded model needs a one-time download of ${total}.`;
  return (await vscode.window.showInformationMessage(question, { modal: true, detail }, "Download")) !== undefined;
}
