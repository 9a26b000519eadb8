import * as vscode from "vscode";
import { shortened } from "../../../base/text/wording";
import { outcomeOf } from "../../../reports/status";
import { follow } from "../../../runs/journal/follow";
import { type CaseResult, foldAll, isUnscored, passed, type RunView } from "../../../runs/view";
import { describeUsage } from "../../../runs/view/wording";

const SHOWN_CHARACTERS = 20_000;

/** The output pane is a terminal, so control characters are dropped and lines end in CRLF. */
export function appendLine(run: vscode.TestRun, text: string): void {
  run.appendOutput(`${text.replace(/[^\P{Cc}\n\t]/gu, "").replaceAll("\n", "\r\n")}\r\n`);
}

/** Marks each case as its result reaches the journal. Resolves once no process is writing the run. */
export async function reportRun(
  folder: string,
  run: vscode.TestRun,
  items: ReadonlyMap<number, vscode.TestItem>,
): Promise<RunView | undefined> {
  let view: RunView | undefined;
  for await (const { events, writer, isPartial } of follow(folder, new AbortController().signal)) {
    view = foldAll(view, events);
    for (const event of events) {
      if (event.type === "notice") appendLine(run, event.message);
      if (event.type !== "result") continue;
      const item = items.get(event.case);
      if (item) mark(run, item, event, view?.cases.get(event.case)?.expected ?? null);
    }
    if (view?.ended || (writer === undefined && !isPartial)) break;
  }
  if (!view) return undefined;
  const { title, detail } = outcomeOf(view);
  appendLine(run, `${view.started.suite}: ${title}. ${detail} (${describeUsage(view.usage, view.elapsedMs)})`);
  return view;
}

function mark(run: vscode.TestRun, item: vscode.TestItem, result: CaseResult, expected: string | null): void {
  const { error, feedback, ms } = result;
  const output = shortened(result.output ?? "", SHOWN_CHARACTERS);
  const message =
    error !== null || expected === null
      ? new vscode.TestMessage(error ?? `${feedback}\n\nOutput:\n${output}`)
      : vscode.TestMessage.diff(feedback, laidOut(expected), laidOut(output));
  message.location = item.uri && item.range && new vscode.Location(item.uri, item.range);
  if (error !== null) run.errored(item, message, ms);
  else if (isUnscored(result)) run.skipped(item);
  else if (passed(result)) run.passed(item, ms);
  else run.failed(item, message, ms);
}

/** Puts each field of a JSON text on its own line, so that the diff is by field. */
function laidOut(text: string): string {
  try {
    return /^\s*[[{]/.test(text) ? JSON.stringify(JSON.parse(text), undefined, 2) : text;
  } catch {
    return text;
  }
}
