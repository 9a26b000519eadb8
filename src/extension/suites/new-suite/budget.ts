import * as vscode from "vscode";
import type { SuiteDraft } from "../../../suite/schema";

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

export async function askBudget(title: string): Promise<Budget | undefined> {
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
