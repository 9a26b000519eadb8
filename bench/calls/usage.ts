import { readFileSync } from "node:fs";
import path from "node:path";
import * as z from "zod";

/** Node's arguments for running the CLI so that `usageIn` can tell what it used. */
export const MEASURED_CLI = [
  "--require",
  path.join(__dirname, "usage.cjs"),
  path.resolve(__dirname, "..", "..", "dist", "cli.js"),
];

/** The processor time and the peak memory of the last measured command that ran in a folder. */
export function usageIn(folder: string): { seconds: number; bytes: number } {
  const written = readFileSync(path.join(folder, "usage.json"), "utf8");
  return z.object({ seconds: z.number(), bytes: z.number() }).parse(JSON.parse(written));
}
