import { codeOf, messageOf, rootCause } from "../../base/problem";
import { withinSeconds } from "../../base/signals";
import { shortened } from "../../base/text/wording";
import type { RunView } from "../../runs/view";
import { toMlflow } from "./mlflow";
import { toOtel } from "./otel";
import type { Tracking } from "./section";
import type { TrackerContext } from "./tracker";
import { toWandb } from "./wandb";

const SECONDS = 30;

/**
 * Sends a run that has ended. A tracker that fails or is slow only causes a warning, since the journal is already
 * complete.
 */
export async function track(
  { mlflow, wandb, otel }: Tracking,
  { view, folder }: { view: RunView; folder: string },
  context: TrackerContext,
  warn: (message: string) => void,
): Promise<void> {
  const send = (name: string, to: (within: TrackerContext) => Promise<void>): Promise<void> =>
    withinSeconds(
      SECONDS,
      context.signal,
      (signal) => to({ ...context, signal }),
      () => new Error(`it took over ${SECONDS} s`),
    ).catch((error: unknown) => {
      if (context.signal.aborted) return;
      const cause = rootCause(error);
      const why = shortened(messageOf(cause) || (codeOf(cause) ?? ""), 400).replace(/\.$/, "");
      warn(`${name} did not get this run: ${why}. The run itself is saved.`);
    });
  // A stopped run is recorded once, when it has been resumed to its end.
  const finished = view.ended?.status === "finished";
  await Promise.all([
    finished && mlflow && send("MLflow", (within) => toMlflow(mlflow, view, within)),
    finished && wandb && send("Weights & Biases", (within) => toWandb(wandb, view, folder, within)),
    otel && send("OpenTelemetry", (within) => toOtel(otel, view, folder, within)),
  ]);
}
