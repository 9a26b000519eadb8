import path from "node:path";
import * as vscode from "vscode";
import { Problem } from "../../../base/problem";
import { count } from "../../../base/text/wording";
import { dataExtensionOf } from "../../../cases/extensions";
import { freePath, SUITE_SUFFIX } from "../../../suite/paths";
import type { WorkerApi } from "../../../worker/api";
import type { EditorFeature } from "../../feature";
import { SUITE_NAME } from "../../ids";
import type { ModelAccess } from "../../models/access";
import { promptIn } from "../../prompts/argument";
import { allSuites } from "../../suites/files";
import { DEFAULT_LABEL_COUNT } from "../../suites/new-suite/intent";
import { askModel } from "../../suites/new-suite/model";
import { askTeacher } from "../../suites/new-suite/teacher";
import { pickDataFile } from "../../suites/pick-data-file";
import type { SuiteResolver } from "../../suites/resolver";
import { saveFiles } from "../../workbench/documents";
import { plain, showFile } from "../../workbench/show";
import type { TaskRunner } from "../../workers/tasks";
import { askCount } from "./ask-count";
import type { CaseDrafter } from "./drafter";

interface Dependencies {
  worker: WorkerApi;
  tasks: TaskRunner;
  models: ModelAccess;
  suites: SuiteResolver;
  drafter: CaseDrafter;
}

/** The commands that give a prompt cases. */
export function draftingFeature(dependencies: Dependencies): EditorFeature {
  const { suites, drafter } = dependencies;
  return {
    commands: {
      "burnish.generateCases": {
        run: suites.command({ cases: "drafted" }, (suite) => drafter.generateCases(suite)),
        more: ["Cases", "A model drafts them, and you edit them"],
      },
      "burnish.labelCases": {
        run: suites.command({ cases: "required" }, async (suite) => {
          const wanted = await askCount("Burnish: Label Cases", DEFAULT_LABEL_COUNT);
          if (wanted && (await askTeacher(dependencies.models, suite, wanted))) drafter.editCases(suite, wanted);
        }),
        more: ["Cases", "A teacher labels a diverse sample of a log, and you check it"],
      },
      "burnish.editCases": {
        run: (argument) => editCases(dependencies, argument),
        more: ["Cases", "Any data file as a grid, with a label a keystroke"],
      },
      "burnish.pickCases": {
        run: (argument) => pickCases(dependencies, argument),
        more: ["Cases", "A small, varied set from a large file or a log"],
      },
      "burnish.startFromRules": { run: () => startFromRules(dependencies), more: ["Cases", "With no prompt yet"] },
    },
  };
}

/** A data file that one suite names is shown with that suite, so that it can be optimized from there. */
async function editCases({ worker, suites, drafter }: Dependencies, argument: unknown): Promise<unknown> {
  const file = (argument instanceof vscode.Uri ? argument : vscode.window.activeTextEditor?.document.uri)?.fsPath;
  if (file === undefined || promptIn(argument) || SUITE_NAME.test(file) || !dataExtensionOf(file))
    return suites.command({ cases: "required" }, (suite) => drafter.editCases(suite))(argument);
  await saveFiles([file]);
  const [only, another] = await worker.suite.withData(file, await allSuites(file), "alone");
  drafter.editCases(only !== undefined && another === undefined ? only : file);
}

async function pickCases({ tasks, worker }: Dependencies, argument: unknown): Promise<void> {
  const title = "Burnish: Pick Diverse Cases";
  const active = vscode.window.activeTextEditor?.document.uri.fsPath;
  const inView = active
    ? [{ label: path.basename(active), description: "the open file; a log gives a case for each line", file: active }]
    : [];
  const choice =
    argument instanceof vscode.Uri
      ? argument.fsPath
      : await pickDataFile(worker, {
          title,
          placeHolder: "A large data file, or a log",
          near: active ?? ".",
          first: inView,
        });
  const file = typeof choice === "object" ? choice.file : choice;
  const wanted = file && (await askCount(title));
  if (!file || !wanted) return;
  await saveFiles([file]);
  const out = freePath(`${path.join(path.dirname(file), path.parse(file).name)}.picked.jsonl`, ".picked.jsonl");
  const picked = await tasks.withProgress("Picking cases", (api) =>
    api.drafting.pickCases(file, { count: wanted, out }),
  );
  if (!picked) return;
  await showFile({ file: out });
  vscode.window.showInformationMessage(
    plain(
      [
        `Picked ${picked.rows.length} of ${count(picked.of, "case")}, by "${picked.by.join('" and "')}".`,
        ...picked.notices,
      ].join(" "),
    ),
  );
}

/** Writes a suite of example rules for the user to replace. Its prompt is written when its cases are drafted. */
async function startFromRules(dependencies: Dependencies): Promise<void> {
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath;
  if (!folder) throw new Problem("Open a folder first, so that there is a place for the prompt.");
  const model = await askModel(dependencies.models, "Burnish: Model");
  if (!model) return;
  const suite = freePath(path.join(folder, `assistant${SUITE_SUFFIX}`), SUITE_SUFFIX);
  const place = { file: freePath(suite.replace(SUITE_SUFFIX, ".system.md"), ".system.md") };
  const rules = ["Answer in at most three sentences", "Say so when you do not know"];
  const flavours = {
    audience: { child: ["Use short, everyday words"], expert: ["Use the field's own terms"] },
    tone: { formal: ["Use no slang"], friendly: ["Start with a greeting"] },
  };
  await dependencies.worker.suite.write(suite, place, { rules, flavours, model, budget: "light" });
  await showFile({ file: suite });
  vscode.window
    .showInformationMessage(
      "Put your own rules and flavours in place of these. Then draft cases for them.",
      "Draft Cases",
    )
    .then((choice) => choice && vscode.commands.executeCommand("burnish.generateCases", vscode.Uri.file(suite)));
}
