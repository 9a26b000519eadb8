import { statSync } from "node:fs";
import * as vscode from "vscode";
import { listRuns } from "../../runs/history";
import { journalIn } from "../../runs/store";
import { nameOf } from "../../runs/view/wording";
import { plain } from "../workbench/show";
import type { RunStores } from "./stores";

const OFFERED = "offeredResume";

/** Offers to resume the newest run that a kill or a closing window cut off. Each interruption is offered only once. */
export async function offerResume(stores: RunStores, memory: vscode.Memento): Promise<void> {
  const runs = await listRuns((await stores.now()).stores);
  const cutOff = runs.filter(({ live, ended }) => !live && (!ended || ended.cause?.by === "window"));
  const offered = memory.get<string[]>(OFFERED, []);
  const stamps = cutOff.map(({ folder, started }) => `${started.run} ${statSync(journalIn(folder)).size}`);
  const run = cutOff.find((_, at) => !offered.includes(stamps[at] ?? ""));
  if (!run) return;
  const message = `The run on ${nameOf(run.started)} was cut off. What it paid for is saved.`;
  const choice = await vscode.window.showInformationMessage(plain(message), "Resume", "Show Run");
  await memory.update(OFFERED, stamps);
  if (choice)
    await vscode.commands.executeCommand(choice === "Resume" ? "burnish.resume" : "burnish.showRun", run.folder);
}
