import path from "node:path";
import * as vscode from "vscode";
import { resultOf } from "../../worker/client";
import { askBudget } from "../suites/new-suite/budget";
import { pickDataFile } from "../suites/new-suite/cases";
import { askModel } from "../suites/new-suite/model";
import type { Services } from "../services";
import { showFile } from "../show";

const STEPS = 7;

/** Asks for people's labels, writes a first judge with its suite beside them, and optimizes it to agree with them. */
export async function alignJudge(services: Services): Promise<string | undefined> {
  const title = (step: number): string => `Burnish: Align a Judge (${step}/${STEPS})`;
  const near = vscode.window.activeTextEditor?.document.uri.fsPath ?? "";
  const data = await pickDataFile(title(1), "A row for each output, with the label that a person gave it", near, []);
  if (typeof data !== "string") return undefined;
  const { columns } = resultOf(await services.errands.inWorker(({ api }) => api.describeData(data)));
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
          title: title(4),
          placeHolder,
          canPickMany: true,
          ignoreFocusOut: true,
        });
  const question =
    show &&
    (await vscode.window.showInputBox({
      title: title(5),
      prompt: "What did the people answer, and what do the labels mean?",
      placeHolder: "Does the reply solve the customer's problem?",
      ignoreFocusOut: true,
      validateInput: (text) => (text.trim() === "" ? "Write the question in a sentence." : undefined),
    }));
  const model = question && (await askModel(services, title(6), "judge"));
  const budget = model && (await askBudget(title(7)));
  if (!question || !model || !budget) return undefined;

  const choices = {
    data,
    label,
    output,
    reference: reference === none ? undefined : reference,
    show,
    question,
    model,
    budget,
  };
  const suite = resultOf(await services.inspector.ask((api) => api.writeJudge(path.dirname(data), choices)));
  await showFile({ file: suite });
  return services.runner.run({ kind: "start", job: "optimize", suite, options: { cache: true } });
}
