import path from "node:path";
import * as vscode from "vscode";
import type { Place } from "../../../prompts/place";
import type { Proposal, ProposalOptions } from "../../../suite/call/propose";
import { saveFiles } from "../../workbench/documents";
import type { TaskRunner } from "../../workers/tasks";

/** Proposes a suite from a prompt's call again, with what the user has answered since. */
export type SuiteProposer = (more: Pick<ProposalOptions, "columns" | "model">) => Promise<Proposal>;

/** Finds the call that sends a prompt, and asks which where there are several. `undefined` if the user backs out. */
export async function askCall(
  tasks: TaskRunner,
  place: Place,
): Promise<{ proposal: Proposal; propose: SuiteProposer } | undefined> {
  const near = vscode.workspace.getWorkspaceFolder(vscode.Uri.file(place.file))?.uri.fsPath ?? path.dirname(place.file);
  await saveFiles([place.file]);
  const proposer =
    (call: Place | undefined): SuiteProposer =>
    async (more) =>
      vscode.window.withProgress(
        { location: vscode.ProgressLocation.Window, title: "Burnish: Finding the call" },
        async () => await tasks.run(({ api }) => api.suite.propose(place, { near, call, ...more })),
      );
  const proposal = await proposer(undefined)({});
  const [first, second] = proposal.calls;
  if (!second) return { proposal, propose: proposer(first?.place) };
  const items = proposal.calls.map((call) => ({
    call,
    label: call.place.name ?? path.basename(call.place.file),
    description: call.where,
  }));
  const choice = await vscode.window.showQuickPick(items, {
    title: "Burnish: Which call?",
    placeHolder: "Several calls send this prompt. Which one is measured?",
    matchOnDescription: true,
    ignoreFocusOut: true,
  });
  const propose = proposer(choice?.call.place);
  return choice && { proposal: choice.call === first ? proposal : await propose({}), propose };
}
