import path from "node:path";
import { type JudgeChoices, writeJudge } from "../../features/align/write-judge";
import { modelFor } from "../model-flags";
import { optimize } from "../optimize/optimize";
import type { RunFlags } from "../runs/start";
import { tell } from "../terminal";

export async function align(
  data: string,
  flags: RunFlags & Omit<JudgeChoices, "data" | "model" | "budget">,
): Promise<number> {
  const { label, output, reference, show, question, model, baseUrl, budget = "light" } = flags;
  const choices = { label, output, reference, show, question, budget, model: modelFor(model, baseUrl) };
  const suite = await writeJudge(process.cwd(), { ...choices, data: path.resolve(data) });
  tell(`Wrote ${path.basename(suite)} and its prompt. After an edit, run: burnish optimize ${path.basename(suite)}`);
  return optimize(suite, { ...flags, model: undefined, baseUrl: undefined, budget: undefined });
}
