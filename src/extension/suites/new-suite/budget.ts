import * as vscode from "vscode";
import type { SuiteDraft } from "../../../suite/schema";

type Budget = NonNullable<SuiteDraft["budget"]>;
type Unit = "calls" | "usd" | "minutes";

const CHOICES: (vscode.QuickPickItem & ({ preset: Budget } | { unit: Unit; usual: number }))[] = [
  { label: "Light", description: "about 300 calls to search, and the final test", preset: "light" },
  { label: "Medium", description: "about 600", preset: "medium" },
  { label: "Heavy", description: "about 1,200", preset: "heavy" },
  { label: "A number of calls…", unit: "calls", usual: 400 },
  { label: "An amount in dollars…", unit: "usd", usual: 1 },
  { label: "A number of minutes…", unit: "minutes", usual: 10 },
];

export async function askBudget(title: string): Promise<Budget | undefined> {
  const choice = await vscode.window.showQuickPick(CHOICES, {
    title,
    placeHolder: "The cap is never passed. You see an estimate next.",
    ignoreFocusOut: true,
  });
  if (!choice || "preset" in choice) return choice?.preset;

  const { unit, usual, label } = choice;
  const amountOf = (typed: string): number => Number(typed.trim().replace(/^\$/, ""));
  const valid = (amount: number): boolean =>
    amount > 0 && (unit === "calls" ? Number.isInteger(amount) : Number.isFinite(amount));
  const typed = await vscode.window.showInputBox({
    title,
    prompt: label.replace("…", ""),
    value: String(usual),
    ignoreFocusOut: true,
    validateInput: (text) =>
      valid(amountOf(text)) ? undefined : `Type a ${unit === "calls" ? "whole " : ""}number above 0, such as ${usual}.`,
  });
  return typed === undefined ? undefined : { [unit]: amountOf(typed) };
}
