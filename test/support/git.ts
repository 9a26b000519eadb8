import { execFileSync } from "node:child_process";

/** Makes a folder a Git repository whose one commit has this file. */
export function commitFirst({ root }, file) {
  const author = "-c user.name=t -c user.email=t@example.com -c commit.gpgsign=false";
  for (const words of ["init -q", `add ${file}`, `${author} commit -qm first`])
    execFileSync("git", words.split(" "), { cwd: root });
}
