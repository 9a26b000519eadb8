import * as vscode from "vscode";
import { applyCandidate } from "./features/review/apply";
import { COMMANDS, type CommandServices } from "./commands";
import { Consent } from "./consent";
import { Errands } from "./workers/tasks";
import { History } from "./runs/history";
import type { CommandId, TOOL_NAMES } from "./ids";
import { InlineReview } from "./features/review/inline";
import { Keys } from "./keys";
import type { Lookout } from "./lookout";
import { offerResume } from "./runs/offer-resume";
import { Pages } from "./webviews/pages";
import { Panels } from "./runs/panels";
import { reportErrors } from "./workbench/report-errors";
import { RequestViews } from "./features/preview/views";
import { previewText, review } from "./features/review/diff";
import { exportVariations } from "./features/robustness";
import { Runner } from "./runs/runner";
import { share } from "./features/share";
import { openFileOf, openSuiteOf } from "./show";
import { registerSuiteLanguage } from "./features/suite-language";
import { Testing } from "./features/evaluate/test-explorer";
import { toolFor } from "./runs/agent-tool";

export interface Host extends CommandServices {
  execute(id: CommandId, argument: unknown): Promise<unknown>;
  previewText(uri: vscode.Uri): Promise<string>;
  offerResume(): Promise<void>;
  tools: Record<keyof typeof TOOL_NAMES, ReturnType<typeof toolFor>>;
}

/** Wires the extension's parts together. */
export function createHost(context: vscode.ExtensionContext, lookout: Lookout): Host {
  const log = vscode.window.createOutputChannel("Burnish", { log: true });
  const keys = new Keys(context.secrets);
  const consent = new Consent(context.globalState, keys);
  const history = new History(lookout.stores, log, (folder) => runner.isRunning(folder));
  const inline = new InlineReview(lookout, log);
  const panels: Panels = new Panels(context.extensionUri, (folder, message) =>
    reportErrors(log, async () => {
      if (message.type === "stop") runner.stop(folder);
      if (message.type === "decide") runner.decide(folder, message.key, message.texts);
      if (message.type === "resume") await runner.run({ kind: "resume", folder });
      if (message.type === "open-suite") await openSuiteOf(folder);
      if (message.type === "open-file") await openFileOf(folder, message.file);
      if (message.type === "export") await exportVariations(services, folder);
      if (message.type === "share") await share(services, folder);
      if (message.type === "review") await review(services, folder, message.candidate);
      if (message.type === "review-inline") await inline.start(folder, message.candidate);
      if (message.type === "apply") await applyCandidate(services, folder, message.candidate);
    }),
  );
  const workerScript = context.asAbsolutePath("dist/engine/worker.mjs");
  const errands = new Errands({ workerScript, keys, consent });
  const requests = new RequestViews(lookout.inspector);
  const runner: Runner = new Runner({ workerScript, log, errands, stores: lookout.stores, panels, requests });
  const pages: Pages = new Pages(context.extensionUri, log, () => services);
  context.subscriptions.push(
    log,
    runner,
    inline,
    requests,
    registerSuiteLanguage(lookout.inspector),
    new Testing(lookout.inspector, runner),
  );

  const services: CommandServices = {
    ...lookout,
    context,
    keys,
    consent,
    history,
    panels,
    pages,
    runner,
    errands,
    inline,
    requests,
  };
  return {
    ...services,
    tools: { eval: toolFor("eval", services), optimize: toolFor("optimize", services) },
    previewText: (uri) => previewText(services, uri),
    offerResume: () => reportErrors(log, () => offerResume(lookout.stores, context.workspaceState)),
    execute: (id, argument) => reportErrors(log, () => COMMANDS[id](services, argument)),
  };
}
