import path from "node:path";
import { stringify } from "yaml";
import { Problem } from "../../base/problem";
import { count, dollars } from "../../base/text/wording";
import { refuseUnlessFree, writeRows } from "../../cases/write-rows";
import { label } from "../../features/drafting/labelling";
import { keepOutOfGit } from "../../jobs/keep-out-of-git";
import { readSuiteFile } from "../../suite/schema/parse";
import { amendFile } from "../../suite/writing/amend";
import { EXIT } from "../exit-codes";
import type { RunFlags } from "../runs/start";
import { inTerminal } from "../shell";
import { harmless, print, printJson, tell } from "../terminal";

interface LabelFlags extends RunFlags {
  out: string;
  count: number;
  teacher?: string;
  update?: boolean;
  ignore: boolean;
}

export async function labelCases(suite: string, flags: LabelFlags): Promise<number> {
  const { out, json, update, teacher, model, baseUrl, budget } = flags;
  const file = path.resolve(suite);
  await refuseUnlessFree(out);
  const opened = update ? await readSuiteFile(file) : undefined;
  if (opened && (opened.settings.unlabelled !== undefined || typeof opened.settings.data !== "string"))
    throw new Problem(
      "--update would drop the cases that the suite has. Leave it out, and add the new rows to them.",
      opened.at("data"),
    );
  const options = { count: flags.count, teacher, cache: flags.cache !== false, overrides: { model, baseUrl, budget } };
  const labelled = await inTerminal(path.dirname(file), flags.yes === true, (shell) => label(file, options, shell));
  if (!labelled) return EXIT.interrupted;
  const { cases, rows, ownRows, summary, notices, interrupted, usage } = labelled;
  const settings = labelled.settingsFor(out);
  await writeRows(out, [...ownRows, ...rows]);
  const inGit = flags.ignore ? await keepOutOfGit(path.resolve(out)) : undefined;
  if (update) await amendFile(file, settings);

  if (json) printJson(cases);
  for (const notice of notices) tell(harmless(notice));
  if (ownRows.length > 0) tell(harmless(`${out} also has the ${count(ownRows.length, "case")} that had a label.`));
  if (inGit === "ignored")
    tell(harmless(`Git ignores ${out}, since it holds your users' data. "git add -f" commits it.`));
  const spent = [count(usage.calls, "call"), ...(usage.usd ? [dollars(usage.usd)] : [])].join(", ");
  const next = update ? "then run" : `put this in the suite:\n\n${stringify(settings, { lineWidth: 0 })}\nand run`;
  (json ? tell : print)(
    harmless(`${summary} Wrote ${out} (${spent}). Check its work, ${next}: burnish optimize ${suite}`),
  );
  return interrupted ? EXIT.stopped : EXIT.done;
}
