import * as vscode from "vscode";
import { type EditorCommand, MORE_GROUPS } from "../feature";

export function heading(label: string): vscode.QuickPickItem {
  return { label, kind: vscode.QuickPickItemKind.Separator };
}

/** The palette has only the everyday commands. The "More…" menu lists the others, with what each is for. */
export function moreMenu(
  commands: readonly [id: string, EditorCommand][],
  titles: readonly { command: string; title: string }[],
): EditorCommand {
  return {
    async run() {
      const items = MORE_GROUPS.flatMap((group): (vscode.QuickPickItem & { id?: string })[] => [
        heading(group),
        ...commands.flatMap(([id, { more }]) =>
          more?.[0] === group
            ? { id, description: more[1], label: titles.find(({ command }) => command === id)?.title ?? id }
            : [],
        ),
      ]);
      const picked = await vscode.window.showQuickPick(items, { title: "Burnish: More", matchOnDescription: true });
      return picked?.id && vscode.commands.executeCommand(picked.id);
    },
  };
}
