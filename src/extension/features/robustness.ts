import path from "node:path";
import * as vscode from "vscode";
import { rootOf } from "../../runs/store";
import type { WorkerApi } from "../../worker/api";
import type { EditorFeature } from "../feature";
import type { RunPanels } from "../runs/panels";
import type { JobRunner } from "../runs/runner";
import type { SuiteResolver } from "../suites/resolver";
import { showFile } from "../workbench/show";

interface Dependencies {
  worker: WorkerApi;
  runner: JobRunner;
  suites: SuiteResolver;
  panels: RunPanels;
}

export function robustnessFeature(dependencies: Dependencies): EditorFeature {
  const { suites, panels } = dependencies;
  panels.onMessage(async (folder, { type }) => type === "export" && exportVariations(dependencies, folder));
  return {
    commands: {
      "burnish.testRobustness": {
        run: suites.command({ cases: "required" }, (suite) => testRobustness(dependencies, suite)),
        more: ["Check", "Score it on typos, rewordings and reorderings"],
      },
    },
  };
}

/** Asks which fields and which kinds, and scores the variations. Resolves with the run's folder when it ends. */
async function testRobustness({ worker, runner }: Dependencies, suite: string): Promise<string | undefined> {
  const offered = await worker.robustness.choices(suite);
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
  const idle = await worker.robustness.idleKinds(suite, fields);
  const kinds = await ask(
    "Burnish: Kinds of variation (2/2)",
    offered.kinds.map(({ kind, about, picked }) => ({
      label: kind,
      description: idle.has(kind) ? `Cannot apply, since ${idle.get(kind)}` : about,
      picked: picked && !idle.has(kind),
    })),
  );
  if (kinds.length === 0) return undefined;
  return runner.start({
    job: "vary",
    suite,
    options: { overrides: { robustness: { fields, kinds } } },
  });
}

async function exportVariations({ worker }: Dependencies, folder: string): Promise<void> {
  const target = await vscode.window.showSaveDialog({
    title: "Export variations as .csv, .json or .txt",
    defaultUri: vscode.Uri.file(path.join(rootOf(folder), "variations.csv")),
    filters: { CSV: ["csv"], JSON: ["json"], Text: ["txt"] },
  });
  if (!target) return;
  await worker.robustness.exportVariations(folder, target.fsPath);
  await showFile({ file: target.fsPath });
}
