import * as vscode from "vscode";
import type { Host } from "./host";
import {
  COMMAND_IDS,
  PAGE_TYPE,
  PANEL_TYPE,
  PREVIEW_SCHEME,
  PROMPT_FILES,
  PROMPTS_VIEW,
  RUNS_VIEW,
  SUITE_GLOB,
  SUITE_NAME,
  TOOL_NAMES,
} from "./ids";
import type { Lookout } from "./lookout";
import { audits, showsLenses } from "./settings";

/** The window has more pressing things to load. */
const OFFER_AFTER_MS = 2000;

let loadingHost: Promise<Host> | undefined;

/**
 * Only registers, so that activation costs next to nothing. The rest is two bundles, each loaded on first use:
 * a small one for lenses and the Prompts view, which any open file needs, and the host for all that a user starts.
 */
export function activate(context: vscode.ExtensionContext): void {
  const changed = { runs: emitter(), prompts: emitter(), lenses: emitter() };
  let loadingLookout: Promise<Lookout> | undefined;
  const lookout = (): Promise<Lookout> => {
    loadingLookout ??= import("./lookout").then(({ createLookout }) => createLookout(context, changed));
    return loadingLookout;
  };
  const host = (): Promise<Host> => {
    loadingHost ??= lookout().then(async (loaded) => (await import("./host")).createHost(context, loaded));
    return loadingHost;
  };
  const loadForSuite = ({ fileName }: vscode.TextDocument): unknown => SUITE_NAME.test(fileName) && setTimeout(host);
  vscode.workspace.textDocuments.forEach(loadForSuite);

  // The host is loaded unasked only where there are suites for the Testing view, or runs that may want resuming.
  const offer = setTimeout(async () => {
    const suites = await vscode.workspace.findFiles(SUITE_GLOB, "**/node_modules/**", 1);
    if (suites.length > 0 || (await (await lookout()).stores.hasAny())) await (await host()).offerResume();
  }, OFFER_AFTER_MS);

  context.subscriptions.push(
    { dispose: () => clearTimeout(offer) },
    ...Object.values(changed),
    ...COMMAND_IDS.map((id) =>
      vscode.commands.registerCommand(id, async (argument: unknown) => (await host()).execute(id, argument)),
    ),
    ...(["eval", "optimize"] as const).map((job) =>
      vscode.lm.registerTool(TOOL_NAMES[job], {
        prepareInvocation: async (...given) => (await host()).tools[job].prepareInvocation(...given),
        invoke: async (...given) => (await host()).tools[job].invoke(...given),
      }),
    ),
    vscode.workspace.onDidOpenTextDocument(loadForSuite),
    // Where lenses are off, nothing else would start the audit.
    vscode.workspace.onDidChangeTextDocument(
      ({ document }) =>
        loadingLookout ?? (vscode.languages.match(PROMPT_FILES, document) > 0 && audits(document) && lookout()),
    ),
    vscode.workspace.onDidChangeConfiguration(
      (event) => event.affectsConfiguration("burnish") && changed.lenses.fire(),
    ),
    vscode.languages.registerCodeLensProvider(PROMPT_FILES, {
      onDidChangeCodeLenses: changed.lenses.event,
      provideCodeLenses: async (document) => (showsLenses(document) ? (await lookout()).lenses.of(document) : []),
    }),
    vscode.window.registerTreeDataProvider<vscode.TreeItem>(PROMPTS_VIEW, {
      onDidChangeTreeData: changed.prompts.event,
      getTreeItem: (item) => item,
      getChildren: async (item) => (await lookout()).prompts.items(item),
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
    vscode.workspace.registerTextDocumentContentProvider(PREVIEW_SCHEME, {
      provideTextDocumentContent: async (uri) => (await host()).previewText(uri),
    }),
  );
}

function emitter(): vscode.EventEmitter<void> {
  return new vscode.EventEmitter<void>();
}

/** Stopping in good order leaves each run ready to resume. */
export async function deactivate(): Promise<void> {
  await (await loadingHost)?.runner.stopAll();
}
