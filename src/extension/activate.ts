import * as vscode from "vscode";
import type { Host } from "./host";
import {
  CANDIDATE_SCHEME,
  manifestOf,
  PAGE_TYPE,
  PANEL_TYPE,
  PROMPT_FILES,
  PROMPTS_VIEW,
  REVIEW_SCHEME,
  RUNS_VIEW,
  SUITE_GLOB,
  SUITE_NAME,
} from "./ids";
import type { PromptIndex, ViewChanges } from "./prompt-index";
import { auditsWhileTyping, showsLenses } from "./settings";
import { ifSupported } from "./workbench/optional-api";

/** The offer to resume a run waits, because a new window has more pressing things to load. */
const OFFER_AFTER_MS = 2000;

let loadingHost: Promise<Host> | undefined;

/**
 * Only registers, so that activation costs next to nothing. The rest is two bundles, each loaded on first use:
 * the small prompt index, for the lenses of any open file and the Prompts view, and the host, for all that a user starts.
 */
export function activate(context: vscode.ExtensionContext): void {
  const changed: ViewChanges = {
    runs: emitter(),
    prompts: emitter(),
    lenses: emitter(),
    candidates: emitter(),
    reviews: emitter(),
  };
  let loadingIndex: Promise<PromptIndex> | undefined;
  const promptIndex = (): Promise<PromptIndex> => {
    loadingIndex ??= import("./prompt-index").then(({ createPromptIndex }) => createPromptIndex(context, changed));
    return loadingIndex;
  };
  const host = (): Promise<Host> => {
    loadingHost ??= promptIndex().then(async (loaded) => (await import("./host")).createHost(context, loaded));
    return loadingHost;
  };
  const loadForSuite = ({ fileName }: vscode.TextDocument): unknown => SUITE_NAME.test(fileName) && setTimeout(host);
  vscode.workspace.textDocuments.forEach(loadForSuite);

  // The host is loaded unasked only where there are suites for the Testing view, or runs that may need to be resumed.
  const offer = setTimeout(async () => {
    const suites = await vscode.workspace.findFiles(SUITE_GLOB, "**/node_modules/**", 1);
    if (suites.length > 0 || (await (await promptIndex()).stores.hasAny())) await (await host()).offerResume();
  }, OFFER_AFTER_MS);

  const { commands, languageModelTools } = manifestOf(context);
  context.subscriptions.push(
    { dispose: () => clearTimeout(offer) },
    ...Object.values(changed),
    ...commands.map(({ command }) =>
      vscode.commands.registerCommand(command, async (argument: unknown) => (await host()).execute(command, argument)),
    ),
    vscode.workspace.onDidOpenTextDocument(loadForSuite),
    // Where lenses are off, nothing else would start the audit.
    vscode.workspace.onDidChangeTextDocument(
      ({ document }) =>
        loadingIndex ??
        (vscode.languages.match(PROMPT_FILES, document) > 0 && auditsWhileTyping(document) && promptIndex()),
    ),
    vscode.workspace.onDidChangeConfiguration(
      (event) => event.affectsConfiguration("burnish") && changed.lenses.fire(),
    ),
    vscode.languages.registerCodeLensProvider(PROMPT_FILES, {
      onDidChangeCodeLenses: changed.lenses.event,
      provideCodeLenses: async (document) => (showsLenses(document) ? (await promptIndex()).lenses.of(document) : []),
    }),
    vscode.window.registerTreeDataProvider<vscode.TreeItem>(PROMPTS_VIEW, {
      onDidChangeTreeData: changed.prompts.event,
      getTreeItem: (item) => item,
      getChildren: async (item) => (await promptIndex()).prompts.items(item),
    }),
    vscode.window.registerTreeDataProvider<vscode.TreeItem>(RUNS_VIEW, {
      onDidChangeTreeData: changed.runs.event,
      getTreeItem: (item) => item,
      getChildren: async (item) => (item ? [] : (await host()).history.items()),
    }),
    vscode.window.registerWebviewPanelSerializer(PANEL_TYPE, {
      deserializeWebviewPanel: async (panel, state) => (await host()).panels.revive(panel, state),
    }),
    vscode.window.registerWebviewPanelSerializer(PAGE_TYPE, {
      deserializeWebviewPanel: async (panel, state) => (await host()).pages.revive(panel, state),
    }),
    vscode.workspace.registerTextDocumentContentProvider(CANDIDATE_SCHEME, {
      provideTextDocumentContent: async (uri) => (await host()).candidateText(uri),
      onDidChange: changed.candidates.event,
    }),
    vscode.workspace.registerFileSystemProvider(
      REVIEW_SCHEME,
      {
        onDidChangeFile: changed.reviews.event,
        stat: async (uri) => (await host()).reviewFiles.stat(uri),
        readFile: async (uri) => (await host()).reviewFiles.readFile(uri),
        writeFile: async (...given) => (await host()).reviewFiles.writeFile(...given),
        watch: () => vscode.Disposable.from(),
        readDirectory: () => [],
        ...{ createDirectory: refuse, delete: refuse, rename: refuse },
      },
      { isCaseSensitive: true },
    ),
  );
  for (const { name } of languageModelTools) {
    const tool = ifSupported(() =>
      vscode.lm.registerTool(name, {
        prepareInvocation: async (...given) => (await host()).tool(name).prepareInvocation(...given),
        invoke: async (...given) => (await host()).tool(name).invoke(...given),
      }),
    );
    if (tool) context.subscriptions.push(tool);
  }
}

function emitter<T>(): vscode.EventEmitter<T> {
  return new vscode.EventEmitter<T>();
}

function refuse(uri: vscode.Uri): never {
  throw vscode.FileSystemError.NoPermissions(uri);
}

/** Stopping gracefully leaves each run ready to resume. */
export async function deactivate(): Promise<void> {
  await (await loadingHost)?.runner.stopAll();
}
