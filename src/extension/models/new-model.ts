import * as vscode from "vscode";
import { Problem } from "../../base/problem";
import { DEFAULT_MARGIN } from "../../base/statistics";
import type { Overrides } from "../../runs/events";
import type { WorkerApi } from "../../worker/api";
import { defaults, profiles } from "../settings";
import type { ModelAccess } from "./access";
import { askText } from "./ask-text";
import { type ModelChoice, pickModel } from "./pick";

const MARGINS = [DEFAULT_MARGIN, 0.02, 0.1];

/** Asks for a model to tune the prompt for, and for how far it may trail the suite's own. */
export async function askNewModel(
  { worker, models }: { worker: WorkerApi; models: ModelAccess },
  suite: string,
): Promise<Overrides | undefined> {
  const { model: today, hasEvaluator, profiles: own } = await worker.compare.choices(suite);
  if (hasEvaluator) throw new Problem("An evaluator uses no task model, so there is none to replace.", { file: suite });
  const title = `Burnish: The model to try in place of ${today}`;
  const first: ModelChoice[] = [
    {
      label: "Another model at the same endpoint…",
      async choose() {
        const name = await askText(title, "The model's name");
        return name === undefined ? undefined : { name };
      },
    },
    ...[...new Set([...own, ...Object.keys(profiles())])]
      .filter((name) => name !== today)
      .map((name) => ({ label: name, description: "a profile", choose: async () => ({ name }) })),
  ];
  const model = await pickModel({ access: models, title, restricted: !defaults().trusted }, "task", first);
  if (!model) return undefined;
  const picked = await vscode.window.showQuickPick(
    MARGINS.map((margin) => ({
      margin,
      label: `${100 * margin} points`,
      description:
        margin === DEFAULT_MARGIN
          ? "usual"
          : margin < DEFAULT_MARGIN
            ? "takes many more cases to show"
            : "takes fewer cases",
    })),
    { title: `Burnish: How far may it trail ${today}?`, ignoreFocusOut: true },
  );
  return picked && { models: [model, {}], margin: picked.margin };
}
