import * as vscode from "vscode";
import { dollars } from "../../../base/text/wording";
import { strongestOf } from "../../../providers/models/strength";
import type { ModelSetting } from "../../../providers/settings/schema";
import type { ModelAccess } from "../../models/access";
import { chatModels, nameOfModel } from "../../models/editor-models";
import { type ModelChoice, pickModel } from "../../models/pick";
import { modelsInSettings } from "./model";

const TITLE = "Burnish: Reflector";

/** Asks for any model as a suite's reflector. Returns `false` if the user backs out. */
export async function chooseReflector(access: ModelAccess, suite: string): Promise<boolean> {
  const setting = await pickModel(
    { access, title: TITLE, restricted: !vscode.workspace.isTrusted },
    "reflector",
    modelsInSettings(access),
  );
  if (setting) await access.tasks.run(({ api }) => api.optimize.setReflector(suite, setting));
  return setting !== undefined;
}

/**
 * Offers a stronger model than the task model to write the new prompts, if the user can reach one, and puts their pick
 * into the suite. Returns `false` if they back out.
 */
export async function offerReflector(access: ModelAccess, suite: string): Promise<boolean> {
  const offer = await access.tasks.run(({ api }) => api.optimize.reflectorOffer(suite));
  if (!offer) return true;
  const { current, calls, stronger } = offer;
  const choiceOf = (setting: ModelSetting, cost: string): ModelChoice => ({
    label: setting.name ?? "",
    description: `about ${calls} calls, ${cost}`,
    choose: async () => setting,
  });
  // An untrusted workspace may name no model of VS Code's.
  const ofEditor = vscode.workspace.isTrusted ? await chatModels() : [];
  const editors = strongestOf(ofEditor.map(nameOfModel), current);
  const choices = [
    ...(stronger
      ? [
          choiceOf(
            stronger.setting,
            stronger.usd === undefined ? "no known price" : `about ${dollars(stronger.usd)} for those`,
          ),
        ]
      : []),
    ...(editors ? [choiceOf({ provider: "vscode", name: editors }, "on your VS Code plan")] : []),
  ];
  if (choices.length === 0) return true;

  const same: ModelChoice = { label: current, description: "the task model", choose: async () => ({}) };
  const other: ModelChoice = {
    label: "Another model…",
    choose: () =>
      pickModel(
        { access, title: TITLE, restricted: !vscode.workspace.isTrusted },
        "reflector",
        modelsInSettings(access),
      ),
  };
  const placeHolder = "Which model writes the new prompts? A strong one does far better. It is sent your cases.";
  const picked = await vscode.window.showQuickPick([...choices, same, other], {
    title: TITLE,
    placeHolder,
    ignoreFocusOut: true,
  });
  const setting = await picked?.choose();
  if (setting && picked !== same) await access.tasks.run(({ api }) => api.optimize.setReflector(suite, setting));
  return setting !== undefined;
}
