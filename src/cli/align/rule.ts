import path from "node:path";
import { Problem } from "../../base/problem";
import { rule } from "../../features/align/rule";
import { findRun } from "../../runs/history";
import { EXIT } from "../exit-codes";
import { harmless, print, printJson } from "../terminal";

interface Flags {
  case: number;
  candidate?: number;
  reason?: string;
  json?: boolean;
}

export async function ruleOn(
  run: string,
  verdict: string,
  { json, candidate, reason = "", ...flags }: Flags,
): Promise<number> {
  if (verdict !== "pass" && verdict !== "fail") throw new Problem(`"${verdict}" is no verdict. Give pass or fail.`);
  const choice = { candidate, case: flags.case - 1, pass: verdict === "pass", reason };
  const kept = await rule(await findRun(run, process.cwd()), choice);
  if (json) printJson(kept);
  else print(harmless(`Kept in ${path.relative("", kept.file)}. The judge learns from it in the suite's next run.`));
  return EXIT.done;
}
