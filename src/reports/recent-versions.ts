import { readdir } from "node:fs/promises";
import path from "node:path";
import { git } from "../base/processes/git";
import { textsOf } from "../prompts/part";
import { listRuns } from "../runs/history";
import { rootOf, storeFor } from "../runs/store";
import type { Suite } from "../suite/suite";
import { shortStatusOf } from "./status";

/** The versions of a suite's prompt that it can be compared with. */

export interface OfferedVersion {
  spelled: string;
  label: string;
  about: string;
}

type Prompted = Pick<Suite, "file" | "parts">;

const OFFERED = 10;

/** Git is left out where the workspace is not trusted, since a repository's own settings can make it run a program. */
export async function recentVersionsOf(suite: Prompted, trusted: boolean): Promise<OfferedVersion[]> {
  return [
    ...(await versionsInFiles(suite)),
    ...(await versionsInRuns(suite)),
    ...(trusted ? await versionsInGit(suite) : []),
  ];
}

/** The files that are named like the prompt's, as `prompt-v2.md` is like `prompt.md`. */
async function versionsInFiles({ parts }: Prompted): Promise<OfferedVersion[]> {
  const own = new Set(parts.map(({ place }) => place.file));
  const stemOf = (name: string): string => /^[\p{L}]*/u.exec(name)?.[0] ?? "";
  const found = new Set<string>();
  for (const { dir, name, ext } of [...own].map((file) => path.parse(file)))
    for (const other of await readdir(dir))
      if (other.endsWith(ext) && stemOf(name) !== "" && other.includes(stemOf(name))) found.add(path.join(dir, other));
  return [...found]
    .filter((file) => !own.has(file))
    .slice(0, OFFERED)
    .map((file) => ({ spelled: file, label: path.basename(file), about: "a file" }));
}

/** The newest winners of a suite, and the other texts that its runs began with. */
async function versionsInRuns({ file, parts }: Prompted): Promise<OfferedVersion[]> {
  const seen = new Set([JSON.stringify(textsOf(parts))]);
  const runs = (await listRuns([storeFor(file)])).filter(
    ({ folder, started }) => !started.compare && path.resolve(rootOf(folder), started.suite) === file,
  );
  const versions = runs.flatMap(({ started, ended }) => {
    const [about, texts] = [shortStatusOf(started, ended, false), JSON.stringify(textsOf(started.parts))];
    const won = ended?.verdict && ended.verdict !== "unchanged";
    const isNew = ended?.status === "finished" && !seen.has(texts) && seen.add(texts);
    const spelled = `run:${started.run}`;
    return [
      ...(won ? [{ spelled, label: `The winner of run ${started.run}`, about }] : []),
      ...(isNew ? [{ spelled: won ? `${spelled}#0` : spelled, label: `As it was in run ${started.run}`, about }] : []),
    ];
  });
  return versions.slice(0, OFFERED);
}

async function versionsInGit({ file, parts }: Prompted): Promise<OfferedVersion[]> {
  const files = parts.map(({ place }) => place.file);
  const options = [`-${OFFERED}`, "--no-show-signature", "--format=%h %s (%cr)"];
  const log = await git(path.dirname(file), "log", ...options, "--", ...files).catch(() => "");
  return [...log.matchAll(/^(\w+) (.*)$/gm)].map(([, commit = "", about = ""]) => ({
    spelled: commit,
    label: `Commit ${commit}`,
    about,
  }));
}
