import path from "node:path";
import * as vscode from "vscode";
import { Problem } from "../../../base/problem";
import { count } from "../../../base/wording";
import type { Stock } from "../../../jobs/drafts";
import { freePath, SUITE_SUFFIX } from "../../../suite/paths";
import { resultOf } from "../../../worker/client";
import { saveFiles } from "../../workbench/documents";
import { pickDataFile } from "../../suites/new-suite/cases";
import { askIntent, DRAFT_ITEM, USUAL_COUNT } from "../../suites/new-suite/intent";
import { askModel } from "../../suites/new-suite/model";
import type { Services } from "../../services";
import { defaults } from "../../settings";
import { plain, showFile } from "../../show";

/** The commands that give a prompt cases. */

async function stockOf({ inspector }: Services, suite: string): Promise<Stock | undefined> {
  return resultOf(await inspector.ask((api) => api.stockOf(suite)));
}

async function askCount(title: string): Promise<number | undefined> {
  const typed = await vscode.window.showInputBox({
    title,
    prompt: "How many cases?",
    value: String(USUAL_COUNT),
    ignoreFocusOut: true,
    validateInput: (text) => (/^[1-9]\d{0,3}$/.test(text.trim()) ? undefined : "Type a whole number from 1 to 9999."),
  });
  return typed === undefined ? undefined : Number(typed);
}

/** Whether a run can start. If the suite has no cases, it offers to draft some. */
export async function hasCases(services: Services, suite: string): Promise<boolean> {
  const stock = await stockOf(services, suite);
  if (stock?.cases !== "none") return true;
  const feedback = {
    label: "$(thumbsdown) Use only my feedback",
    description: "nothing is held out, so nothing can be proven",
  };
  const own = { label: "$(go-to-file) Name a data file in the suite", description: "as data: FILE" };
  const items = [DRAFT_ITEM, ...(stock.hasFeedback ? [feedback] : []), own];
  const choice = await vscode.window.showQuickPick(items, { title: "Burnish: Cases", ignoreFocusOut: true });
  if (choice === DRAFT_ITEM) await generateCases(services, suite);
  if (choice === own) await showFile({ file: suite });
  return choice === feedback;
}

export async function generateCases(services: Services, suite: string): Promise<void> {
  const stock = await stockOf(services, suite);
  if (!stock)
    throw new Problem("Cases are drafted for a Burnish suite whose prompt a model runs. Pick another.", {
      file: suite,
    });
  if (stock.cases === "drafted") return services.pages.show("drafts", suite);
  const asked = stock.hasIntent ? { objective: undefined } : await askIntent();
  if (!asked) return;
  const intent = asked.objective;
  if (stock.cases === "none")
    return services.pages.show("drafts", suite, { type: "draft", count: USUAL_COUNT, intent });

  const wanted = await askCount("Burnish: Generate Cases");
  const drafted =
    wanted &&
    (await services.errands.withProgress("Drafting cases", (api) =>
      api.draftInto(suite, { count: wanted, intent }, defaults()),
    ));
  if (!drafted) return;
  await showFile({ file: drafted.table });
  vscode.window.showInformationMessage(
    plain(`A model wrote these. Add the good ones to your own cases. ${drafted.shortfall ?? ""}`),
  );
}

export async function pickCases({ errands }: Services, argument: unknown): Promise<void> {
  const title = "Burnish: Pick Diverse Cases";
  const active = vscode.window.activeTextEditor?.document.uri.fsPath;
  const inView = active
    ? [{ label: path.basename(active), description: "the open file; a log gives a case for each line", file: active }]
    : [];
  const choice =
    argument instanceof vscode.Uri
      ? argument.fsPath
      : await pickDataFile(title, "A large data file, or a log", active ?? ".", [], inView);
  const file = typeof choice === "object" ? choice.file : choice;
  const wanted = file && (await askCount(title));
  if (!file || !wanted) return;
  await saveFiles([file]);
  const out = freePath(`${path.join(path.dirname(file), path.parse(file).name)}.picked.jsonl`, ".picked.jsonl");
  const picked = await errands.withProgress("Picking cases", (api) => api.pickCases(file, { count: wanted, out }));
  if (!picked) return;
  await showFile({ file: out });
  vscode.window.showInformationMessage(`Picked ${picked.rows.length} of ${count(picked.of, "case")}.`);
}

/** Writes a suite of example rules for the user to replace. Its prompt is written when its cases are drafted. */
export async function startFromRules(services: Services): Promise<void> {
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath;
  if (!folder) throw new Problem("Open a folder first, so that there is a place for the prompt.");
  const model = await askModel(services, "Burnish: Model");
  if (!model) return;
  const suite = freePath(path.join(folder, `assistant${SUITE_SUFFIX}`), SUITE_SUFFIX);
  const place = { file: freePath(suite.replace(SUITE_SUFFIX, ".system.md"), ".system.md") };
  const rules = ["Answer in at most three sentences", "Say so when you do not know"];
  const flavours = {
    audience: { child: ["Use short, everyday words"], expert: ["Use the field's own terms"] },
    tone: { formal: ["Use no slang"], friendly: ["Start with a greeting"] },
  };
  resultOf(
    await services.inspector.ask((api) => api.writeSuite(suite, place, { rules, flavours, model, budget: "light" })),
  );
  await showFile({ file: suite });
  vscode.window
    .showInformationMessage(
      "Put your own rules and flavours in place of these. Then draft cases for them.",
      "Draft Cases",
    )
    .then((choice) => choice && vscode.commands.executeCommand("burnish.generateCases", vscode.Uri.file(suite)));
}
