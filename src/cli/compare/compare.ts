import { type RunFlags, start } from "../runs/start";

export function compare(
  suite: string,
  { prompt, model, ...flags }: Omit<RunFlags, "model"> & { prompt?: string[]; model?: string[] },
): Promise<number> {
  return start("compare", suite, flags, { overrides: { prompts: prompt, models: model?.map((name) => ({ name })) } });
}
