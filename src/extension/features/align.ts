import path from "node:path";
import * as vscode from "vscode";
import type { WorkerApi } from "../../worker/api";
import type { EditorFeature } from "../feature";
import type { ModelAccess } from "../models/access";
import type { RunPanels } from "../runs/panels";
import type { JobRunner } from "../runs/runner";
import { suiteOfRun } from "../runs/suite-of-run";
import { askBudget } from "../suites/new-suite/budget";
import { askModel } from "../suites/new-suite/model";
import { pickDataFile } from "../suites/pick-data-file";
import { saveFiles } from "../workbench/documents";
import { showFile } from "../workbench/show";
import type { TaskRunner } from "../workers/tasks";

const STEPS = 8;

interface Dependencies {
  worker: WorkerApi;
  tasks: TaskRunner;
  runner: JobRunner;
  models: ModelAccess;
  panels: RunPanels;
}

export function alignFeature(dependencies: Dependencies): EditorFeature {
  dependencies.panels.onMessage(async (folder, message) => {
    if (message.type !== "rule") return;
    await saveFiles([await suiteOfRun(folder)]);
    const { file } = await dependencies.worker.align.rule(folder, message);
    vscode.window.setStatusBarMessage(`Burnish: your ruling is in ${vscode.workspace.asRelativePath(file)}`, 5000);
  });
  return {
    commands: {
      "burnish.alignJudge": {
        run: () => alignJudge(dependencies),
        more: ["Check", "Make a judge agree with people's labels"],
      },
    },
  };
}

/** Asks for people's labels, writes a first judge with its suite beside them, and optimizes it to agree with them. */
async function alignJudge(dependencies: Dependencies): Promise<string | undefined> {
  const title = (step: number): string => `Burnish: Align a Judge (${step}/${STEPS})`;
  const near = vscode.window.activeTextEditor?.document.uri.fsPath ?? "";
  const data = await pickDataFile(dependencies.worker, {
    title: title(1),
    placeHolder: "A row for each output, with the label that a person gave it",
    near,
    columns: ["label"],
  });
  if (typeof data !== "string") return undefined;
  const { columns } = await dependencies.tasks.run(({ api }) => api.suite.describeData(data));
  const taken: (string | undefined)[] = [];
  const free = (): string[] => columns.filter((column) => !taken.includes(column));
  const ask = async (step: number, placeHolder: string, first: string[] = []): Promise<string | undefined> => {
    taken.push(
      await vscode.window.showQuickPick([...first, ...free()], {
        title: title(step),
        placeHolder,
        ignoreFocusOut: true,
      }),
    );
    return taken.at(-1);
  };

  const none = "There is none";
  const label = await ask(2, "Which column has the labels?");
  const output = label && (await ask(3, "Which column was labelled?"));
  const reference =
    output &&
    (free().length === 0 ? none : await ask(4, "Which column has a right answer to compare it with?", [none]));
  if (!label || !output || !reference) return undefined;
  const placeHolder = "What else should the judge see?";
  const show =
    free().length === 0
      ? []
      : await vscode.window.showQuickPick(free(), {
          title: title(5),
          placeHolder,
          canPickMany: true,
          ignoreFocusOut: true,
        });
  const question =
    show &&
    (await vscode.window.showInputBox({
      title: title(6),
      prompt: "What did the people answer, and what do the labels mean?",
      placeHolder: "Does the reply solve the customer's problem?",
      ignoreFocusOut: true,
      validateInput: (text) => (text.trim() === "" ? "Write the question in a sentence." : undefined),
    }));
  const model = question && (await askModel(dependencies.models, title(7), "judge"));
  const priced = model && (await askBudget(title(8), dependencies.worker, model));
  if (!question || !priced) return undefined;

  const choices = {
    data,
    label,
    output,
    reference: reference === none ? undefined : reference,
    show,
    question,
    ...priced,
  };
  const suite = await dependencies.worker.align.writeJudge(path.dirname(data), choices);
  await showFile({ file: suite });
  return dependencies.runner.start({ job: "optimize", suite });
}
