import * as vscode from "vscode";
import { resultOf } from "../../worker/client";
import { pickModel } from "../models/pick";
import type { Services } from "../services";
import { defaults, profiles } from "../settings";

/** Asks which prompts and which models, and scores each on each. Resolves with the run's folder when it ends. */
export async function compare(services: Services, suite: string): Promise<string | undefined> {
  const offered = resultOf(await services.inspector.ask((api) => api.comparables(suite, defaults())));
  const options = (step: number, what: string): vscode.QuickPickOptions & { canPickMany: true } => ({
    title: `Burnish: Compare ${what} (${step}/2)`,
    canPickMany: true,
    matchOnDescription: true,
    ignoreFocusOut: true,
  });

  const prompts = await vscode.window.showQuickPick(
    [
      { spelled: "working", label: "The working copy", picked: true },
      ...offered.prompts.map(({ about, ...rest }) => ({ ...rest, description: about })),
    ],
    options(1, "prompts"),
  );
  if (!prompts?.length) return undefined;
  const own: vscode.QuickPickItem = { label: offered.model, description: "the suite's model", picked: true };
  const other: vscode.QuickPickItem = { label: "Another model…" };
  const named = [...new Set([...offered.profiles, ...Object.keys(profiles())])].filter(
    (name) => name !== offered.model,
  );
  const all = [own, ...named.map((label) => ({ label, description: "a profile" })), other];
  const picked = offered.hasEvaluator
    ? [own]
    : await vscode.window.showQuickPick<vscode.QuickPickItem>(all, options(2, "models"));
  if (!picked?.length) return undefined;
  const another = picked.includes(other)
    ? await pickModel({ services, title: "Burnish: Another model", restricted: !defaults().trusted }, "task", [])
    : null;
  if (another === undefined) return undefined;

  const models = picked.map((item) => (item === own ? {} : item === other && another ? another : { name: item.label }));
  const overrides = { prompts: prompts.map(({ spelled }) => spelled), models };
  return services.runner.run({ kind: "start", job: "compare", suite, options: { cache: true, overrides } });
}
