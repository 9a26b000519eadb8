import * as vscode from "vscode";
import { EDITOR_FEATURES } from "./features";
import { CaseDrafter } from "./features/drafting/drafter";
import { RequestViews } from "./features/preview/views";
import { candidateText } from "./features/review/diff";
import { manifestOf } from "./ids";
import { Consent } from "./models/consent";
import { KeyStore } from "./models/keys";
import type { PromptIndex } from "./prompt-index";
import { RunChooser } from "./runs/choose-run";
import { RunHistory } from "./runs/history";
import { offerResume } from "./runs/offer-resume";
import { RunPanels } from "./runs/panels";
import { JobRunner } from "./runs/runner";
import { SuiteResolver } from "./suites/resolver";
import { Pages } from "./webviews/pages";
import { moreMenu } from "./workbench/more-menu";
import { reportErrors } from "./workbench/report-errors";
import { TaskRunner } from "./workers/tasks";

/** What activate.ts forwards VS Code's calls to. */
export interface Host {
  execute(command: string, argument: unknown): Promise<unknown>;
  tool(name: string): Required<vscode.LanguageModelTool<unknown>>;
  candidateText(uri: vscode.Uri): Promise<string>;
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
  const keys = new KeyStore(context.secrets);
  const consent = new Consent(globalState, keys);
  const tasks = new TaskRunner({ workerSetup, keys, consent });
  const models = { keys, consent, tasks, globalState };
  const panels = new RunPanels(extensionUri, log);
  const pages = new Pages(extensionUri, log, tasks);
  const requests = new RequestViews(worker);
  const runner = new JobRunner({ workerSetup, log, tasks, stores, panels, requests });
  const history = new RunHistory(stores, log, (folder) => runner.isRunning(folder));
  const runs = new RunChooser(history, panels);
  const drafter = new CaseDrafter({ worker, tasks, pages, runner });
  const suites = new SuiteResolver({ worker, tasks, models, prompts, drafter, workspaceState });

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
  };
  const features = EDITOR_FEATURES.map((create) => create(shared));
  context.subscriptions.push(log, runner, requests, ...features.flatMap(({ disposables = [] }) => disposables));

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
  return {
    execute: (command, argument) => reportErrors(log, async () => commandFor(command).run(argument)),
    tool,
    candidateText: (uri) => candidateText(worker, uri),
    offerResume: () => reportErrors(log, () => offerResume(stores, workspaceState)),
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
