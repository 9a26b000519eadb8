import * as vscode from "vscode";
import { describeCache } from "../../models/cache-wording";
import type { Services } from "../services";
import { defaults } from "../settings";
import { plain } from "../show";

const NONE = "The cache is empty.";

async function described({ stores, inspector }: Services): Promise<string[]> {
  const around = [...new Set((await stores.now()).stores)];
  const statistics = await inspector.ask((api) => api.cacheStatistics(around, defaults().cacheMegabytes));
  return statistics
    .filter(({ bytes }) => bytes > 0)
    .map((each) => `${vscode.workspace.asRelativePath(each.folder)}: ${describeCache(each)}.`);
}

export async function showCache(services: Services): Promise<void> {
  const lines = await described(services);
  vscode.window
    .showInformationMessage(plain(lines.join(" ") || NONE), ...(lines.length > 0 ? ["Clear Cache"] : []))
    .then((choice) => choice && vscode.commands.executeCommand("burnish.clearCache"));
}

export async function clearCache(services: Services): Promise<void> {
  const lines = await described(services);
  const detail = [...lines, "Later runs pay for these again. Past runs keep theirs, and can still be resumed."].join(
    "\n\n",
  );
  if (lines.length > 0) {
    if (!(await vscode.window.showWarningMessage("Clear the cache?", { modal: true, detail }, "Clear"))) return;
    const { stores } = await services.stores.now();
    await services.inspector.ask((api) => api.clearCaches(stores));
  }
  vscode.window.showInformationMessage(NONE);
}
