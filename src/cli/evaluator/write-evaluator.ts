import path from "node:path";
import { draftEvaluator } from "../../features/evaluator/draft";
import { EXIT } from "../exit-codes";
import type { RunFlags } from "../runs/start";
import { inTerminal } from "../shell";
import { print, printJson } from "../terminal";

export async function writeEvaluator(suite: string, { json, yes, model, baseUrl }: RunFlags): Promise<number> {
  const file = await inTerminal(path.dirname(suite), yes === true, (shell) =>
    draftEvaluator(suite, { model, baseUrl }, shell),
  );
  if (json) printJson({ file });
  else
    print(
      `Wrote ${path.relative("", file ?? "")}. A model wrote it, so read it first. Then run: burnish optimize ${suite}`,
    );
  return EXIT.done;
}
