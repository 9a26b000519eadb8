import * as vscode from "vscode";
import type { ModelSetting } from "../../../providers/settings/schema";
import { freePath, SUITE_SUFFIX, suitePathFor } from "../../../suite/paths";
import type { Described } from "../../../suite/writing/write";
import type { WorkerApi } from "../../../worker/api";
import type { PromptTarget } from "../../../worker/inspect/target";
import type { CaseDrafter } from "../../features/drafting/drafter";
import type { ModelAccess } from "../../models/access";
import { plain, showFile } from "../../workbench/show";
import type { TaskRunner } from "../../workers/tasks";
import type { SuiteNeeds } from "../needs";
import { askBudget } from "./budget";
import { askCall } from "./call";
import { askCases, choicesForCalls } from "./cases";
import { askIntent, DEFAULT_LABEL_COUNT, DRAFT } from "./intent";
import { askModel } from "./model";
import { offerReflector } from "./reflector";
import { askTeacher } from "./teacher";

export interface NewSuiteDependencies {
  worker: WorkerApi;
  tasks: TaskRunner;
  models: ModelAccess;
  drafter: Pick<CaseDrafter, "draftFirstCases" | "editCases">;
}

/**
 * Asks for cases, a model and a budget, and writes a suite beside the prompt. `undefined` if the user backs out, or
 * the suite's cases are still being drafted or labelled.
 */
export async function newSuite(
  dependencies: NewSuiteDependencies,
  needs: SuiteNeeds,
  { place, parts, notice, triggers }: PromptTarget,
  schema: Described | undefined,
): Promise<string | undefined> {
  if (notice) vscode.window.showWarningMessage(plain(`This file cannot run as it is, so it gets a suite. ${notice}`));
  const steps = needs.budget ? 3 : 2;
  const title = (step: number, what: string): string =>
    `Burnish: ${what}${needs.cases === "none" || needs.calls ? "" : ` (${step}/${steps})`}`;

  // Recorded calls show the request, so the source is not searched for it.
  const found = needs.calls === undefined ? await askCall(dependencies.tasks, place) : undefined;
  const source =
    needs.calls !== undefined
      ? await choicesForCalls(dependencies.tasks, place, needs.calls)
      : !found
        ? undefined
        : needs.cases === "none"
          ? {}
          : needs.cases === "drafted"
            ? DRAFT
            : await askCases(dependencies, title(1, "Cases"), place, found);
  const drafts = source === DRAFT;
  const cases = drafts ? await askIntent() : source;
  const recordedOn = cases && "recordedOn" in cases ? cases.recordedOn : undefined;
  const labels = cases !== undefined && "isUnlabelled" in cases && cases.isUnlabelled;
  const modelInCode: ModelSetting | undefined = recordedOn ?? found?.proposal.choices.settings;
  const picked =
    cases &&
    (await askModel(dependencies.models, drafts || labels ? "Burnish: Model" : title(2, "Model"), "task", modelInCode));
  if (!cases || !picked) return undefined;
  const priced =
    needs.budget && !drafts && !labels
      ? await askBudget(title(3, "Budget"), dependencies.worker, picked)
      : { model: picked, budget: "light" as const };
  if (!priced) return undefined;
  const { model, budget } = priced;

  const suite = freePath(suitePathFor(place), SUITE_SUFFIX);
  // Where the code's model is a variable, the code's conditions may choose other parameters for the model that the user picked.
  const name = typeof model === "string" ? model : model.name;
  const { choices: traced = {} } =
    (modelInCode && modelInCode.name === undefined ? await found?.propose({ model: name }) : found?.proposal) ?? {};
  const choices = {
    messages: parts.length > 1 && recordedOn === undefined ? parts : undefined,
    // A schema that the user began with goes into the suite, unless the call has a schema or tools of its own.
    ...(recordedOn === undefined &&
      (schema && !traced.schema && !traced.toolsFile ? { schema, template: traced.template } : traced)),
    ...cases,
    model,
    budget,
    trigger: triggers || undefined,
  };
  await dependencies.worker.suite.write(suite, place, choices);
  if (drafts) {
    dependencies.drafter.draftFirstCases(suite);
    return undefined;
  }
  if (labels) {
    const hasTeacher = await askTeacher(dependencies.models, suite, DEFAULT_LABEL_COUNT);
    if (hasTeacher) dependencies.drafter.editCases(suite, DEFAULT_LABEL_COUNT);
    // Without labels the suite could not run, and the next try would find it and stop there.
    else await vscode.workspace.fs.delete(vscode.Uri.file(suite));
    return undefined;
  }
  const goesOn = !needs.budget || (await offerReflector(dependencies.models, suite));
  vscode.window
    .showInformationMessage(
      plain(`Wrote ${vscode.workspace.asRelativePath(suite)}. Edit it to change the checks, model or budget.`),
      "Open",
    )
    .then((choice) => choice && showFile({ file: suite }));
  return goesOn ? suite : undefined;
}
