import { writeOut } from "../../base/files/write-out";
import type { ExportFormat } from "../../integrations/exporters/formats";
import { reportFor } from "../../reports";
import { contrastOf, describeContrast } from "../../reports/contrast";
import { findRun } from "../../runs/history";
import { readView } from "../../runs/journal/read";
import { journalIn } from "../../runs/store";
import type { RunView } from "../../runs/view";
import { EXIT } from "../exit-codes";
import { harmless, printJson, tell } from "../terminal";

interface ShareFlags {
  json?: boolean;
  out?: string;
}

async function viewOf(name: string): Promise<RunView> {
  return readView(journalIn(await findRun(name, process.cwd())));
}

/** A file or a pipe gets the text unchanged. For a terminal, control sequences are removed. */
function emit(text: string): void {
  process.stdout.write(process.stdout.isTTY ? harmless(text) : text);
}

export async function report(
  name: string,
  { json, out, against, markdown }: ShareFlags & { against?: string; markdown?: boolean },
): Promise<number> {
  const view = await viewOf(name);
  const earlier = against === undefined ? undefined : await viewOf(against);
  const { run } = view.started;
  const file = out ?? `burnish-${run}.${markdown ? "md" : "html"}`;
  const text = reportFor(markdown ? "report.md" : file, view, earlier);
  const printed = markdown && out === undefined && !json;
  if (printed) emit(text);
  else await writeOut(file, text);
  const contrast = earlier && contrastOf(earlier, view);
  if (json)
    printJson({ run, file, against: earlier?.started.run, verdict: contrast?.verdict, paired: contrast?.paired });
  else if (!printed) tell(`${contrast ? `${describeContrast(view, contrast)}\n` : ""}Wrote ${file}.`);
  return EXIT.done;
}

export async function exportRun(
  name: string,
  { json, out, format, candidate }: ShareFlags & { format: ExportFormat; candidate?: number },
): Promise<number> {
  const { exportPrompt } = await import("../../integrations/exporters");
  const { text, notices } = await exportPrompt(await findRun(name, process.cwd()), format, candidate, true);
  if (out !== undefined) await writeOut(out, text);
  if (json) printJson({ format, file: out ?? null, text });
  else if (out === undefined) emit(text);
  else tell(`Wrote ${out}.`);
  for (const notice of notices) tell(notice);
  return EXIT.done;
}
