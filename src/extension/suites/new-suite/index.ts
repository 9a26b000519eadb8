import * as vscode from "vscode";
import type { Started } from "../../../runs/events";
import { freePath, SUITE_SUFFIX, suitePathFor } from "../../../suite/paths";
import type { Described } from "../../../suite/write";
import { resultOf } from "../../../worker/client";
import type { PromptAim } from "../../../worker/protocol";
import type { Services } from "../../services";
import { plain, showFile } from "../../show";
import { askBudget } from "./budget";
import { askCall } from "./call";
import { askCases } from "./cases";
import { askIntent, DRAFT, USUAL_COUNT } from "./intent";
import { askModel } from "./model";

/** A job, or trying the prompt with no cases, or drafting some. */
export type Purpose = Started["job"] | "try" | "draft";

/** Asks for cases, a model and a budget, and writes a suite beside the prompt. `undefined` if the user backs out, or its cases are still being drafted. */
export async function newSuite(
  services: Services,
  job: Purpose,
  { place, parts, notice, triggers }: PromptAim,
  schema: Described | undefined,
): Promise<string | undefined> {
  if (notice) vscode.window.showWarningMessage(plain(`This file cannot run as it is, so it gets a suite. ${notice}`));
  const steps = job === "optimize" ? 3 : 2;
  const title = (step: number, what: string): string => `Burnish: ${what}${job === "try" ? "" : ` (${step}/${steps})`}`;

  const found = await askCall(services, place);
  if (!found) return undefined;
  const source =
    job === "try" ? {} : job === "draft" ? DRAFT : await askCases(services, title(1, "Cases"), place, found);
  const drafts = source === DRAFT;
  const cases = drafts ? await askIntent() : source;
  const own = found.proposal.choices.settings;
  const model = cases && (await askModel(services, drafts ? "Burnish: Model" : title(2, "Model"), "task", own));
  const budget = model && (job === "optimize" && !drafts ? await askBudget(title(3, "Budget")) : "light");
  if (!cases || !model || !budget) return undefined;

  const suite = freePath(suitePathFor(place), SUITE_SUFFIX);
  // Where the code's model is a variable, its conditions may set other things for the one that the user picked.
  const name = typeof model === "string" ? model : model.name;
  const { choices: traced } = own && own.name === undefined ? await found.propose({ model: name }) : found.proposal;
  const choices = {
    messages: parts.length > 1 ? parts : undefined,
    // A schema that the user began with is sent as they say, unless the call has one of its own.
    ...(schema && !traced.schema && !traced.toolsFile ? { schema, template: traced.template } : traced),
    ...cases,
    model,
    budget,
    trigger: triggers || undefined,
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
