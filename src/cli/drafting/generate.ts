import path from "node:path";
import { stringify } from "yaml";
import { Problem } from "../../base/problem";
import { count, dollars } from "../../base/text/wording";
import { refuseUnlessFree, writeRows } from "../../cases/write-rows";
import { generate, writeFirstPrompt } from "../../features/drafting/generate";
import { relativePath } from "../../prompts/place";
import { dataIfAny } from "../../suite/bare";
import { readSuiteFile } from "../../suite/schema/parse";
import { amendFile } from "../../suite/writing/amend";
import { EXIT } from "../exit-codes";
import type { RunFlags } from "../runs/start";
import { inTerminal } from "../shell";
import { harmless, print, printJson, tell } from "../terminal";

interface GenerateFlags extends RunFlags {
  out: string;
  count: number;
  intent?: string;
  teacher?: string;
  update?: boolean;
}

export async function generateCases(suite: string, flags: GenerateFlags): Promise<number> {
  const { out, json, update, model, baseUrl, synthesizer, budget } = flags;
  const file = path.resolve(suite);
  await refuseUnlessFree(out);
  if (update && (await dataIfAny(await readSuiteFile(file)))?.rows.some(({ group }) => group === undefined))
    throw new Problem("The suite has cases, which --update would drop. Leave it out, and add the drafts to them.", {
      file,
    });
  const prompt = await writeFirstPrompt(file);
  if (prompt) tell(`Wrote a first prompt from the rules: ${path.relative("", prompt)}`);

  const draftingOptions = {
    ...flags,
    cache: flags.cache !== false,
    overrides: { model, baseUrl, synthesizer, budget },
  };
  const generated = await inTerminal(path.dirname(file), flags.yes === true, (shell) =>
    generate(file, draftingOptions, shell),
  );
  if (!generated) return EXIT.interrupted;
  const { rows, shortfall, interrupted, usage } = generated;
  const settings = {
    data: relativePath(path.dirname(file), path.resolve(out)),
    objective: flags.intent,
    ...generated.settings,
  };
  await writeRows(out, rows);
  if (update) await amendFile(file, settings);

  if (json) printJson(rows);
  if (shortfall) tell(harmless(shortfall));
  const spent = [count(usage.calls, "call"), ...(usage.usd ? [dollars(usage.usd)] : [])].join(", ");
  const next = update
    ? "Then run"
    : `Then put this in the suite:\n\n${harmless(stringify(settings, { lineWidth: 0 }))}\nand run`;
  (json ? tell : print)(
    `Wrote ${count(rows.length, "case")} to ${out} (${spent}). A model wrote them, so read them first. ${next}: burnish optimize ${suite}`,
  );
  return interrupted ? EXIT.stopped : EXIT.done;
}
