import * as vscode from "vscode";
import { bytes } from "../../base/text/wording";
import type { Download } from "../../providers/local";
import type { HostHandlers } from "../../worker/rpc";

export interface DownloadProgress {
  report: HostHandlers["downloading"];
  close(): void;
}

export async function confirmDownload(downloads: readonly Download[]): Promise<boolean> {
  const total = bytes(downloads.reduce((size, download) => size + download.bytes, 0));
  const detail = downloads
    .map((download) => `${download.what}, ${bytes(download.bytes)}, into ${download.folder}`)
    .join("\n\n");
  const question = `The embedded model needs a one-time download of ${total}.`;
  return (await vscode.window.showInformationMessage(question, { modal: true, detail }, "Download")) !== undefined;
}

/** A notification with a bar and Cancel, which appears with the first report. */
export function downloadProgress(onCancel: () => void): DownloadProgress {
  let bar: vscode.Progress<{ message: string; increment: number }> | undefined;
  let close: (() => void) | undefined;
  let shown = 0;
  return {
    report({ what, done, total }) {
      if (!close) {
        const closed = new Promise<void>((resolve) => {
          close = resolve;
        });
        vscode.window.withProgress(
          { location: vscode.ProgressLocation.Notification, title: "Downloading", cancellable: true },
          (progress, token) => {
            bar = progress;
            token.onCancellationRequested(onCancel);
            return closed;
          },
        );
      }
      const percent = (100 * done) / total;
      bar?.report({ message: `${what}: ${bytes(done)} of ${bytes(total)}`, increment: percent - shown });
      shown = percent;
    },
    close: () => close?.(),
  };
}
