import * as vscode from "vscode";
import { applyCandidate } from "./apply";
import { COMMANDS } from "./commands";
import { History } from "./history";
import type { CommandId } from "./ids";
import { Keys } from "./keys";
import { Panels } from "./panels";
import { reportErrors } from "./report-errors";
import { previewText, review } from "./review";
import { Runner } from "./runner";
import type { Services } from "./services";
import { openSuiteOf } from "./show";

export interface Host extends Services {
  execute(id: CommandId, argument: unknown): Promise<unknown>;
  previewText(uri: vscode.Uri): Promise<string>;
}

/** Wires the extension's parts together. */
export function createHost(context: vscode.ExtensionContext, onRunsChanged: () => void): Host {
  const log = vscode.window.createOutputChannel("Burnish", { log: true });
  const keys = new Keys(context.secrets);
  const history = new History(context.workspaceState, log, onRunsChanged, (folder) => runner.isRunning(folder));
  const panels = new Panels(context.extensionUri, (folder, message) =>
    reportErrors(log, async () => {
      if (message.type === "stop") runner.stop(folder);
      if (message.type === "resume") await runner.run({ kind: "resume", folder });
      if (message.type === "open-suite") await openSuiteOf(folder);
      if (message.type === "review") await review(folder, message.candidate);
      if (message.type === "apply") await applyCandidate(folder, message.candidate);
    }),
  );
  const runner: Runner = new Runner({
    workerScript: context.asAbsolutePath("dist/worker.js"),
    log,
    keys,
    history,
    panels,
  });
  context.subscriptions.push(log, history, runner);

  const services = { memory: context.globalState, keys, history, panels, runner };
  return {
    ...services,
    previewText,
    execute: (id, argument) => reportErrors(log, () => COMMANDS[id](services, argument)),
  };
}
