import * as vscode from "vscode";
import type { Place } from "../../prompts/place";
import type { Started } from "../../runs/events";
import { freePath, SUITE_SUFFIX, suitePathFor } from "../../suite/paths";
import { resultOf } from "../../worker/client";
import type { PromptAim } from "../../worker/protocol";
import type { Services } from "../services";
import { plain, showFile } from "../show";
import { askBudget } from "./budget";
import { askCases } from "./cases";
import { askModel } from "./model";

/** Asks for cases, a model and a budget, and writes a suite beside the prompt. `undefined` if the user backs out. */
export async function newSuite(
  services: Services,
  job: Started["job"],
  { place, parts, variables, notice }: PromptAim,
  schema: Place | undefined,
): Promise<string | undefined> {
  if (notice) vscode.window.showWarningMessage(plain(`This file cannot run as it is, so it gets a suite. ${notice}`));
  const steps = job === "optimize" ? 3 : 2;
  const title = (step: number, what: string): string => `Burnish: ${what} (${step}/${steps})`;

  const cases = await askCases(services, title(1, "Cases"), place, variables);
  const model = cases && (await askModel(services, title(2, "Model")));
  const budget = model && (job === "optimize" ? await askBudget(title(3, "Budget")) : "light");
  if (!cases || !model || !budget) return undefined;

  const suite = freePath(suitePathFor(place), SUITE_SUFFIX);
  const choices = { ...cases, model, budget, schema, messages: parts.length > 1 ? parts : undefined };
  resultOf(await services.inspector.ask((api) => api.writeSuite(suite, place, choices)));
  vscode.window
    .showInformationMessage(
      plain(`Wrote ${vscode.workspace.asRelativePath(suite)}. Edit it to change the checks, model or budget.`),
      "Open",
    )
    .then((choice) => choice && showFile({ file: suite }));
  return suite;
}
