import path from "node:path";
import * as vscode from "vscode";
import type { WorkerApi } from "../../worker/api";
import type { EditorFeature } from "../feature";
import type { ModelAccess } from "../models/access";
import { askText } from "../models/ask-text";
import { pickModel } from "../models/pick";
import type { JobRunner } from "../runs/runner";
import { defaults, profiles } from "../settings";
import type { SuiteResolver } from "../suites/resolver";
import { plain } from "../workbench/show";

interface Dependencies {
  worker: WorkerApi;
  runner: JobRunner;
  suites: SuiteResolver;
  models: ModelAccess;
}

export function compareFeature(dependencies: Dependencies): EditorFeature {
  return {
    commands: {
      "burnish.compare": {
        run: dependencies.suites.command({ cases: "required" }, (suite) => compare(dependencies, suite)),
      },
      "burnish.check": {
        run: dependencies.suites.command({ cases: "required" }, (suite) => check(dependencies, suite)),
        more: ["Check", "What your edits broke, and whether the loss is proven"],
      },
    },
  };
}

/** Asks which prompts and which models, and scores each on each. Resolves with the run's folder when it ends. */
async function compare(dependencies: Dependencies, suite: string): Promise<string | undefined> {
  const offered = await dependencies.worker.compare.choices(suite);
  const options = (step: number, what: string): vscode.QuickPickOptions & { canPickMany: true } => ({
    title: `Burnish: Compare ${what} (${step}/2)`,
    canPickMany: true,
    matchOnDescription: true,
    ignoreFocusOut: true,
  });

  const browse = { spelled: "", label: "$(folder-opened) Other files…" };
  const prompts = await vscode.window.showQuickPick(
    [
      { spelled: "working", label: "The working copy", picked: true },
      ...offered.prompts.map(({ about, ...rest }) => ({ ...rest, description: about })),
      browse,
    ],
    options(1, "prompts"),
  );
  if (!prompts?.length) return undefined;
  const defaultUri = vscode.Uri.file(path.dirname(suite));
  const files = prompts.includes(browse)
    ? await vscode.window.showOpenDialog({ title: "Other versions of the prompt", defaultUri, canSelectMany: true })
    : [];
  if (!files) return undefined;
  const own: vscode.QuickPickItem = { label: offered.model, description: "the suite's model", picked: true };
  const other: vscode.QuickPickItem = { label: "Another model…" };
  const named = [...new Set([...offered.profiles, ...Object.keys(profiles())])].filter(
    (name) => name !== offered.model,
  );
  const all = [own, ...named.map((label) => ({ label, description: "a profile" })), other];
  const picked = offered.hasEvaluator
    ? [own]
    : await vscode.window.showQuickPick<vscode.QuickPickItem>(all, options(2, "models"));
  if (!picked?.length) return undefined;
  const another = picked.includes(other)
    ? await pickModel(
        { access: dependencies.models, title: "Burnish: Another model", restricted: !defaults().trusted },
        "task",
        [],
      )
    : null;
  if (another === undefined) return undefined;

  const models = picked.map((item) => (item === own ? {} : item === other && another ? another : { name: item.label }));
  const overrides = {
    prompts: [...prompts.flatMap(({ spelled }) => spelled || []), ...files.map(({ fsPath }) => fsPath)],
    models,
  };
  return dependencies.runner.start({ job: "compare", suite, options: { overrides } });
}

/** Asks for a revision, and runs the suite as it was there and as it stands. */
async function check({ worker, runner }: Dependencies, suite: string): Promise<string | undefined> {
  const revision = await askText(
    "Burnish: Check Against a Commit",
    "A branch, tag or commit. HEAD checks the changes that are not committed.",
    "HEAD",
  );
  if (revision === undefined) return undefined;
  const overrides = await worker.compare.changeSince(suite, revision);
  if (overrides) return runner.start({ job: "check", suite, options: { overrides } });
  vscode.window.showInformationMessage(plain(`This suite's prompt and model are the same as in ${revision}.`));
  return undefined;
}
