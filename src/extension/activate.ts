import * as vscode from "vscode";
import type { Host } from "./host";
import { COMMAND_IDS, PANEL_TYPE, PREVIEW_SCHEME, RUNS_VIEW } from "./ids";

let loading: Promise<Host> | undefined;

/** Only registers. Everything else is a bundle of its own, loaded on first use, so that activation costs next to nothing. */
export function activate(context: vscode.ExtensionContext): void {
  const runsChanged = new vscode.EventEmitter<void>();
  const host = (): Promise<Host> => {
    loading ??= import("./host").then(({ createHost }) => createHost(context, () => runsChanged.fire()));
    return loading;
  };
  context.subscriptions.push(
    runsChanged,
    ...COMMAND_IDS.map((id) =>
      vscode.commands.registerCommand(id, async (argument: unknown) => (await host()).execute(id, argument)),
    ),
    vscode.window.registerTreeDataProvider<vscode.TreeItem>(RUNS_VIEW, {
      onDidChangeTreeData: runsChanged.event,
      getTreeItem: (item) => item,
      getChildren: async (item) => (item ? [] : (await host()).history.items()),
    }),
    vscode.window.registerWebviewPanelSerializer(PANEL_TYPE, {
      deserializeWebviewPanel: async (panel, state) => (await host()).panels.revive(panel, state),
    }),
    vscode.workspace.registerTextDocumentContentProvider(PREVIEW_SCHEME, {
      provideTextDocumentContent: async (uri) => (await host()).previewText(uri),
    }),
  );
}

/** Stopping in good order leaves each run ready to resume. */
export async function deactivate(): Promise<void> {
  await (await loading)?.runner.stopAll();
}
