import path from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { groupBy } from "../../src/base/lists";
import { messageOf } from "../../src/base/problem";
import { dollars, percent } from "../../src/base/text/wording";
import { MODELS, REASONING } from "./mock";
import { runTrial, type Trial, type TrialResult } from "./trial";

/**
 * Searches under caps in dollars, on MOCK models that reason. `--dist FOLDER` measures another build,
 * `--only TEXT` keeps the runs whose name has the text, and `--seed N` draws other cases and replies.
 */

const DATA = [
  { cases: 60, ownSplits: false },
  { cases: 300, ownSplits: false },
  { cases: 1500, ownSplits: false },
  { cases: 1500, ownSplits: true },
];
const CAPS_USD = [1, 3, 5];
const TARGET = { refusedWithin: 0.05, estimateWithin: 0.25 };

interface Row extends TrialResult {
  model: string;
  capUsd: number;
  /** A new run under the cap that a refusal named. */
  again?: TrialResult;
}

const errorOf = ({ estimateUsd = 0, usd }: TrialResult): number => Math.abs(estimateUsd - usd) / usd;

function summaryOf(rows: readonly Row[]): string[] {
  const [searched, refused] = [rows.filter(isSearched), rows.filter(({ outcome }) => outcome === "refused")];
  const among = (some: readonly Row[], holds: (row: Row) => unknown): string =>
    `${some.filter(holds).length} of ${some.length}`;
  const errors = searched.map(errorOf).sort((a, b) => a - b);
  return [
    `${rows.length}`,
    `${searched.length} (${searched.filter(({ verdict }) => verdict === "better").length})`,
    among(refused, ({ usd, capUsd }) => usd <= TARGET.refusedWithin * capUsd),
    among(refused, ({ again }) => again && isSearched(again)),
    `${rows.length - searched.length - refused.length}`,
    `${rows.filter(({ usd, capUsd, again, namedUsd = 0 }) => usd > capUsd || (again && again.usd > namedUsd)).length}`,
    among(searched, (row) => errorOf(row) <= TARGET.estimateWithin),
    errors.length > 0 ? `${percent(errors[errors.length >> 1] ?? 0)}, ${percent(errors.at(-1) ?? 0)}` : "–",
  ];
}

function isSearched({ outcome }: TrialResult): boolean {
  return outcome === "searched";
}

function lineOf({ outcome, verdict, usd, estimateUsd = 0, cutOff }: TrialResult): string {
  return `${outcome} ${verdict ?? "–"}, spent ${dollars(usd)}, estimated ${dollars(estimateUsd)}, ${cutOff} cut off`;
}

async function main(): Promise<void> {
  const text = (value: string) => ({ type: "string", default: value }) as const;
  const built = path.resolve(__dirname, "..", "..", "dist");
  const { values } = parseArgs({ options: { dist: text(built), only: text(""), seed: text("0") } });
  const library = pathToFileURL(path.resolve(values.dist, "engine", "library.mjs"));
  const { optimize }: Pick<Trial, "optimize"> = await import(library.href);
  const trials = MODELS.flatMap((model) =>
    Object.entries(REASONING).flatMap(([tokens, reasoning]) =>
      DATA.flatMap((data) =>
        CAPS_USD.map((capUsd) => ({
          name: `${model.name}, ${tokens} tokens, ${data.cases} cases${data.ownSplits ? " in own splits" : ""}, $${capUsd}`,
          ...{ optimize, model, reasoning, capUsd, ...data },
        })),
      ),
    ),
  );
  const rows: Row[] = [];
  for (const [at, { name, ...settings }] of trials.entries()) {
    if (!name.includes(values.only)) continue;
    const trial = { ...settings, seed: Number(values.seed) * trials.length + at };
    const result = await runTrial(trial);
    const again = result.namedUsd === undefined ? undefined : await runTrial({ ...trial, capUsd: result.namedUsd });
    rows.push({ ...result, again, model: trial.model.name, capUsd: trial.capUsd });
    console.error(`${name}: ${lineOf(result)}${again ? `; at $${result.namedUsd}: ${lineOf(again)}` : ""}`);
  }

  const heading = [
    ...["model", "runs", "searched (better)", "refused within 5%", "named cap did", "neither", "cap passed"],
    ...["estimate within 25%", "its median and worst error"],
  ];
  const groups = [...groupBy(rows, ({ model }) => model), ["all", rows] as const];
  console.log("Mock models, not real ones.\n");
  for (const cells of [heading, heading.map(() => "---"), ...groups.map(([name, some]) => [name, ...summaryOf(some)])])
    console.log(`| ${cells.join(" | ")} |`);
}

main().catch((error: unknown) => {
  console.error(messageOf(error));
  process.exitCode = 1;
});
