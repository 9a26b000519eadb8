import * as vscode from "vscode";
import { bytes } from "../../base/wording";
import type { ShellApi } from "../../worker/protocol";

export interface DownloadProgress {
  report: ShellApi["downloading"];
  close(): void;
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
