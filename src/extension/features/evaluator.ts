import path from "node:path";
import * as vscode from "vscode";
import { Problem } from "../../base/problem";
import { freePath, SUITE_SUFFIX, suitePathFor } from "../../suite/paths";
import type { WorkerApi } from "../../worker/api";
import type { EditorFeature } from "../feature";
import { SUITE_NAME } from "../ids";
import type { ModelAccess } from "../models/access";
import type { JobRunner } from "../runs/runner";
import { askBudget } from "../suites/new-suite/budget";
import { askModel } from "../suites/new-suite/model";
import { fileOf, saveFiles, selectedRange } from "../workbench/documents";
import { plain, showFile } from "../workbench/show";
import type { TaskRunner } from "../workers/tasks";

const title = (step: number): string => `Burnish: Optimize with an Evaluator (${step}/4)`;

interface Dependencies {
  worker: WorkerApi;
  tasks: TaskRunner;
  runner: JobRunner;
  models: ModelAccess;
}

export function evaluatorFeature(dependencies: Dependencies): EditorFeature {
  return {
    commands: {
      "burnish.optimizeAnything": {
        run: () => optimizeWithEvaluator(dependencies),
        more: ["Search", "Any text, scored by your own program"],
      },
    },
  };
}

/** Writes a suite for any file or selection, with an evaluator that the user has or that is written for them. */
async function optimizeWithEvaluator(dependencies: Dependencies): Promise<string | undefined> {
  const editor = vscode.window.activeTextEditor;
  const file = editor?.document.uri.scheme === "file" ? fileOf(editor.document) : undefined;
  if (!editor || !file)
    throw new Problem("Open the file to optimize, or select a part of it, and run the command again.");
  if (SUITE_NAME.test(file)) throw new Problem("This is a suite. Run Burnish: Optimize Prompt on it.");
  if (!vscode.workspace.isTrusted)
    throw new Problem("An evaluator is code, and the workspace is not trusted. Trust it first.");
  await saveFiles([file]);
  const place = await dependencies.worker.evaluator.placeOfSelection(
    file,
    editor.document.getText(),
    selectedRange(editor),
  );

  const ask = (step: number, prompt: string, placeHolder: string): Thenable<string | undefined> =>
    vscode.window.showInputBox({ title: title(step), prompt, placeHolder, ignoreFocusOut: true });
  const objective = await ask(1, "What makes the text better?", "Shorter, with every figure kept");
  const given =
    objective?.trim() &&
    (await ask(
      2,
      "The evaluator's command or URL. Leave it empty to have one written, for you to read first.",
      "python3 score.py",
    ));
  if (!objective?.trim() || given === undefined) return undefined;
  const model = await askModel(dependencies.models, title(3), "reflector");
  const priced = model && (await askBudget(title(4), dependencies.worker, model));
  if (!priced) return undefined;

  const suite = freePath(suitePathFor(place), SUITE_SUFFIX);
  const script = path.basename(freePath(suite.replace(SUITE_SUFFIX, ".score.mjs"), ".score.mjs"));
  const evaluator = /^https?:\/\//.test(given)
    ? { url: given.trim() }
    : { command: given.trim() || `node "${script}"` };
  await dependencies.worker.suite.write(suite, place, { evaluator, objective, ...priced });
  return given.trim() ? dependencies.runner.start({ job: "optimize", suite }) : writeEvaluator(dependencies, suite);
}

/** The script is shown, and runs only when the user asks. */
async function writeEvaluator({ tasks }: Dependencies, suite: string): Promise<undefined> {
  const script = await tasks.withProgress("Writing an evaluator", (api) => api.evaluator.draft(suite));
  if (!script) return;
  await showFile({ file: script });
  vscode.window
    .showInformationMessage(
      plain(`A model wrote ${path.basename(script)}. Read it, since it runs with your rights.`),
      "Optimize",
    )
    .then(
      (choice) =>
        choice &&
        saveFiles([script]).then(() => vscode.commands.executeCommand("burnish.optimize", vscode.Uri.file(suite))),
    );
}
