import * as vscode from "vscode";
import { describeCache } from "../../engine/gate/cache-wording";
import type { WorkerApi } from "../../worker/api";
import type { EditorFeature } from "../feature";
import type { RunStores } from "../runs/stores";
import { plain } from "../workbench/show";

const NONE = "The cache is empty.";

interface Dependencies {
  worker: WorkerApi;
  stores: RunStores;
}

export function cacheFeature(dependencies: Dependencies): EditorFeature {
  return {
    commands: {
      "burnish.showCache": {
        run: () => showCache(dependencies),
        more: ["Set-up", "The size of the cache of replies"],
      },
      "burnish.clearCache": { run: () => clearCache(dependencies), more: ["Set-up", "Runs are kept"] },
    },
  };
}

async function describeCaches({ stores, worker }: Dependencies): Promise<string[]> {
  const around = [...new Set((await stores.now()).stores)];
  const statistics = await worker.cache.statistics(around);
  return statistics
    .filter(({ bytes }) => bytes > 0)
    .map((each) => `${vscode.workspace.asRelativePath(each.folder)}: ${describeCache(each)}.`);
}

async function showCache(dependencies: Dependencies): Promise<void> {
  const lines = await describeCaches(dependencies);
  vscode.window
    .showInformationMessage(plain(lines.join(" ") || NONE), ...(lines.length > 0 ? ["Clear Cache"] : []))
    .then((choice) => choice && vscode.commands.executeCommand("burnish.clearCache"));
}

async function clearCache(dependencies: Dependencies): Promise<void> {
  const lines = await describeCaches(dependencies);
  const detail = [...lines, "Later runs pay for these again. Past runs keep theirs, and can still be resumed."].join(
    "\n\n",
  );
  if (lines.length > 0) {
    if (!(await vscode.window.showWarningMessage("Clear the cache?", { modal: true, detail }, "Clear"))) return;
    const { stores } = await dependencies.stores.now();
    await dependencies.worker.cache.clear(stores);
  }
  vscode.window.showInformationMessage(NONE);
}
