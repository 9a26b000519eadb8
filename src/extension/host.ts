import * as vscode from "vscode";
import type { VirtualDocuments } from "./feature";
import { EDITOR_FEATURES } from "./features";
import { CaseDrafter } from "./features/drafting/drafter";
import { RequestViews } from "./features/preview/views";
import { manifestOf } from "./ids";
import { Consent } from "./models/consent";
import { KeyStore } from "./models/keys";
import type { PromptIndex } from "./prompt-index";
import { RunChooser } from "./runs/choose-run";
import { RunHistory } from "./runs/history";
import { offerResume } from "./runs/offer-resume";
import { RunPanels } from "./runs/panels";
import { JobRunner } from "./runs/runner";
import { MovedPrompts } from "./suites/moved";
import { askFormatter } from "./suites/new-suite/formatter";
import { SuiteResolver } from "./suites/resolver";
import { Pages } from "./webviews/pages";
import { moreMenu } from "./workbench/more-menu";
import { reportErrors } from "./workbench/report-errors";
import { TaskRunner } from "./workers/tasks";

/** What activate.ts forwards VS Code's calls to. */
export interface Host extends VirtualDocuments {
  execute(command: string, argument: unknown): Promise<unknown>;
  tool(name: string): Required<vscode.LanguageModelTool<unknown>>;
  offerResume(): Promise<void>;
  history: RunHistory;
  panels: RunPanels;
  pages: Pages;
  runner: JobRunner;
}

/** Builds the parts that features share, and hands each feature those that it declares. */
export function createHost(context: vscode.ExtensionContext, index: PromptIndex): Host {
  const { workerSetup, worker, stores, prompts } = index;
  const { extensionUri, globalState, workspaceState } = context;
  const log = vscode.window.createOutputChannel("Burnish", { log: true });
  const keys = new KeyStore(context.secrets, globalState);
  const consent = new Consent(globalState, keys);
  const tasks = new TaskRunner({ workerSetup, keys, consent });
  const models = { keys, consent, tasks, globalState };
  const panels = new RunPanels(extensionUri, log);
  const pages = new Pages(extensionUri, log, tasks, workspaceState);
  const requests = new RequestViews(worker);
  const runner = new JobRunner({ workerSetup, log, tasks, stores, panels, requests });
  const history = new RunHistory(stores, log, (folder) => runner.isRunning(folder));
  const runs = new RunChooser(history, panels);
  const drafter = new CaseDrafter({
    worker,
    tasks,
    pages,
    runner,
    prepareRun: (suite) => askFormatter(worker, workspaceState, suite),
  });
  const moved = new MovedPrompts({ worker, prompts, stores, log });
  const suites = new SuiteResolver({ moved, worker, tasks, models, prompts, drafter, workspaceState });

  const shared = {
    ...index,
    context,
    log,
    tasks,
    models,
    panels,
    pages,
    requests,
    runner,
    history,
    runs,
    drafter,
    suites,
    moved,
  };
  const features = EDITOR_FEATURES.map((create) => create(shared));
  context.subscriptions.push(log, moved, runner, requests, ...features.flatMap(({ disposables = [] }) => disposables));

  const manifest = manifestOf(context);
  const listed = features.flatMap(({ commands = {} }) => Object.entries(commands));
  const commandFor = contributed(
    manifest.commands.map(({ command }) => command),
    [...listed, ["burnish.more", moreMenu(listed, manifest.commands)]],
  );
  const tool = contributed(
    manifest.languageModelTools.map(({ name }) => name),
    features.flatMap(({ tools = {} }) => Object.entries(tools)),
  );
  const documents = features.find((feature) => feature.documents)?.documents;
  if (!documents) throw new Error("No feature declares the virtual documents.");
  return {
    execute: (command, argument) => reportErrors(log, async () => commandFor(command).run(argument)),
    tool,
    ...documents,
    offerResume: () => reportErrors(log, () => offerResume(stores, workspaceState, index.changed.runs.event)),
    history,
    panels,
    pages,
    runner,
  };
}

/** A look-up by id. It throws at once unless the features declare exactly the ids that package.json contributes. */
function contributed<T>(ids: readonly string[], declared: readonly [id: string, T][]): (id: string) => T {
  const byId = new Map(declared);
  const get = (id: string): T => {
    const found = byId.get(id);
    if (!found) throw new Error(`No feature declares ${id}.`);
    return found;
  };
  ids.forEach(get);
  for (const [id, value] of declared) {
    if (!ids.includes(id)) throw new Error(`package.json does not contribute ${id}.`);
    if (get(id) !== value) throw new Error(`Two features declare ${id}.`);
  }
  return get;
}
