import * as vscode from "vscode";
import * as z from "zod";
import type { CommandId } from "../ids";
import type { Services } from "../services";

/** The palette has the few commands of every day. "More…" lists the others, with what each is for. */

export const MORE: Record<string, Partial<Record<CommandId, string>>> = {
  Cases: {
    "burnish.generateCases": "A model drafts them, and you edit them",
    "burnish.pickCases": "A small, varied set from a large file or a log",
    "burnish.startFromRules": "With no prompt yet",
  },
  Check: {
    "burnish.previewRequest": "What is sent for a case. It calls no model",
    "burnish.auditPrompt": "A model reviews it for faults",
    "burnish.testRobustness": "Score it on typos, rewordings and reorderings",
    "burnish.alignJudge": "Make a judge agree with people's labels",
  },
  Search: {
    "burnish.optimizeWithStrategy": "gepa, mipro, shorten and others",
    "burnish.optimizeStepByStep": "Approve each change",
    "burnish.optimizeFromRun": "Start from its best candidates",
    "burnish.optimizeAnything": "Any text, scored by your own program",
    "burnish.setUpProgram": "For more than one call",
    "burnish.findTwin": "A much shorter text that the embedded model answers alike",
  },
  Runs: {
    "burnish.showRun": "Its scores, candidates and cases",
    "burnish.resume": "Go on with a stopped one",
    "burnish.reviewInline": "Accept or reject each change in the file",
    "burnish.review": "In the diff editor",
    "burnish.share": "A report, a comparison or the prompt",
  },
  "Set-up": {
    "burnish.showCache": "The replies that are not paid for twice",
    "burnish.clearCache": "Runs are kept",
    "burnish.forgetConsent": "Suites ask again",
    "burnish.tryExample": "A small prompt with its cases",
  },
};

const manifestSchema = z.object({
  contributes: z.object({ commands: z.array(z.object({ command: z.string(), title: z.string() })) }),
});

export function heading(label: string): vscode.QuickPickItem {
  return { label, kind: vscode.QuickPickItemKind.Separator };
}

export async function showMore({ context }: Services): Promise<unknown> {
  const { commands } = manifestSchema.parse(context.extension.packageJSON).contributes;
  const items = Object.entries(MORE).flatMap(([group, abouts]): (vscode.QuickPickItem & { id?: string })[] => [
    heading(group),
    ...Object.entries(abouts).map(([id, description]) => ({
      id,
      description,
      label: commands.find(({ command }) => command === id)?.title ?? id,
    })),
  ]);
  const picked = await vscode.window.showQuickPick(items, { title: "Burnish: More", matchOnDescription: true });
  return picked?.id && vscode.commands.executeCommand(picked.id);
}
