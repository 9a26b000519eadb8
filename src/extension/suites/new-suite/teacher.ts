import * as vscode from "vscode";
import { count, dollars } from "../../../base/text/wording";
import { strongestOf } from "../../../providers/models/strength";
import type { ModelSetting } from "../../../providers/settings/schema";
import type { ModelAccess } from "../../models/access";
import { chatModels, nameOfModel } from "../../models/editor-models";
import { type ModelChoice, pickModel } from "../../models/pick";
import { modelsInSettings } from "./model";

const TITLE = "Burnish: Teacher";

/**
 * Asks which model labels a suite's cases, unless the suite names one. That model also becomes the reflector and the
 * judge where the suite names none. Returns `false` if the user backs out.
 */
export async function askTeacher(access: ModelAccess, suite: string, cases: number): Promise<boolean> {
  const offer = await access.tasks.run(({ api }) => api.drafting.teacherOffer(suite, cases));
  if (!offer) return true;
  const { current, stronger, others } = offer;
  const restricted = !vscode.workspace.isTrusted;
  const editors = strongestOf((restricted ? [] : await chatModels()).map(nameOfModel), current);
  const choiceOf = (setting: ModelSetting, description: string): ModelChoice => ({
    label: setting.name ?? "",
    description,
    choose: async () => setting,
  });
  const same: ModelChoice = {
    label: current,
    description: "the task model, which cannot see its own mistakes",
    choose: async () => ({}),
  };
  const choices: ModelChoice[] = [
    ...(stronger
      ? [choiceOf(stronger.setting, stronger.usd === undefined ? "no known price" : `about ${dollars(stronger.usd)}`)]
      : []),
    ...(editors ? [choiceOf({ provider: "vscode", name: editors }, "on your VS Code plan")] : []),
    ...modelsInSettings(access).filter(({ label }) => label !== current),
    ...others.map((setting) => choiceOf(setting, "at the same endpoint")),
    { label: "Another model…", choose: () => pickModel({ access, title: TITLE, restricted }, "reflector", []) },
    same,
  ];
  const placeHolder = `A strong model, to label ${count(cases, "case")} in one call each and to write new prompts`;
  const picked = await vscode.window.showQuickPick(choices, { title: TITLE, placeHolder, ignoreFocusOut: true });
  const setting = await picked?.choose();
  if (setting && picked !== same) await access.tasks.run(({ api }) => api.drafting.setTeacher(suite, setting));
  return setting !== undefined;
}
