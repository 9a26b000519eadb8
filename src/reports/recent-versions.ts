import path from "node:path";
import { git } from "../jobs/prompt-versions";
import { listRuns } from "../runs/history";
import { rootOf, storeFor } from "../runs/store";
import type { Suite } from "../suite/suite";
import { shortStatusOf } from "./status";

const OFFERED = 10;

/** The newest winners of a suite, and the newest commits to its prompt. */
export async function recentVersionsOf({
  file,
  parts,
}: Pick<Suite, "file" | "parts">): Promise<{ spelled: string; label: string; about: string }[]> {
  const runs = (await listRuns([storeFor(file)])).filter(
    ({ folder, started, ended }) =>
      ended?.verdict && ended.verdict !== "unchanged" && path.resolve(rootOf(folder), started.suite) === file,
  );
  const files = parts.map(({ place }) => place.file);
  const log = await git(
    path.dirname(file),
    "log",
    `-${OFFERED}`,
    "--no-show-signature",
    "--format=%h %s (%cr)",
    "--",
    ...files,
  ).catch(() => "");
  return [
    ...runs.slice(0, OFFERED).map(({ started, ended }) => ({
      spelled: `run:${started.run}`,
      label: `The winner of run ${started.run}`,
      about: shortStatusOf(started, ended, false),
    })),
    ...[...log.matchAll(/^(\w+) (.*)$/gm)].map(([, commit = "", about = ""]) => ({
      spelled: commit,
      label: `Commit ${commit}`,
      about,
    })),
  ];
}
