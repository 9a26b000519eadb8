import { statSync } from "node:fs";
import * as vscode from "vscode";
import { listRuns } from "../../runs/history";
import { nameOf } from "../../runs/narrate";
import { journalIn } from "../../runs/store";
import { plain } from "../show";
import type { Stores } from "./stores";

const OFFERED = "offeredResume";

/** Offers the newest run that a kill or a closing window cut off, once each time that happens. */
export async function offerResume(stores: Stores, memory: vscode.Memento): Promise<void> {
  const runs = await listRuns((await stores.now()).stores);
  const cutOff = runs.filter(({ live, ended }) => !live && (!ended || ended.cause?.by === "window"));
  const offered = memory.get<string[]>(OFFERED, []);
  const marks = cutOff.map(({ folder, started }) => `${started.run} ${statSync(journalIn(folder)).size}`);
  const run = cutOff.find((_, at) => !offered.includes(marks[at] ?? ""));
  if (!run) return;
  const news = `The run on ${nameOf(run.started)} was cut off. What it paid for is saved.`;
  const choice = await vscode.window.showInformationMessage(plain(news), "Resume", "Show Run");
  await memory.update(OFFERED, marks);
  if (choice)
    await vscode.commands.executeCommand(choice === "Resume" ? "burnish.resume" : "burnish.showRun", run.folder);
}
