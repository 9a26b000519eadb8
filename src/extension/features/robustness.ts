import path from "node:path";
import * as vscode from "vscode";
import { rootOf } from "../../runs/store";
import { resultOf } from "../../worker/client";
import type { Services } from "../services";
import { defaults } from "../settings";
import { showFile } from "../show";

/** Asks which fields and which kinds, and scores the variations. Resolves with the run's folder when it ends. */
export async function testRobustness({ inspector, runner }: Services, suite: string): Promise<string | undefined> {
  const offered = resultOf(await inspector.ask((api) => api.variables(suite, defaults().trusted)));
  const ask = async (title: string, items: vscode.QuickPickItem[]): Promise<string[]> =>
    (await vscode.window.showQuickPick(items, { title, canPickMany: true, ignoreFocusOut: true }))?.map(
      ({ label }) => label,
    ) ?? [];
  const fields = await ask(
    "Burnish: Fields to vary (1/2)",
    offered.fields.map(({ name, isPart, picked }) => ({
      label: name,
      picked,
      description: isPart ? "your own text" : "of each case",
    })),
  );
  if (fields.length === 0) return undefined;
  const kinds = await ask(
    "Burnish: Kinds of variation (2/2)",
    offered.kinds.map(({ kind, about, picked }) => ({ label: kind, description: about, picked })),
  );
  if (kinds.length === 0) return undefined;
  return runner.run({
    kind: "start",
    job: "vary",
    suite,
    options: { cache: true, overrides: { robustness: { fields, kinds } } },
  });
}

export async function exportVariations({ inspector }: Services, folder: string): Promise<void> {
  const target = await vscode.window.showSaveDialog({
    title: "Export variations as .csv, .json or .txt",
    defaultUri: vscode.Uri.file(path.join(rootOf(folder), "variations.csv")),
    filters: { CSV: ["csv"], JSON: ["json"], Text: ["txt"] },
  });
  if (!target) return;
  resultOf(await inspector.ask((api) => api.exportVariations(folder, target.fsPath)));
  await showFile({ file: target.fsPath });
}
