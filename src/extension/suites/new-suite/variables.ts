import * as vscode from "vscode";
import { columnFor } from "../../../prompts/templates/bind";
import type { NewSuiteChoices } from "../../../suite/writing/write";

/** Puts id columns last. A prompt never wants an id, so an id must not be the answer that Enter picks. */
export function likelyFirst(columns: readonly string[]): string[] {
  const isId = (column: string): number => Number(/(?:^|[_ ])id$/i.test(column));
  return columns.toSorted((a, b) => isId(a) - isId(b));
}

/** Asks what fills each variable that matches no column: a column of another name, or a constant. */
export async function askVariables(
  title: string,
  names: readonly string[],
  columns: readonly string[],
): Promise<Pick<NewSuiteChoices, "variables" | "values"> | undefined> {
  const variables: [string, string][] = [];
  const values: [string, string][] = [];
  const constant = { label: "The same text in every case…" };
  const items = [
    ...likelyFirst(columns)
      .filter((column) => !/^expected$/i.test(column))
      .map((label) => ({ label })),
    constant,
  ];
  for (const name of names.filter((each) => columnFor(each, columns) === undefined)) {
    const options = { title, ignoreFocusOut: true };
    const choice = await vscode.window.showQuickPick(items, { ...options, placeHolder: `Which column fills ${name}?` });
    const answer =
      choice === constant
        ? await vscode.window.showInputBox({ ...options, placeHolder: `The value of ${name}` })
        : choice?.label;
    if (answer === undefined) return undefined;
    (choice === constant ? values : variables).push([name, answer]);
  }
  return {
    variables: variables.length > 0 ? Object.fromEntries(variables) : undefined,
    values: values.length > 0 ? Object.fromEntries(values) : undefined,
  };
}
