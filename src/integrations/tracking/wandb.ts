import { pythonScript } from "../../base/processes/python";
import { runProgram } from "../../base/processes/run-program";
import { redacted, secretsIn } from "../../providers/shared/secrets";
import type { RunView } from "../../runs/view";
import type { Tracking } from "./section";
import { summaryOf } from "./summary";
import type { TrackerContext } from "./tracker";
import host from "./wandb.host.py";

/**
 * Weights & Biases has no public API for writing a run, so its Python client is run. The client keeps its files in the
 * run's folder.
 */
export async function toWandb(
  settings: NonNullable<Tracking["wandb"]>,
  view: RunView,
  folder: string,
  { env: own, dotEnvs = [], signal }: TrackerContext,
): Promise<void> {
  // A project's `.env` may give a key. The file may not choose the server, which would then get the user's login.
  const key = [own, ...dotEnvs].map((layer) => layer.WANDB_API_KEY).find(Boolean);
  const env = { WANDB_SILENT: "true", WANDB_ERROR_REPORTING: "false", ...own, WANDB_API_KEY: key };
  const input = JSON.stringify({ ...settings, ...summaryOf(view) });
  const { status, stderr } = await runProgram({ ...pythonScript(host, [], { cwd: folder, env }), input, signal });
  if (status !== 0) throw new Error(redacted(stderr.trim().split("\n").at(-1) ?? "", secretsIn(env)));
}
