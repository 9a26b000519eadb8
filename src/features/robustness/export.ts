import path from "node:path";
import { asCsv } from "../../base/files/spreadsheet";
import { writeOut } from "../../base/files/write-out";
import { Problem } from "../../base/problem";
import type { RunView } from "../../runs/view";
import { robustnessOf } from "./summary/scores";

const COLUMNS = ["case", "kind", "variation", "prompt", "input", "expected", "output", "score", "error"] as const;
type Line = Record<(typeof COLUMNS)[number], string | number | null>;

/**
 * One line for each case as written, and one for each of its variations. `prompt` is set where a variation changes it.
 */
function linesOf({ candidates, cases }: RunView): Line[] {
  return [...candidates.values()]
    .flatMap(({ id, move, reason, results }) =>
      [...results.values()].map(({ case: on, varied, output, score, error }) => {
        const { input = "", expected = null } = varied ?? cases.get(on) ?? {};
        const prompt = Object.values(varied?.texts ?? {}).join("\n\n") || null;
        const [kind, variation] = id === 0 ? ["none", "as written"] : [move, reason];
        return { case: on + 1, kind, variation, prompt, input, expected, output, score, error };
      }),
    )
    .sort((a, b) => a.case - b.case);
}

const FORMATS = new Map<string, (view: RunView) => string>([
  [".json", (view) => `${JSON.stringify({ kinds: robustnessOf(view), variations: linesOf(view) }, undefined, 2)}\n`],
  [
    ".csv",
    (view) => asCsv([COLUMNS, ...linesOf(view).map((line) => COLUMNS.map((name) => String(line[name] ?? "")))], "'"),
  ],
  [
    ".txt",
    (view) =>
      linesOf(view)
        .map((line) => COLUMNS.flatMap((name) => (line[name] === null ? [] : `${name}: ${line[name]}\n`)).join(""))
        .join("\n"),
  ],
]);

/** Throws if the file's name gives no known format, so call this before the run. */
export function exporterTo(file: string): (view: RunView) => Promise<void> {
  const spell = FORMATS.get(path.extname(file).toLowerCase());
  if (!spell) throw new Problem(`End the file's name in one of: ${[...FORMATS.keys()].join(", ")}.`, { file });
  return (view) => writeOut(file, spell(view));
}
