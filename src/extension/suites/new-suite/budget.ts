import * as vscode from "vscode";
import type { SuiteDraft } from "../../../suite/schema";
import type { WorkerApi } from "../../../worker/api";

type Budget = NonNullable<SuiteDraft["budget"]>;
type Unit = "calls" | "usd" | "minutes";

const CHOICES: (vscode.QuickPickItem & ({ preset: Budget } | { unit: Unit; suggested: number }))[] = [
  { label: "Light", description: "about 300 calls to search, and the final test", preset: "light" },
  { label: "Medium", description: "about 600", preset: "medium" },
  { label: "Heavy", description: "about 1,200", preset: "heavy" },
  { label: "A number of calls…", unit: "calls", suggested: 400 },
  { label: "An amount in dollars…", unit: "usd", suggested: 1 },
  { label: "A number of minutes…", unit: "minutes", suggested: 10 },
];

type Model = NonNullable<SuiteDraft["model"]>;

/** Asks for a budget. One in dollars needs the model's price, which is asked for and added to the model if it is unknown. */
export async function askBudget(
  title: string,
  worker: WorkerApi,
  model: Model,
): Promise<{ model: Model; budget: Budget } | undefined> {
  const budget = await askCap(title);
  const setting = typeof model === "string" ? { name: model } : model;
  if (
    typeof budget !== "object" ||
    budget.usd === undefined ||
    (await worker.models.hasPrice({ ...setting, fallback: undefined }))
  )
    return budget === undefined ? undefined : { model, budget };
  const typed = await vscode.window.showInputBox({
    title,
    prompt: `The price of ${setting.name ?? "this model"} is not known. What do a million input tokens and a million output tokens cost, in dollars?`,
    placeHolder: "0.25, 2",
    ignoreFocusOut: true,
    validateInput: (text) =>
      priceIn(text) ? undefined : "Type two numbers, such as 0.25, 2. Or press Escape, and cap calls instead.",
  });
  const price = priceIn(typed ?? "");
  return price ? { model: { ...setting, price }, budget } : askBudget(title, worker, model);
}

function priceIn(typed: string): { input: number; output: number } | undefined {
  const [, input, output] = /^\s*\$?(\d*\.?\d+)(?:\s*[;/]\s*|,?\s+)\$?(\d*\.?\d+)\s*$/.exec(typed) ?? [];
  return input && output ? { input: Number(input), output: Number(output) } : undefined;
}

async function askCap(title: string): Promise<Budget | undefined> {
  const choice = await vscode.window.showQuickPick(CHOICES, {
    title,
    placeHolder: "The cap is never passed. You see an estimate next.",
    ignoreFocusOut: true,
  });
  if (!choice || "preset" in choice) return choice?.preset;

  const { unit, suggested, label } = choice;
  const amountOf = (typed: string): number => Number(typed.trim().replace(/^\$/, ""));
  const valid = (amount: number): boolean =>
    amount > 0 && (unit === "calls" ? Number.isInteger(amount) : Number.isFinite(amount));
  const typed = await vscode.window.showInputBox({
    title,
    prompt: label.replace("…", ""),
    value: String(suggested),
    ignoreFocusOut: true,
    validateInput: (text) =>
      valid(amountOf(text))
        ? undefined
        : `Type a ${unit === "calls" ? "whole " : ""}number above 0, such as ${suggested}.`,
  });
  return typed === undefined ? undefined : { [unit]: amountOf(typed) };
}
