import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import path from "node:path";
import { build } from "esbuild";
import * as z from "zod";
import { bytes } from "../src/base/text/wording";
import { workbook } from "../test/support/workbook";

/** How long it takes to read a data file into cases, and to split them. Each figure is the median of fresh processes. */

const RUNS = 3;
const LABELS = ["billing", "shipping", "returns", "account", "other"];
const SIZES = [
  ["csv", 100_000],
  ["csv", 1_000_000],
  ["jsonl", 100_000],
  ["jsonl", 1_000_000],
  ["json", 100_000],
  ["xlsx", 10_000],
  ["xlsx", 100_000],
  ["yaml", 10_000],
  ["yaml", 100_000],
] as const;

type Ticket = { id: string; input: string; expected: string };

const WRITERS: Record<(typeof SIZES)[number][0], (rows: Ticket[]) => string | Promise<Buffer>> = {
  csv: (rows) =>
    `id,input,expected\n${rows.map(({ id, input, expected }) => `${id},"${input}",${expected}\n`).join("")}`,
  jsonl: (rows) => rows.map((row) => `${JSON.stringify(row)}\n`).join(""),
  json: (rows) => JSON.stringify(rows, null, 2),
  xlsx: (rows) => workbook([{ name: "Cases", rows: [["id", "input", "expected"], ...rows.map(Object.values)] }]),
  yaml: (rows) =>
    rows.map(({ id, input, expected }) => `- id: ${id}\n  input: ${input}\n  expected: ${expected}\n`).join(""),
};

const timesSchema = z.object({ load: z.number(), split: z.number(), cpu: z.number(), memory: z.number() });

function tickets(count: number): Ticket[] {
  return Array.from({ length: count }, (_, at) => ({
    id: String(at).padStart(7, "0"),
    input: `Order ${at} reached the café late, and its box was damaged. Could you send another before Friday, or refund it?`,
    expected: LABELS[at % LABELS.length] ?? "",
  }));
}

async function main(): Promise<void> {
  const folder = mkdtempSync(path.join(tmpdir(), "burnish-bench-"));
  const probe = path.join(folder, "probe.js");
  try {
    await build({
      entryPoints: [path.join(__dirname, "cases-probe.ts")],
      outfile: probe,
      bundle: true,
      platform: "node",
      mainFields: ["module", "main"],
      loader: { ".md": "text" },
    });
    console.log(`${cpus().length} × ${cpus()[0]?.model}, Node ${process.version}\n`);
    console.log(
      "| format | cases | file | load | split | processor time | peak memory |\n|---|---|---|---|---|---|---|",
    );
    for (const [format, count] of SIZES) {
      const file = path.join(folder, `cases.${format}`);
      writeFileSync(file, await WRITERS[format](tickets(count)));
      const runs = Array.from({ length: RUNS }, () =>
        timesSchema.parse(JSON.parse(execFileSync(process.execPath, [probe, file], { encoding: "utf8" }))),
      );
      const median = (key: keyof z.infer<typeof timesSchema>): number =>
        runs.map((run) => run[key]).sort((a, b) => a - b)[RUNS >> 1] ?? 0;
      const times = (["load", "split", "cpu"] as const).map((key) => `${(median(key) / 1000).toFixed(2)} s`);
      const cells = [
        format,
        count.toLocaleString("en-US"),
        bytes(statSync(file).size),
        ...times,
        bytes(median("memory")),
      ];
      console.log(`| ${cells.join(" | ")} |`);
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

main().catch((error: unknown) => {
  console.error(error);
  process.exitCode = 1;
});
