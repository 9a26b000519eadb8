import path from "node:path";
import { Problem } from "../../base/problem";
import { findTwin } from "../../features/twin";
import { describeTwin, onlyFor, type TwinSettings, twinSettingsSchema } from "../../features/twin/result";
import { modelSchema } from "../../providers/settings/schema";
import { heightsOf } from "../../runs/view/wording";
import { EXIT } from "../exit-codes";
import { modelFor } from "../model-flags";
import type { RunFlags } from "../runs/start";
import { inTerminal } from "../shell";
import { colors, harmless, oneLine, print, printJson, sparkline, table } from "../terminal";

const CURVE_WIDTH = 40;

export async function twin(
  suite: string,
  {
    json,
    yes,
    model,
    start,
    cold,
    ...rest
  }: RunFlags & Partial<Omit<TwinSettings, "start">> & { start?: string; cold?: boolean },
): Promise<number> {
  if (cold && start !== undefined) throw new Problem("Give --start or --cold, and not both.");
  const settings = twinSettingsSchema.parse({
    ...rest,
    start: start === undefined ? (cold ? "cold" : "warm") : { text: start },
  });
  const chosen = model === undefined ? undefined : modelSchema.parse(modelFor(model, undefined));
  const found = await inTerminal(path.dirname(suite), yes === true, (shell) =>
    findTwin(suite, { ...settings, model: chosen }, shell),
  );
  if (json) {
    printJson(found);
    return EXIT.done;
  }
  const { curve, outputs } = found;
  const points = curve.filter((_, at) => at % Math.ceil(curve.length / CURVE_WIDTH) === 0);
  print(`${colors.bold("The twin")}\n${harmless(found.twin.text)}\n`);
  const rows = outputs.map(({ input, original, twin: short }) =>
    [input, original, short].map((cell) => oneLine(cell, 38)),
  );
  print(`${table([["input", "the prompt's reply", "the twin's"], ...rows])}\n`);
  print(
    `KL in the search  ${sparkline(heightsOf({ unbounded: true }, points))}  ${curve[0]?.toFixed(2)} → ${curve.at(-1)?.toFixed(2)}`,
  );
  print(describeTwin(found));
  print(colors.yellow(harmless(onlyFor(found.model))));
  return EXIT.done;
}
