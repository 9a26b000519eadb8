import * as vscode from "vscode";
import type { Started } from "../../runs/events";
import { freePath, SUITE_SUFFIX, suitePathFor } from "../../suite/paths";
import type { Described } from "../../suite/write";
import { resultOf } from "../../worker/client";
import type { PromptAim } from "../../worker/protocol";
import type { Services } from "../services";
import { plain, showFile } from "../show";
import { askBudget } from "./budget";
import { askCases } from "./cases";
import { askIntent, DRAFT, USUAL_COUNT } from "./intent";
import { askModel } from "./model";

/** A job, or trying the prompt with no cases, or drafting some. */
export type Purpose = Started["job"] | "try" | "draft";

/** Asks for cases, a model and a budget, and writes a suite beside the prompt. `undefined` if the user backs out, or its cases are still being drafted. */
export async function newSuite(
  services: Services,
  job: Purpose,
  { place, parts, variables, notice, triggers }: PromptAim,
  schema: Described | undefined,
): Promise<string | undefined> {
  if (notice) vscode.window.showWarningMessage(plain(`This file cannot run as it is, so it gets a suite. ${notice}`));
  const steps = job === "optimize" ? 3 : 2;
  const title = (step: number, what: string): string => `Burnish: ${what}${job === "try" ? "" : ` (${step}/${steps})`}`;

  const source =
    job === "try" ? {} : job === "draft" ? DRAFT : await askCases(services, title(1, "Cases"), place, variables);
  const drafts = source === DRAFT;
  const cases = drafts ? await askIntent() : source;
  const model = cases && (await askModel(services, drafts ? "Burnish: Model" : title(2, "Model")));
  const budget = model && (job === "optimize" && !drafts ? await askBudget(title(3, "Budget")) : "light");
  if (!cases || !model || !budget) return undefined;

  const suite = freePath(suitePathFor(place), SUITE_SUFFIX);
  const choices = {
    ...cases,
    model,
    budget,
    schema,
    trigger: triggers || undefined,
    messages: parts.length > 1 ? parts : undefined,
  };
  resultOf(await services.inspector.ask((api) => api.writeSuite(suite, place, choices)));
  if (drafts) {
    services.pages.show("drafts", suite, { type: "draft", count: USUAL_COUNT });
    return undefined;
  }
  vscode.window
    .showInformationMessage(
      plain(`Wrote ${vscode.workspace.asRelativePath(suite)}. Edit it to change the checks, model or budget.`),
      "Open",
    )
    .then((choice) => choice && showFile({ file: suite }));
  return suite;
}
