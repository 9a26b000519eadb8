import { existsSync } from "node:fs";
import path from "node:path";
import * as vscode from "vscode";
import * as z from "zod";
import { asOnDisk } from "../../base/files/paths";
import { Problem } from "../../base/problem";
import { summaryFor } from "../../features/summaries";
import { describeCap, nameOf } from "../../runs/view/wording";
import type { WorkerApi } from "../../worker/api";
import type { RunRequest } from "../../worker/features/runs";
import { allSuites, saveSuite } from "../suites/files";
import { describePreview } from "./confirm";
import type { RunPanels } from "./panels";
import type { JobRunner } from "./runner";

export interface AgentToolDependencies {
  worker: WorkerApi;
  runner: JobRunner;
  panels: RunPanels;
}

/** The input has no budget: an agent must not lift the suite's cap. */
const inputSchema = z.object({ suite: z.string().min(1) });

/** A job as a tool for an agent in the chat. The user agrees to the cost, and only the user applies a result. */
export function agentToolFor(
  job: RunRequest["job"],
  { worker, runner, panels }: AgentToolDependencies,
): Required<vscode.LanguageModelTool<unknown>> {
  /** The cap that the user was shown for an input. If the suite has changed since, they are asked again. */
  const shown = new Map<string, string>();

  return {
    async prepareInvocation({ input }) {
      const suite = await suiteNamedBy(input);
      const preview = await worker.runs.estimate({ job, suite });
      shown.set(JSON.stringify(input), describeCap(preview.plan.cap));
      const { question, detail } = describePreview(preview);
      return {
        invocationMessage: `${summaryFor(job).verbs[1]} ${nameOf(preview)}`,
        confirmationMessages: { title: question, message: detail },
      };
    },

    async invoke({ input }, token) {
      const suite = await suiteNamedBy(input);
      await saveSuite(worker, suite);
      const stop = new AbortController();
      if (token.isCancellationRequested) stop.abort();
      token.onCancellationRequested(() => stop.abort());
      const watcher = { signal: stop.signal, opened: (folder: string) => panels.show(folder), agreed: false };
      const folder = await runner.start({ job, suite }, { watcher, agreedCap: shown.get(JSON.stringify(input)) });
      const told = folder
        ? `${await worker.share.report(folder, "report.md")}\nNo file was changed. The run's panel is open, where the user can see and apply results.`
        : "The run did not start, or was cut off. The editor has told the user why.";
      return new vscode.LanguageModelToolResult([new vscode.LanguageModelTextPart(told)]);
    },
  };
}

async function suiteNamedBy(input: unknown): Promise<string> {
  const given = inputSchema.safeParse(input).data;
  const roots = vscode.workspace.workspaceFolders?.map(({ uri }) => uri.fsPath) ?? [];
  const suite = roots
    .map((root) => asOnDisk(root, path.resolve(root, given?.suite ?? "")))
    .find((file) => existsSync(file) && vscode.workspace.getWorkspaceFolder(vscode.Uri.file(file)));
  if (!given || !suite) {
    const suites = (await allSuites()).map((file) => vscode.workspace.asRelativePath(file));
    const choice =
      suites.length > 0
        ? `one of ${suites.slice(0, 50).join(", ")}`
        : 'there is none yet, and "Burnish: Optimize Prompt" writes one';
    throw new Problem(`Give "suite" as the path of a suite in this workspace: ${choice}.`);
  }
  return suite;
}
