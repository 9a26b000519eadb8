import { bytes } from "../base/text/wording";
import type { RunPreview, Shell } from "../engine/execution/shell";
import { summaryFor } from "../features/summaries";
import { processPlatform } from "../library/platform";
import type { Download } from "../providers/local";
import { describeCases } from "../reports/status";
import { describeCommitment, describeModels, nameOf } from "../runs/view/wording";
import { ProgressDisplay } from "./progress";
import { approve } from "./runs/approve";
import { ask, canAsk, colorsFor, harmless, tell } from "./terminal";

/** SIGHUP is a terminal that closes, and SIGBREAK is Ctrl+Break on Windows. Neither reaches the programs of a run. */
const STOPPING = ["SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"];

/** Runs work for a suite in `folder`, with the terminal as its shell. The first Ctrl+C stops the run cleanly, and a second ends the process. */
export async function inTerminal<T>(folder: string, agreed: boolean, work: (shell: Shell) => Promise<T>): Promise<T> {
  const progress = new ProgressDisplay();
  const stopping = new AbortController();
  const platform = await processPlatform(folder, stopping.signal);
  const stop = (): void => stopping.abort();
  for (const signal of STOPPING) process.once(signal, stop);
  try {
    return await work({
      platform,
      interaction: {
        allowDownload: agreed || canAsk() ? (downloads) => allowDownload(downloads, agreed) : undefined,
        onDownload: (state) => progress.onDownload(state),
        report: (update) => progress.onProgress(update),
        onEvent: (event) => progress.onEvent(event),
        ...(canAsk() && {
          goOn: async () => agreed || progress.paused(() => ask("Search anyway?")),
          approve: (proposal) =>
            progress.paused(() => approve(proposal, progress.view?.candidates.get(proposal.parent)?.texts ?? {}, stop)),
        }),
        async confirm(preview) {
          progress.clear();
          showPreview(preview);
          for (const notice of preview.notices) progress.told.add(notice);
          return true;
        },
      },
    });
  } finally {
    progress.clear();
    for (const signal of STOPPING) process.off(signal, stop);
  }
}

async function allowDownload(downloads: readonly Download[], agreed: boolean): Promise<boolean> {
  tell("The embedded model needs a one-time download:");
  for (const download of downloads) tell(`  ${download.what}, ${bytes(download.bytes)}, into ${download.folder}`);
  return agreed || ask("Download now?");
}

function showPreview(preview: RunPreview): void {
  const { bold, dim, yellow } = colorsFor(process.stderr);
  tell(bold(harmless(`${summaryFor(preview.job).verbs[1]} ${nameOf(preview)} on ${describeModels(preview)}`)));
  if (preview.replay) tell(yellow("This is a replay of a recorded run. No model is called."));
  tell(dim(`${describeCases(preview)}. ${describeCommitment(preview.plan, preview.hosts, " ")}`));
  if (preview.provable) tell(dim(preview.provable));
  for (const notice of preview.notices) tell(yellow(harmless(notice)));
}
