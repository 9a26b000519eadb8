import { execFileSync } from "node:child_process";

/** Runs git in a user's folder. */
export function git({ root }, words) {
  const author = "-c user.name=t -c user.email=t@example.com -c commit.gpgsign=false";
  return String(execFileSync("git", `${author} ${words}`.split(" "), { cwd: root }));
}

/** Makes a folder a Git repository whose one commit has this file. */
export function commitFirst(folder, file) {
  for (const words of ["init -q", `add ${file}`, "commit -qm first"]) git(folder, words);
}
